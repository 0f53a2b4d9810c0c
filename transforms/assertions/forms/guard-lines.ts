// Knows a migrated guard by its text, as the pin program does. The patterns are made from each form's one spelling.
import type { Form } from "stringer-migrate";
import { FORMS } from "./choose.js";

const GUARD_STARTS = (["map", "array"] as const).map(
  (form) => [form, new RegExp(`[\\n{;]\\s*${guardLineStart(form)}`)] as const,
);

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
