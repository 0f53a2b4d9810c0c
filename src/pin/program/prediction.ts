// What the pin program makes of a generator's text, worked out without Go. It follows fixguards/main.go step by step,
// and a test holds the two to the same bytes. Go's `.` and `^` know no line end but "\n", so they are spelt out here.
import type { Form } from "../../codemod/transform-api.js";

const { raw } = String;

const FORMS: Record<Form, string> = {
  array: "\tvar _ [0]struct{} = [$2 - $3]struct{}{}$4",
  map: "\t_ = map[bool]struct{}{$2 == $3: {}, false: {}}$4",
};

const NAME = raw`[\p{L}_][\p{L}\p{Nd}_]*`;
const COMMENT = raw`//[^\n]*\n`;
const LINE_START = raw`(?<![^\n])`;

/** It is tried only at the first line of a run of comments, which keeps the search linear. */
const GUARD = new RegExp(
  raw`${LINE_START}(?<!${LINE_START}${COMMENT})((?:${COMMENT})*func _[\p{L}\p{Nd}_]*\(\) \{\r?\n(?:\t${COMMENT})*)` +
    raw`\tvar (${NAME}) \[1\]struct\{\}\r?\n((?:\t_ = [^\n]*\n)+)\}`,
  "gu",
);
const LINE = new RegExp(raw`\t_ = (${NAME})\[((?:${NAME}\.)?${NAME}) ?- ?(-?\d+|\(-?\d+\))\](\r?\n)`, "gu");
const OLD_ERROR =
  /\b(?:an?|the) ["'“`]?(?:invalid array index|(?:array )?index out of bounds)["'”`]? (?:compiler? |compile-time |compilation |build )?error\b(?: here\b)?/gi;
const OLD_ARRAY = new RegExp(raw`${LINE_START}\t[^\n]*\[1\]struct\{\}`);

export function afterProgram(source: string, form: Form): string {
  const after = source.replace(GUARD, (guard: string, head: string, variable: string, lines: string) =>
    areFamiliar(lines, variable) ? `${reword(head)}${lines.replace(LINE, FORMS[form])}}` : guard,
  );
  return OLD_ARRAY.test(after) ? source : after;
}

function areFamiliar(lines: string, variable: string): boolean {
  if (lines.replace(LINE, "") !== "") return false;
  return [...lines.matchAll(LINE)].every(([, array, constant]) => array === variable && constant !== variable);
}

function reword(head: string): string {
  return head.replace(OLD_ERROR, (phrase) =>
    /^[AT]/.test(phrase) ? "A compiler error here" : "a compiler error here",
  );
}
