// Predicts the pin program's output without running Go:
//   var x [1]struct{}; _ = x[A-0]   →   var _ [0]struct{} = [A - 0]struct{}{}
// The code mirrors fixguards/main.go, and a test checks that both give the same bytes. In Go's regular expressions only
// a line feed ends a line, so `.` and `^` are written out here.
import type { Form } from "../../codemod/transform-api.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import { commandIn, commandName } from "../directives/generators.js";
import { GENERATOR_NAMES } from "../directives/known-generators.js";
import type { PinDraft } from "../draft.js";
import { asGenerated, functionsOf, migratedForm, type GuardForms } from "../migrated.js";
import type { Pinning } from "../pinning.js";

const { raw } = String;

const NAME = raw`[\p{L}_][\p{L}\p{Nd}_]*`;
const COMMENT = raw`//[^\n]*\n`;
const LINE_START = raw`(?<![^\n])`;

/** Matches stringer's unmigrated `func _()` and the comments above it. The lookbehind keeps the search linear. */
const GUARD = new RegExp(
  raw`${LINE_START}(?<!${LINE_START}${COMMENT})((?:${COMMENT})*func _[\p{L}\p{Nd}_]*\(\) \{\r?\n(?:\t${COMMENT})*)` +
    raw`\tvar (${NAME}) \[1\]struct\{\}\r?\n((?:\t_ = [^\n]*\n)+)\}`,
  "gu",
);
const LINE = new RegExp(raw`\t_ = (${NAME})\[((?:${NAME}\.)?${NAME}) ?- ?(-?\d+|\(-?\d+\))\](\r?\n)`, "gu");
const OLD_ARRAY = new RegExp(raw`${LINE_START}\t[^\n]*\[1\]struct\{\}`);

/**
 * Returns why the Go program that redoes the migration after `go generate` would fail on a file: "shape" if it cannot
 * recognise an assertion, or "result" if its output would differ from this run's (unknown if already migrated).
 */
export function mismatchWithProgram(
  { before = "", source }: PinDraft,
  form: Form,
  isEditedLater: boolean,
  { guards, isMigrationOnly }: Pinning,
): "shape" | "result" | undefined {
  // The known generators write tabs again, whatever an editor has made of them since.
  const generator = commandName(commandIn(asGenerated(source).header).name ?? "");
  const regenerated = GENERATOR_NAMES.includes(generator) && !isEditedLater ? withTabs : (text: string): string => text;
  const functions = functionsOf(source).filter((text) => guards.formOf([text]));
  if (!functions.every((text) => guards.isPlain(regenerated(text), form))) return "shape";
  if (!isMigrationOnly || migratedForm(new SourceFile(before, source.path), guards)) return undefined;
  return afterProgram(regenerated(before), form, guards) === regenerated(source.source) ? undefined : "result";
}

function afterProgram(source: string, form: Form, { generatedLine, reword }: GuardForms): string {
  const newLine = `\t${generatedLine(form, "$2", "$3")}$4`;
  const after = source.replace(GUARD, (guard: string, head: string, variable: string, lines: string) =>
    areFamiliar(lines, variable) ? `${reword(head)}${lines.replace(LINE, newLine)}}` : guard,
  );
  return OLD_ARRAY.test(after) ? source : after;
}

/** Returns a text with each line's indentation made one tab, as gofmt indents the body of a generated `func _()`. */
function withTabs(text: string): string {
  return text.replace(/^[ \t]+/gm, "\t");
}

function areFamiliar(lines: string, variable: string): boolean {
  if (lines.replace(LINE, "") !== "") return false;
  return [...lines.matchAll(LINE)].every(([, array, constant]) => array === variable && constant !== variable);
}
