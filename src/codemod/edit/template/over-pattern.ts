// Replaces what a pattern matched. The pattern and the replacement are aligned word by word, and wherever they agree
// the original text stays, with its line breaks and comments. With `f($A, $B) -> g($A, $B)`, only `f` is rewritten.
import { lineEnd, sameSpan, startsLine, type Span } from "../../../base/text/text.js";
import { commentsIn } from "../../../go/syntax/scanner.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { Match } from "../../query/match.js";
import { commentsAbove } from "../../query/search.js";
import { isLastOnLine } from "../insert.js";
import { newLineAt } from "../indentation.js";
import { assignComments } from "./assign-comments.js";
import { pairUp, type NewWord, type OldWord } from "./pairs.js";
import type { Gap } from "./read-gap.js";
import { keep, textOf, type RequestedPart } from "../edit.js";
import { commentsAfter, commentsBefore, gapBetween, gapsAt } from "./write-gap.js";
import { membersOf, type Template } from "./words.js";

export function overPattern(match: Match, template: Template): Span & { parts: RequestedPart[] } {
  const { node } = match;
  const { source } = node.file;
  const { olds, news } = pairUp(match, template);
  const unassigned = assignComments(olds, news, template.written);
  const span = withOwnComments(match, olds.length, news);

  const parts: RequestedPart[] = [];
  const openers: number[] = [];
  let lastKept = -1;
  for (const [index, word] of news.entries()) {
    const previous = news[index - 1];
    const opener = word.key === ")" ? openers.pop() : undefined;
    if (word.key === "(") openers.push(parts.length);
    if (previous) {
      const nextKept = news.find((each, at) => at >= index && each.old !== undefined)?.old ?? olds.length;
      const gaps = gapsAt(previous, word, olds.slice(lastKept + 1, nextKept + 1));
      const isNeedless = opener !== undefined && gaps.some((gap) => isNeedlessBreak(gap, parts.slice(opener), node));
      parts.push(...gapBetween(previous, word, isNeedless ? [] : gaps, node));
    } else {
      const leading = commentsBefore(word.leading, startsLine(source, node.start), newLineAt(source, node.start));
      parts.push(word.gap, ...leading);
    }
    parts.push(word.old === undefined ? word.part : keptInPlace(word, olds[word.old]!));
    lastKept = word.old ?? lastKept;
  }
  const after = commentsAfter([...(news.at(-1)?.trailing ?? []), ...unassigned], newLineAt(source, node.start));
  return { ...span, parts: [...parts, ...after, ...template.end] };
}

/** Reports whether to drop the old line break in `arg, // comment` before `)`: the new arguments are on one line. */
function isNeedlessBreak(gap: Gap, inside: RequestedPart[], matched: SyntaxNode): boolean {
  const { source } = matched.file;
  if (!gap.isBroken || gap.trailing.length === 0 || !source.slice(matched.start, gap.start).includes("\n"))
    return false;
  return !inside.some((part) => textOf(part, source).includes("\n"));
}

/**
 * Returns the span to replace. If the replacement adds statements around the matched one, the span takes in that
 * statement's comments, and they are attached to its tokens in `news` (the replacement) so that they move with it.
 */
function withOwnComments(match: Match, oldCount: number, news: readonly NewWord[]): Span {
  const { node } = match;
  const { source } = node.file;
  let { start, end } = matchedSpan(match);
  const isStatement = [node, node.parent].some(
    (each) => each?.parent?.type === "statement_list" && sameSpan(each, node),
  );
  const isCase = membersOf(node).at(-1)?.type.endsWith("_case") === true;
  if (!(isStatement || isCase) || node.type.endsWith("_declaration")) return { start, end };
  const startsStatement = (word: NewWord | undefined): boolean => word?.separator === ";" && !word.isInHeader;

  const first = news.find(({ old }) => old === 0);
  const above = isStatement && startsStatement(first) && first !== news[0] ? commentsAbove(node) : [];
  first?.leading.unshift(...above.map((span) => ({ span, text: span.text, isOnOwnLine: true })));
  start = above[0]?.start ?? start;

  const last = news.findIndex(({ old }) => old === oldCount - 1);
  const rest = { start: end, end: lineEnd(source, end) };
  // A case has no closing token, so a comment at its end belongs to its last statement, whatever is added after it.
  const next = news[last + 1];
  const isSeparated = isCase ? next !== undefined : startsStatement(next);
  const isFollowed = last >= 0 && isSeparated && isLastOnLine(source, end);
  for (const span of isFollowed ? commentsIn(source, rest) : []) {
    news[last]!.trailing.push({ span, text: span.text, isOnOwnLine: false });
    end = span.end;
  }
  return { start, end };
}

/** Returns the span up to the last code that the pattern matched, which may end before the matched node does. */
function matchedSpan({ node, items }: Match): Span {
  const last = items?.findLast(({ span }) => span && span.end > span.start);
  return { start: node.start, end: last?.span!.end ?? node.end };
}

function keptInPlace({ part, capture }: NewWord, { item, span }: OldWord): RequestedPart {
  const kept = keep(span, capture && item.capture && membersOf(item.capture));
  return typeof part === "object" && part.kind === "qualifier" ? { ...part, otherwise: kept } : kept;
}
