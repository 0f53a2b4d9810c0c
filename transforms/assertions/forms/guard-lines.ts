// Knows a migrated guard by its text, as the pin program does. The patterns are made from each form's one spelling.
import type { Form } from "stringer-migrate";
import { FORMS } from "./choose.js";
import type { AssertionForm } from "./form.js";

/** A guard that has lines in two forms was migrated to the later one, since only the first stands in for another. */
const GUARD_STARTS = (Object.keys(FORMS) as Form[])
  .reverse()
  .map((name) => ({ name, start: new RegExp(`[\\n{;]\\s*${guardLineStart(FORMS[name])}`) }));

/** A regular expression for a form's line in a generated guard, made of those for its name and its value. */
export function guardLinePattern(form: AssertionForm, name: string, value: string): string {
  const escaped = form.generatedLine("NAME", "VALUE").replace(/[[\]{}]/g, "\\$&");
  return escaped.replace("NAME", () => name).replace("VALUE", () => value);
}

/** A regular expression for what a form's line in a generated guard starts with. */
function guardLineStart(form: AssertionForm): string {
  return guardLinePattern(form, "\0", "").split("\0")[0]!;
}

/** The form of the migrated guards in the texts of some generated functions, if they have any. */
export function formOf(functions: readonly string[]): Form | undefined {
  return GUARD_STARTS.find(({ start }) => functions.some((text) => start.test(text)))?.name;
}

/** Whether a function's text is nothing but what stringer's or enumer's guard becomes in a form. */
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
