// Chooses between the forms, each of which is spelt in a module of its own.
import type { Form, Node } from "stringer-migrate";
import { report, type FileContext } from "../context.js";
import type { Message } from "../messages.js";
import type { Site } from "../sites.js";
import { arrayForm } from "./array.js";
import type { AssertionForm, Equation, Invariant } from "./form.js";
import { marginsOf } from "./index-text.js";
import { mapForm } from "./map.js";

export const FORMS: Readonly<Record<Form, AssertionForm>> = { array: arrayForm, map: mapForm };

/** The form that was asked for, or the array form where that will not do. */
export function formAt(
  at: Node,
  { root, options }: FileContext,
): { form: AssertionForm; refusal: Message | undefined } {
  const wanted = FORMS[options.to];
  const refusal = wanted.refusalAt(at, root);
  return { form: refusal ? arrayForm : wanted, refusal };
}

/** As `formAt`, for an assertion that is about to be written. The user hears of any objection. */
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

/** For a new assertion: the form that was asked for if that will do at a place, and otherwise any that will. */
export function formFor(invariant: Invariant, at: Node, { root, options }: FileContext): AssertionForm | undefined {
  const isUsable = (form: AssertionForm): boolean =>
    form.canExpress(invariant, root) === true &&
    !form.refusalAt(at, root) &&
    (form.requiresConstants || root.constness(invariant.node).kind === "constant");
  return [FORMS[options.to], ...Object.values(FORMS)].find(isUsable);
}

/** What a literal asserts, if it is an equation in any form. */
export function equationIn(literal: Node<"composite_literal">): Equation | undefined {
  return Object.values(FORMS)
    .map((form) => form.equationIn(literal))
    .find(Boolean);
}
