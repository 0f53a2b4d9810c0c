// Recognises a migrated guard by its text, as the pin program does, with patterns made from each form's own line.
import type { Form } from "stringer-migrate";
import { FORMS } from "./choose.js";
import type { AssertionForm } from "./form.js";

/** Regexps for the start of an assertion in map and array syntax. Map is first, so code with both counts as map. */
const GUARD_STARTS = (Object.keys(FORMS) as Form[])
  .reverse()
  .map((name) => ({ name, start: new RegExp(`[\\n{;]\\s*${guardLineStart(FORMS[name])}`) }));

/** Returns a regular expression for a generated `name == value` assertion, given those for `name` and `value`. */
export function guardLinePattern(form: AssertionForm, name: string, value: string): string {
  const escaped = form.generatedLine("NAME", "VALUE").replace(/[[\]{}]/g, "\\$&");
  return escaped.replace("NAME", () => name).replace("VALUE", () => value);
}

/** Returns a regular expression for the text before `A` in a generated assertion that `A == 1`. */
function guardLineStart(form: AssertionForm): string {
  return guardLinePattern(form, "\0", "").split("\0")[0]!;
}

/** Returns the form, array or map, of the migrated stringer checks in some functions' texts, or undefined if none. */
export function formOf(functions: readonly string[]): Form | undefined {
  return GUARD_STARTS.find(({ start }) => functions.some((text) => start.test(text)))?.name;
}

/** Reports whether a function's text is just stringer's `func _()` check, migrated to `form`, with nothing added. */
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
