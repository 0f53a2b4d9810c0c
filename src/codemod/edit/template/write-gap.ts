// Writes the gap between two words of a replacement: a gap of the original where one fits, or else a new one. If `f($A)
// -> f(ctx, $A)` matches a call whose argument has its own line, `ctx` gets its own line too.
import { indentationAt, lineEndingAt } from "../../../base/text/text.js";
import { endsLine } from "../../../go/syntax/scanner.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { keep, type Part, type RequestedPart } from "../edit.js";
import { indentationUnit } from "../indentation.js";
import type { NewWord, OldWord } from "./pairs.js";
import { kindOfGap, type Gap, type GapKind, type GapComment } from "./read-gap.js";

/** Returns the stretches of old white space that could be reused between two replacement tokens, best first. */
export function gapsAt(left: NewWord, right: NewWord, oldWords: readonly OldWord[]): Gap[] {
  const gaps = oldWords.map(({ gap }) => gap);
  // The layout inside a bracket that is kept is not for a new pair of brackets.
  const isNewBracket =
    (/^[([{]$/.test(left.key) && left.old === undefined) || (/^[)\]}]$/.test(right.key) && right.old === undefined);
  if (isNewBracket && oldWords.length === 1) return [];
  const edges = [right.old === undefined ? undefined : gaps.at(-1), left.old === undefined ? undefined : gaps[0]];
  const between = right.separator === "," ? gaps.slice(1, -1).filter((gap) => gap?.kind === ",") : [];
  const found = [...edges, ...between].filter((gap) => gap !== undefined);
  return right.isInList ? found.filter((gap) => !gap.isAmongStatements) : found;
}

/** Returns the text between two tokens of a replacement, copied from one of the old gaps `edges` where that fits. */
export function gapBetween(left: NewWord, right: NewWord, edges: readonly Gap[], matched: SyntaxNode): RequestedPart[] {
  if (right.continues && edges[0]) return [keep(edges[0])];
  const { source } = matched.file;
  const afterColon = left.key === ":" && edges.some((gap) => gap.kind === "open");
  const kind = afterColon
    ? "open"
    : kindOfGap(left.key, right.isInHeader && right.separator === ";" ? "" : right.separator, right.key);
  const mayBreakInside = /^[^\w$"'`)\]}\u0080-\uffff]+$/.test(left.key);
  const touchesKeptWord = left.old !== undefined || right.old !== undefined;
  const mayReuse = kind !== "inner" || (mayBreakInside && touchesKeptWord);
  const same = mayReuse ? edges.find((gap) => gap.kind === kind) : undefined;
  const isSame = (a: readonly GapComment[], b: readonly GapComment[]): boolean =>
    a.length === b.length && a.every((each, at) => each === b[at]);
  const comments = [...left.trailing, ...right.leading];
  const hasOwnComments = right.gap.includes("/");
  const hasSameComments = same && isSame(same.trailing, left.trailing) && isSame(same.leading, right.leading);
  if (hasSameComments && !hasOwnComments && (same.isBroken || comments.length > 0)) return [keep(same)];

  // In a list with one element on each line, a new element gets its own line too.
  const isModel = (gap: Gap): boolean =>
    kind === "," ? gap.kind !== "inner" : kind === "open" && gap.kind === "empty";
  const model = same ?? edges.find(isModel);
  const wasBroken = right.gap.includes("\n") || model?.isBroken === true;
  const wantsBreak =
    comments.some(({ text, isOfStatement }) => endsLine(text) && !(isOfStatement && right.isInList)) &&
    (kind === "," || kind === ";" || kind === "open" || kind === "empty");
  const indentation =
    model?.isBroken && !right.gap.includes("\n")
      ? indentationIn(model, kind, source)
      : (/\n([ \t]*)$/.exec(right.gap)?.[1] ?? indentationAt(source, matched.start));
  const newLine = lineEndingAt(source, matched.start) + indentation;
  if (!(wasBroken || wantsBreak) || (comments.length === 0 && right.gap.includes("\n")))
    return [...commentsAfter(left.trailing, newLine), right.gap, ...commentsBefore(right.leading, false, newLine)];

  const hasComma =
    kind === "," || right.separator === "," || (kind === "close" && !right.gap.includes("\n") && model!.hasComma);
  const own = right.gap.replace(/^\s*[,;]/, "").trimEnd();
  const trailing = left.trailing.flatMap(({ span, isOnOwnLine }) => [isOnOwnLine ? newLine : " ", keep(span)]);
  const opening = right.old !== undefined && edges[0]?.leading.length === right.leading.length ? edges[0] : undefined;
  const hadBlankLine = opening?.kind === kind && hasBlankLine(opening, source);
  const blankLine = hadBlankLine ? lineEndingAt(source, matched.start) : "";
  return [hasComma ? "," : "", ...trailing, own, blankLine, newLine, ...commentsBefore(right.leading, true, newLine)];
}

function hasBlankLine({ start, end, trailing, leading }: Gap, source: string): boolean {
  const betweenComments = source.slice(trailing.at(-1)?.span.end ?? start, leading[0]?.span.start ?? end);
  return /\n[ \t\r]*\n/.test(betweenComments);
}

function indentationIn(model: Gap, kind: GapKind, source: string): string {
  const isBeforeCloser = (each: GapKind): boolean => each === "close" || each === "empty";
  const isDeeper = isBeforeCloser(model.kind) && !isBeforeCloser(kind);
  return indentationAt(source, model.end) + (isDeeper ? indentationUnit(source) : "");
}

/** Returns the output for the comments before a token. A `//` comment in mid-line moves to the end of the line. */
export function commentsBefore(comments: readonly GapComment[], isAtLineStart: boolean, newLine: string): Part[] {
  return comments.flatMap(({ span, text, isOnOwnLine }): Part[] => {
    if (!endsLine(text)) return [keep(span), isOnOwnLine && isAtLineStart ? newLine : " "];
    return isAtLineStart ? [keep(span), newLine] : [{ kind: "floating", text: ` ${text}` }];
  });
}

export function commentsAfter(comments: readonly GapComment[], newLine: string): Part[] {
  return comments.flatMap(({ span, text, isOnOwnLine }): Part[] =>
    endsLine(text) || isOnOwnLine
      ? [{ kind: "floating", text: (isOnOwnLine ? newLine : " ") + text }]
      : [" ", keep(span)],
  );
}
