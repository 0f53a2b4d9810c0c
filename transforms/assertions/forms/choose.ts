// Chooses between the forms, each of which is spelt in a module of its own.
import type { Form, Node } from "stringer-migrate";
import { report, type Context } from "../context.js";
import type { Message } from "../messages.js";
import type { Site } from "../sites.js";
import { arrayForm } from "./array.js";
import type { AssertionForm, Equation } from "./form.js";
import { mapForm } from "./map.js";

export const FORMS: Readonly<Record<Form, AssertionForm>> = { array: arrayForm, map: mapForm };

/** The form that was asked for, or the array form where that will not do. */
export function formAt(at: Node, { root, options }: Context): { form: AssertionForm; objection: Message | undefined } {
  const wanted = FORMS[options.to];
  const objection = wanted.objection(at, root);
  return { form: objection ? arrayForm : wanted, objection };
}

/** As `formAt`, for an assertion that is about to be written. The user hears of any objection. */
export function chooseForm(at: Node, context: Context): AssertionForm {
  const { form, objection } = formAt(at, context);
  if (objection) report(context, objection, at);
  return form;
}

export function rewriteSite(site: Site, context: Context): void {
  chooseForm(site.value, context).write(site, context);
}

/** What a literal asserts, if it is an equation in any form. */
export function equationIn(literal: Node<"composite_literal">): Equation | undefined {
  return Object.values(FORMS)
    .map((form) => form.equationIn(literal))
    .find(Boolean);
}
