// Recognises a migrated guard by its text, as the pin program does, with patterns made from each form's own line.
import type { Form } from "stringer-migrate";
import { FORMS } from "./choose.js";
import type { AssertionForm } from "./form.js";

/** Each form's pattern for the start of a guard line. Array, the fallback, is last: a mixed guard counts as map. */
const GUARD_STARTS = (Object.keys(FORMS) as Form[])
  .reverse()
  .map((name) => ({ name, start: new RegExp(`[\\n{;]\\s*${guardLineStart(FORMS[name])}`) }));

/** Returns a regular expression for a form's guard line, given those for the constant's name and its value. */
export function guardLinePattern(form: AssertionForm, name: string, value: string): string {
  const escaped = form.generatedLine("NAME", "VALUE").replace(/[[\]{}]/g, "\\$&");
  return escaped.replace("NAME", () => name).replace("VALUE", () => value);
}

/** Returns a regular expression for the part of a form's guard line before the constant's name. */
function guardLineStart(form: AssertionForm): string {
  return guardLinePattern(form, "\0", "").split("\0")[0]!;
}

/** Returns the form of the migrated guards in the given function texts, or undefined if they have none. */
export function formOf(functions: readonly string[]): Form | undefined {
  return GUARD_STARTS.find(({ start }) => functions.some((text) => start.test(text)))?.name;
}

/** Reports whether a function's text has only the lines that stringer's guard becomes in the form. */
export function isPlain(text: string, form: Form): boolean {
  const name = "[\\w\\u0080-\\uffff]+";
  const line = new RegExp(`^\\t${guardLinePattern(FORMS[form], `(?:${name}\\.)?${name}`, "\\(?-?\\d+\\)?")}$`);
  const [head, ...rest] = text.split(/\r?\n/);
  const firstLine = rest.findIndex((each) => !each.startsWith("\t//"));
  const body = rest.slice(firstLine, -1);
  return /^func _[^(]*\(\) \{$/.test(head!) && body.every((each) => line.test(each));
}

export function generatedLine(form: Form, name: string, value: string): string {
  return FORMS[form].generatedLine(name, value);
}
