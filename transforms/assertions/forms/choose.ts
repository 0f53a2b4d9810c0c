// Chooses between the forms, each of which is spelt in a module of its own.
import type { Form, Node } from "stringer-migrate";
import * as array from "./array.js";
import { report, type Context } from "../context.js";
import { textOf } from "./index-text.js";
import * as map from "./map.js";
import { isAtPackageLevel, type Site } from "../sites.js";

export const FORMS = { array, map } as const;

const GUARD_STARTS = (["map", "array"] as const).map(
  (form) => [form, new RegExp(`[\\n{;]\\s*${guardLineStart(form)}`)] as const,
);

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
  const text = textOf(array.assertion(index, source, isDeclaration), source).replace(/\s+/g, " ");
  return isDeclaration && at.parent!.type !== "var_spec_list" ? `var ${text}` : text;
}

/** A regular expression for a form's line in a generated guard, made of those for its name and its value. */
export function guardLinePattern(form: Form, name: string, value: string): string {
  const escaped = FORMS[form].guardLine("NAME", "VALUE").replace(/[[\]{}]/g, "\\$&");
  return escaped.replace("NAME", () => name).replace("VALUE", () => value);
}

/** A regular expression for what a form's line in a generated guard starts with. */
export function guardLineStart(form: Form): string {
  return guardLinePattern(form, "\0", "").split("\0")[0]!;
}

/** The form of the migrated guard in the text of a generated function, if it has one. */
export function formOf(text: string): Form | undefined {
  return GUARD_STARTS.find(([, start]) => start.test(text))?.[0];
}

/** Whether a function's text is nothing but what stringer's or enumer's guard becomes in a form. */
export function isPlain(text: string, form: Form): boolean {
  const name = "[\\w\\u0080-\\uffff]+";
  const line = new RegExp(`^\\t${guardLinePattern(form, `(?:${name}\\.)?${name}`, "\\(?-?\\d+\\)?")}$`);
  const [head, ...rest] = text.split(/\r?\n/);
  const body = rest.slice(
    rest.findIndex((each) => !each.startsWith("\t//")),
    -1,
  );
  return /^func _[^(]*\(\) \{$/.test(head!) && body.every((each) => line.test(each));
}

/** Whether a file seems to hold an assertion in a form. It is good enough for a hint. */
export function seemsToHave(form: Form, bytes: Buffer): boolean {
  return FORMS[form].SIGNS.some((sign) => bytes.includes(sign));
}
