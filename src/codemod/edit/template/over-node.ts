import { addTo } from "../../../base/lists.js";
import { byStart, firstIndex, spansWithin, type Span } from "../../../base/text/text.js";
import { commentsIn, endsLine, type Token } from "../../../go/syntax/scanner.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { Match } from "../../query/match.js";
import { newLineAt } from "../indentation.js";
import { isKept, textOf, type RequestedPart } from "../edit.js";
import { partsOf, type Template } from "./words.js";

/**
 * Returns the replacement with the old code's comments put beside the nearest code that it keeps, for a match that was
 * not found by a pattern. Comments inside a dropped block or capture are lost with it.
 */
export function withComments(template: Template, match: Match): RequestedPart[] {
  const { source } = match.node.file;
  const parts = partsOf(template);
  const kept = parts.filter(isKept).sort(byStart);
  const leading = new Map<unknown, string[]>();
  const trailing = new Map<unknown, string[]>();
  for (const { start, end, text } of commentsLeftOut(template, match, kept)) {
    const index = firstIndex(kept, (each) => each.start >= end);
    const previous = kept[index - 1];
    const next = kept[index];
    const trails = previous && (!next || /^[\s,]*$/.test(source.slice(previous.end, start)));
    if (trails) addTo(trailing, previous, text);
    else addTo(leading, next, text);
  }
  if (leading.size === 0 && trailing.size === 0) return parts;

  const result: RequestedPart[] = [];
  // A line can break after an opening bracket or a comma, and not after a name.
  let canBreak = false;
  const write = (part: RequestedPart): void => {
    const text = textOf(part, source);
    canBreak = /[([{,\n]\s*$/.test(text) || (canBreak && text.trim() === "");
    result.push(part);
  };
  const writeLeading = (text: string): void => {
    if (!endsLine(text)) write(`${text} `);
    else write(canBreak ? ` ${text}${newLineAt(source, match.node.start)}` : { kind: "floating", text: ` ${text}` });
  };
  leading.get(undefined)?.forEach(writeLeading);
  for (const part of parts) {
    leading.get(part)?.forEach(writeLeading);
    write(part);
    for (const text of trailing.get(part) ?? [])
      result.push(endsLine(text) ? { kind: "floating", text: ` ${text}` } : ` ${text}`);
  }
  return result;
}

function commentsLeftOut({ written }: Template, { node, captures }: Match, kept: readonly Span[]): Token[] {
  const comments = commentsIn(node.file.source, node);
  const covered = comments.length > 0 ? [...kept, ...Object.values(captures)].sort(byStart) : [];
  const isDropped = (block: SyntaxNode): boolean =>
    /^block$|_case$/.test(block.type) && spansWithin(kept, block).length === 0;
  const leftOut: Token[] = [];
  let next = 0;
  let reach = 0;
  for (const comment of comments) {
    for (; next < covered.length && covered[next]!.start <= comment.start; next++)
      reach = Math.max(reach, covered[next]!.end);
    if (reach >= comment.end || written.includes(comment.text)) continue;
    let part = node.partAt(comment.start);
    while (part && !isDropped(part)) part = part.partAt(comment.start);
    if (!part) leftOut.push(comment);
  }
  return leftOut;
}
