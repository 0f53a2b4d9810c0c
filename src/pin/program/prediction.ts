// Predicts the pin program's output without running Go:
//   var x [1]struct{}; _ = x[A-0]   →   var _ [0]struct{} = [A - 0]struct{}{}
// The code mirrors fixguards/main.go, and a test checks that both give the same bytes. In Go's regular expressions only
// a line feed ends a line, so `.` and `^` are written out here.
import type { Form } from "../../codemod/transform-api.js";
import type { GuardForms } from "../migrated.js";

const { raw } = String;

const NAME = raw`[\p{L}_][\p{L}\p{Nd}_]*`;
const COMMENT = raw`//[^\n]*\n`;
const LINE_START = raw`(?<![^\n])`;

/** Matches an old guard function with its comments. Starting only at a comment block's first line keeps it linear. */
const GUARD = new RegExp(
  raw`${LINE_START}(?<!${LINE_START}${COMMENT})((?:${COMMENT})*func _[\p{L}\p{Nd}_]*\(\) \{\r?\n(?:\t${COMMENT})*)` +
    raw`\tvar (${NAME}) \[1\]struct\{\}\r?\n((?:\t_ = [^\n]*\n)+)\}`,
  "gu",
);
const LINE = new RegExp(raw`\t_ = (${NAME})\[((?:${NAME}\.)?${NAME}) ?- ?(-?\d+|\(-?\d+\))\](\r?\n)`, "gu");
const OLD_ARRAY = new RegExp(raw`${LINE_START}\t[^\n]*\[1\]struct\{\}`);

export function afterProgram(source: string, form: Form, { generatedLine, reword }: GuardForms): string {
  const newLine = `\t${generatedLine(form, "$2", "$3")}$4`;
  const after = source.replace(GUARD, (guard: string, head: string, variable: string, lines: string) =>
    areFamiliar(lines, variable) ? `${reword(head)}${lines.replace(LINE, newLine)}}` : guard,
  );
  return OLD_ARRAY.test(after) ? source : after;
}

function areFamiliar(lines: string, variable: string): boolean {
  if (lines.replace(LINE, "") !== "") return false;
  return [...lines.matchAll(LINE)].every(([, array, constant]) => array === variable && constant !== variable);
}
