// Turns the code that a transform passes to an edit into parts.
import { MigrateError } from "../../base/errors.js";
import { contains, firstIndex, spansWithin, type Span } from "../../base/text.js";
import { codeTokens, commentsIn, tokenize, type Token } from "../../go/syntax/scanner.js";
import { SyntaxNode } from "../../go/syntax/syntax-node.js";
import { NO_CAPTURES, type Match } from "../query/match.js";
import { isTerm, placeholderOf } from "../query/pattern.js";
import { layOut, newLineAt } from "./layout.js";
import { isKept, type Kept, type Part } from "./parts.js";
import { slotOfToken } from "./precedence.js";

export function partsOf(code: unknown, match: Match, formatted: boolean): Part[] {
  const { node } = match;
  const { source } = node.file;
  const pieces: unknown[] = Array.isArray(code)
    ? code
    : [typeof code === "string" && !formatted ? trimBlankLines(code) : code];
  return pieces.flatMap((piece): Part[] => {
    if (typeof piece === "string") return expand(formatted ? piece : layOut(piece, source, node.start), match);
    if (piece instanceof SyntaxNode && piece.file !== node.file) return [piece.text];
    const { start, end } = (piece ?? {}) as Partial<Span>;
    if (start !== undefined && end !== undefined && 0 <= start && start <= end && end <= source.length)
      return [{ start, end }];
    throw new MigrateError(`an edit takes text, nodes or spans of the file, not ${String(piece)}`);
  });
}

/** A callback that writes a capture's text once into its result keeps that capture, as `$NAME` would. */
export function withQuotedCaptures(parts: readonly Part[], { captures }: Match): Part[] {
  let result = [...parts];
  const longestFirst = Object.values(captures).sort((a, b) => b.text.length - a.text.length);
  for (const { text, start, end, children } of longestFirst) {
    const places = result.flatMap((part, index) => (!isKept(part) && part.includes(text) ? [index] : []));
    const around = places.length === 1 && children.length > 0 ? (result[places[0]!] as string).split(text) : [];
    if (around.length === 2 && !/\w$/.test(around[0]!) && !/^\w/.test(around[1]!)) {
      result = result.toSpliced(places[0]!, 1, around[0]!, { start, end }, around[1]!);
    }
  }
  return result;
}

/**
 * Carries over the comments of the replaced node that are in none of the parts, each beside the nearest kept part.
 * Those inside a capture that is dropped go with it.
 */
export function withComments(parts: readonly Part[], { node, captures }: Match): Part[] {
  const { source } = node.file;
  const result = [...parts];
  const comments = commentsIn(source, node);
  if (comments.length === 0) return result;
  const kept = parts.filter(isKept).sort((a, b) => a.start - b.start);
  const covered = [...kept, ...Object.values(captures)];
  const written = parts.filter((part) => !isKept(part)).join("");
  const lost = comments.filter(
    (comment) => !covered.some((span) => contains(span, comment)) && !written.includes(comment.text),
  );
  const trailers = new Map<Kept | undefined, string>();
  for (const comment of lost) {
    const next = kept[firstIndex(kept, ({ start }) => start >= comment.end)];
    const previous = kept.findLast(({ end }) => end <= comment.start);
    if (previous && (!next || source.slice(previous.end, comment.start).trim() === "")) {
      trailers.set(previous, `${trailers.get(previous) ?? ""} ${asBlockComment(comment.text)}`);
      continue;
    }
    const index = next ? result.indexOf(next) : 0;
    const before = result[index - 1];
    // A line can break after an opening bracket or a comma, and not after a name.
    const canBreak = typeof before === "string" && /[([{,\n]\s*$/.test(before) && /^\/\/|\n/.test(comment.text);
    result.splice(
      index,
      0,
      canBreak ? ` ${comment.text}${newLineAt(source, node.start)}` : `${asBlockComment(comment.text)} `,
    );
  }
  return result.flatMap((part) => (isKept(part) && trailers.has(part) ? [part, trailers.get(part)!] : [part]));
}

/** Placeholders count in code alone, so a `$` in a string or a comment stays text. */
function expand(template: string, match: Match): Part[] {
  if (match.captures === NO_CAPTURES || !template.includes("$")) return [template];
  const tokens = tokenize(template).filter(({ kind }) => kind !== "comment");
  const parts: Part[] = [];
  let copied = 0;
  for (const [index, token] of tokens.entries()) {
    const name = placeholderOf(token)?.name;
    if (name === undefined) continue;
    const capture = Object.hasOwn(match.captures, name) ? match.captures[name]! : undefined;
    if (!capture) throw new MigrateError(`the replacement uses ${token.text}, which the pattern does not capture`);
    const { start, end } = capture;
    const [span, replacement] =
      capture.type === "run"
        ? expandRun(capture, match.node, tokens, index)
        : [token, [{ start, end, slot: isTerm(capture) ? slotOfToken(tokens, index, match.node) : undefined }]];
    parts.push(template.slice(copied, Math.max(copied, span.start)), ...replacement);
    copied = span.end;
  }
  return [...parts, template.slice(copied)];
}

/** Returns the span of the template that a run takes, and what goes there. */
function expandRun(run: SyntaxNode, matched: SyntaxNode, tokens: readonly Token[], index: number): [Span, Part[]] {
  const { source } = run.file;
  const [before, token, after] = [tokens[index - 1], tokens[index]!, tokens[index + 1]];
  const code = codeTokens(source, matched);
  const opener = code.findLast(({ end }) => end <= run.start);
  const closer = code.find(({ start }) => start >= run.end);
  // All that stood between a pair of brackets is kept as it was, with its comments and its last comma.
  if (before && after && opener && closer && /^(?:\(\)|\{\}|\[\])$/.test(before.text + after.text)) {
    const same = opener.text === before.text && closer.text === after.text;
    if (same) return [{ start: before.end, end: after.start }, [{ start: opener.end, end: closer.start }]];
  }
  if (run.children.length === 0) {
    if (after?.text === "," || (after?.text === ";" && tokens[index + 2]))
      return [{ start: token.start, end: tokens[index + 2]?.start ?? after.end }, []];
    return [before?.text === "," ? { start: before.start, end: token.end } : token, []];
  }
  if (run.parent!.type !== "statement_list") return [token, [{ start: run.start, end: run.end }]];

  const comments = spansWithin(commentsIn(source, matched), {
    start: opener?.end ?? run.start,
    end: closer?.text === "}" ? closer.start : run.end,
  });
  const span = {
    start: Math.min(run.start, comments[0]?.start ?? Infinity),
    end: Math.max(run.end, comments.at(-1)?.end ?? 0),
  };
  const endsLine = after === undefined || after.start === after.end;
  return [token, span.end > run.end && !endsLine ? [span, newLineAt(source, matched.start)] : [span]];
}

function asBlockComment(text: string): string {
  if (text.startsWith("/*")) return text.replace(/\s*\n\s*/g, " ");
  return `/* ${text.slice(2).trim().replaceAll("*/", "* /")} */`;
}

function trimBlankLines(text: string): string {
  return text.includes("\n") ? text.replace(/^\s*\n[ \t]*/, "").replace(/\r?\n\s*$/, "") : text;
}
