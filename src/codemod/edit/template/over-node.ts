import { contains, firstIndex, type Span } from "../../../base/text.js";
import { commentsIn, endsLine } from "../../../go/syntax/scanner.js";
import type { Match } from "../../query/match.js";
import { newLineAt } from "../indentation.js";
import { isKept, textOf, type Part, type Qualifier } from "../edit.js";
import { partsOf, type Template } from "./words.js";

/**
 * For code made of pieces of a node, with no pattern to align it to: carries over the comments between the pieces,
 * each beside the nearest one. Those in a block or a capture that is dropped go with it.
 */
export function withComments(template: Template, { node, captures }: Match): (Part | Qualifier)[] {
  const { source } = node.file;
  const result = partsOf(template);
  const comments = commentsIn(source, node);
  if (comments.length === 0) return result;
  const kept = result.filter(isKept).sort((a, b) => a.start - b.start);
  const covered = [...kept, ...Object.values(captures)];
  const isInDroppedBlock = (comment: Span): boolean => {
    for (let part = node.partAt(comment.start); part; part = part.partAt(comment.start)) {
      const block = part;
      if (/^block$|_case$/.test(block.type) && !kept.some((each) => contains(block, each))) return true;
    }
    return false;
  };
  const lost = comments.filter(
    (comment) =>
      !covered.some((span) => contains(span, comment)) &&
      !template.written.includes(comment.text) &&
      !isInDroppedBlock(comment),
  );
  const trailers = new Map<unknown, Part[]>();
  for (const { start, end, text } of lost) {
    const next = kept[firstIndex(kept, (each) => each.start >= end)];
    const previous = kept.findLast((each) => each.end <= start);
    const floating: Part = { kind: "floating", text: ` ${text}` };
    if (previous && (!next || /^[\s,]*$/.test(source.slice(previous.end, start)))) {
      trailers.set(previous, [...(trailers.get(previous) ?? []), endsLine(text) ? floating : ` ${text}`]);
      continue;
    }
    const index = next ? result.indexOf(next) : 0;
    // A line can break after an opening bracket or a comma, and not after a name.
    const canBreak = /[([{,\n]\s*$/.test(
      result
        .slice(0, index)
        .map((part) => textOf(part, source))
        .join(""),
    );
    result.splice(
      index,
      0,
      !endsLine(text) ? `${text} ` : canBreak ? ` ${text}${newLineAt(source, node.start)}` : floating,
    );
  }
  return result.flatMap((part) => [part, ...(trailers.get(part) ?? [])]);
}
