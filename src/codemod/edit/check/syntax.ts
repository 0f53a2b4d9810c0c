// Finds the syntax errors that edits cause, and for each a term to parenthesize or an edit to refuse. For example,
// replacing `x` in `if x == y {` by `T{}` does not parse, and `(T{})` does.
import { revise } from "../../../base/text/revision.js";
import { contains, firstIndex, outerFirst, type Span } from "../../../base/text/text.js";
import { TERMS } from "../../../go/syntax/node-types.js";
import { Scanner } from "../../../go/syntax/scanner.js";
import { parseAlone, type SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { Draft, OutputSpan } from "../apply.js";
import { newTextOf, type Edit, type Refusal } from "../edit.js";
import { isChecked, isElement, type Watched } from "./watches.js";

/** A span of edited text that is parsed by itself, since parsing all the text would find only the first error. */
interface EditedSpan extends Span {
  readonly edit: Edit;
  readonly frame: string | undefined;
}

/** For each type of list, the code that wraps its elements into a declaration. The elements go at the `@`. */
const FRAMES: Readonly<Record<string, string | undefined>> = {
  source_file: "@",
  statement_list: "func _() {\n@\n}",
  field_declaration_list: "type _ struct {\n@\n}",
  interface_type: "type _ interface {\n@\n}",
  var_spec_list: "var (\n@\n)",
  const_declaration: "const (\n@\n)",
  literal_value: "var _ = T{@}",
};
/** How many expressions or edits on each side of a syntax error are tried as its cause, which is always near. */
const MAX_CANDIDATES = 12;

export function syntaxProblems(draft: Draft, result: SourceFile): (Watched | Refusal)[] {
  const { source, declarations } = result;
  const spans = editedSpansOf(draft);
  const broken = new Map<Span, Edit>();
  for (const { start, end, edit } of spans) {
    const first = firstIndex(declarations, (each) => each.end > start);
    const last = firstIndex(declarations, (each) => each.start >= end);
    for (const each of declarations.slice(first, last)) if (result.errorIn(each) !== undefined) broken.set(each, edit);
  }
  return [...broken].flatMap(([declaration, edit]) => {
    const failing = innermostFailing(startingIn(declaration, spans), source);
    if (failing.length === 0) failing.push({ ...declaration, edit, frame: "@" });
    return failing.map((span) => termToParenthesize(span, draft) ?? refusalFor(span, draft));
  });
}

function editedSpansOf({ edits, watched }: Draft): EditedSpan[] {
  const spans: EditedSpan[] = [];
  for (const { of: edit, start, end } of edits) {
    if (!isChecked(edit) || (edit.kind === "replace" && !edit.node.parent)) continue;
    const isWholeLines = edit.kind === "insert" && edit.node.parent?.type !== "literal_value";
    spans.push({ start, end, edit, frame: isWholeLines ? frameOf(edit.node) : undefined });
  }
  for (const { of, start, end } of watched)
    if (of.role === "element") spans.push({ start, end, edit: of.edit, frame: frameOf(of.node) });
  return spans.sort(outerFirst);
}

/** Returns a wrapper like `func _() { @ }` to parse a list element alone. None at top level: an edit may split it. */
function frameOf(node: SyntaxNode): string | undefined {
  return node.parent?.parent && isElement(node) ? FRAMES[node.parent.type] : undefined;
}

function innermostFailing(spans: readonly EditedSpan[], source: string): EditedSpan[] {
  const failing: EditedSpan[] = [];
  for (const span of spans.toReversed()) {
    const last = failing.at(-1);
    if (!span.frame || (last && contains(span, last))) continue;
    if (errorIn(source.slice(span.start, span.end), span.frame) !== undefined) failing.push(span);
  }
  return failing;
}

/** Returns an expression or type to put in parentheses so that the span's syntax error goes away, if there is one. */
function termToParenthesize(span: EditedSpan, { revision, watched }: Draft): Watched | undefined {
  const text = revision.after.slice(span.start, span.end);
  const error = errorIn(text, span.frame!)!;
  const isCandidate = ({ of, end }: OutputSpan<Watched>): boolean =>
    TERMS.has(of.node.type) && !of.isInParentheses && end <= span.end;
  const candidates = startingIn(span, watched).filter(isCandidate);
  // In a header, a literal ends the statement early, and the error is at that statement's start.
  const beyond = firstIndex(candidates, ({ start }) => start > span.start + error + 1);
  const earlier = candidates.slice(Math.max(0, beyond - MAX_CANDIDATES), beyond).reverse();
  const later = candidates.slice(beyond, beyond + MAX_CANDIDATES);
  const fix = [...earlier, ...later].find((placed) => {
    const start = placed.start - span.start;
    const end = placed.end - span.start;
    const opener = { start, end: start, text: "(" };
    const closer = { start: end, end, text: ")" };
    const next = errorIn(revise(text, [opener, closer]).after, span.frame!);
    return next === undefined || next > Math.max(error, end) + "()".length;
  });
  return fix?.of;
}

/** Blames a syntax error on the nearest earlier edit that fails to parse by itself, or else simply on the nearest. */
function refusalFor(span: EditedSpan, { revision, edits }: Draft): Refusal {
  const text = revision.after.slice(span.start, span.end);
  const error = errorIn(text, span.frame!)!;
  const earlier = startingIn({ start: span.start, end: span.start + Math.min(error, text.length) }, edits);
  const candidates = earlier.slice(-MAX_CANDIDATES).map(({ of }) => of);
  const edit = (candidates.length > 1 ? candidates.findLast(failsAlone) : undefined) ?? candidates.at(-1) ?? span.edit;
  const scanner = new Scanner(text, error);
  const isAtEnd = scanner.nextCode() === undefined || text.slice(error, scanner.start).includes("\n");
  const place = isAtEnd ? "where the line ends" : `at ${JSON.stringify(scanner.text.slice(0, 20))}`;
  const advice = "write Go that fits this place, or edit the whole statement";
  return { edit, reason: `it would make a new syntax error ${place}; ${advice}` };
}

function failsAlone(edit: Edit): boolean {
  const scope = edit.node.ancestor((node) => FRAMES[node.parent?.type ?? ""] !== undefined && contains(node, edit));
  if (!scope || edit.kind === "insert") return false;
  const splice = { start: edit.start - scope.start, end: edit.end - scope.start, text: newTextOf(edit) };
  return errorIn(revise(scope.text, [splice]).after, FRAMES[scope.parent!.type]!) !== undefined;
}

/** Parses `text` in place of the `@` in `frame`, and returns the offset in `text` of the first error, if any. */
function errorIn(text: string, frame: string): number | undefined {
  const [before, after] = frame.split("@") as [string, string];
  const tree = parseAlone(before + text + after);
  return typeof tree === "number" ? tree - before.length : undefined;
}

function startingIn<T extends Span>({ start, end }: Span, sorted: readonly T[]): T[] {
  const first = firstIndex(sorted, (each) => each.start >= start);
  const last = firstIndex(sorted, (each) => each.start > end);
  return sorted.slice(first, last);
}
