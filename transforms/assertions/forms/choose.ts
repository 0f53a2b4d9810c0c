// Chooses between the array form and the map form, each of which has a module of its own.
import type { Collection, Form, Node } from "stringer-migrate";
import { report, type FileContext } from "../context.js";
import type { Message } from "../messages.js";
import { oneElement, siteOn, type Site } from "../sites.js";
import { arrayForm } from "./array.js";
import { equationOf, type AssertionForm, type Equation, type Invariant } from "./form.js";
import { marginsOf } from "./index-text.js";
import { mapForm } from "./map.js";

export const FORMS: Readonly<Record<Form, AssertionForm>> = { array: arrayForm, map: mapForm };

/** Returns the syntax, array or map, that `--to` asks for. If that fails at this node, returns array and the reason. */
export function formAt(at: Node, { root, options }: FileContext): { form: AssertionForm; refusal?: Message } {
  const wanted = FORMS[options.to];
  const refusal = wanted.refusalAt(at, root);
  return { form: refusal ? arrayForm : wanted, refusal };
}

/** Returns the assertion syntax (array or map) to write at a node, with a finding if `--to` cannot be obeyed. */
export function chooseForm(at: Node, context: FileContext): AssertionForm {
  const { form, refusal } = formAt(at, context);
  if (refusal) report(context, refusal, at);
  return form;
}

export function rewriteSite(site: Site, context: FileContext): void {
  const { access, index } = site;
  const margins = marginsOf(index, access.field("operand").end, access.end, context.source);
  chooseForm(site.value, context).write({ ...site, invariant: { kind: "zero", node: index }, margins }, context);
}

/** Returns a syntax (array or map) that can assert the invariant at a node, if any, preferring that of `--to`. */
export function formFor(invariant: Invariant, at: Node, { root, options }: FileContext): AssertionForm | undefined {
  const isUsable = (form: AssertionForm): boolean =>
    form.canExpress(invariant, root) === true &&
    !form.refusalAt(at, root) &&
    (form.requiresConstants || root.constness(invariant.node).kind === "constant");
  return [FORMS[options.to], ...Object.values(FORMS)].find(isUsable);
}

/** Returns the two sides that an array or map literal asserts equal, as in `[1]T{}[a-b]`, or undefined if none. */
export function equationIn(literal: Node<"composite_literal">, root: Collection): Equation | undefined {
  const site = siteOn(literal);
  if (site && oneElement(literal, root)) return equationOf(site.index);
  return Object.values(FORMS)
    .map((form) => form.equationIn(literal))
    .find(Boolean);
}
