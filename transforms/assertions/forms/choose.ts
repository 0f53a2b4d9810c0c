// Chooses between the forms, each of which is spelt in a module of its own.
import type { Form, Node } from "stringer-migrate";
import * as array from "./array.js";
import { report, type Context } from "../context.js";
import { joinPieces } from "./index-text.js";
import * as map from "./map.js";
import { isAtPackageLevel, type Site } from "../sites.js";

export const FORMS = { array, map } as const;

/** Writes a site in the form that was asked for, or in the array form where a map will not do. */
export function rewrite(site: Site, context: Context): void {
  const { to } = context.options;
  const objection = to === "map" ? map.objection(site.value, context.root) : undefined;
  if (objection) report(context, objection, site.value);
  FORMS[objection ? "array" : to].write(site, context);
}

/** The line to write in place of a node, so that an expression must be zero. It is for messages. */
export function advisedLine(index: Node, at: Node, source: string): string {
  const isDeclaration = isAtPackageLevel(at);
  const text = joinPieces(array.assertion(index, source, isDeclaration), source).replace(/\s+/g, " ");
  return isDeclaration && at.parent!.type !== "var_spec_list" ? `var ${text}` : text;
}

/** Whether a file seems to hold an assertion in a form. It is good enough for a hint. */
export function seemsToHave(form: Form, bytes: Buffer): boolean {
  return FORMS[form].SIGNS.some((sign) => bytes.includes(sign));
}
