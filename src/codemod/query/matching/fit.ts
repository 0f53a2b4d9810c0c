// Adapts a replacement to a match whose shape differs from the pattern's: a line of a group, a list with no brackets, a
// literal with no type, or a multi-node match that overlaps another. With `T{$X}` -> `T{x: $X}`, the inner literal of
// `[]T{{1}}` becomes `{x: 1}`.
import { codeTokens, type Token } from "../../../go/syntax/scanner.js";
import { isLineOfGroup, type SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { Match, Segments } from "../match.js";
import { isSeparator, literalHeadOf, placeholderOf } from "../pattern.js";
import { readingsOf } from "./readings.js";
import { depthChangeAt } from "./sequence-ends.js";

/** Code to put in place of a match, or of a part of one. */
export interface Fitted {
  readonly match: Match;
  readonly code: string;
}

export type Fit = { readonly edits: readonly Fitted[] } | { readonly reason: string };

/** Turns a rule's replacement into the edits for each match in turn, or gives the reason why it cannot go there. */
export class Fitter {
  /** The nodes that an earlier, overlapping match has changed, which no later match may change again. */
  private readonly changed = new Set<SyntaxNode>();

  fit(match: Match, code: string): Fit {
    if (match.items && isLineOfGroup(match.node) && match.node.type !== "import_spec") {
      const keyword = match.items[0]!.key;
      const [first] = codeTokens(code);
      if (first && first.text !== keyword)
        return { reason: `it is a line of a ${keyword} group, where only a ${keyword} declaration can stand` };
    }
    if (match.elided) return fitToBraces(withNeededPunctuation(match, code), code);
    const pieces = match.segments && cutAtSequences(code, match.segments);
    if (!pieces) return { edits: [{ match: withNeededPunctuation(match, code), code }] };

    const parts = match.segments!.matches.map((segment, index) => ({
      match: { ...segment, isForRule: match.isForRule },
      code: pieces[index]!,
    }));
    const edits = parts.filter(changesSomething);
    const elements = edits.flatMap((edit) => edit.match.node.children);
    const shared = elements.find((element) => this.changed.has(element));
    if (shared) return { reason: `another match has changed line ${shared.line}, which this one would change too` };
    for (const element of elements) this.changed.add(element);
    return { edits };
  }
}

/** Adapts a replacement for a literal whose type is elided: over the `{1}` of `[]T{{1}}`, `T{2}` is written `{2}`. */
function fitToBraces({ elided, ...match }: Match, code: string): Fit {
  const { count, needsAddress } = elided!;
  const braces = { ...match, items: match.items!.slice(count) };
  const tokens = codeTokens(code);
  if (tokens.length === 0) return { edits: [{ match: braces, code }] };
  const head = literalHeadOf(readingsOf(code.slice(tokens[0]!.start, tokens.at(-1)!.end))[0]);
  const left = match.items!.slice(0, count).flatMap(({ key }) => key || []);
  if (head && tokens.slice(0, head.brace).map(keyOf).join(" ") === left.join(" ")) {
    const withoutType = code.slice(0, tokens[0]!.start) + code.slice(tokens[head.brace]!.start);
    return { edits: [{ match: braces, code: withoutType }] };
  }
  if (needsAddress && (!head || head.hasAddress))
    return { reason: "it stands for a literal's address, and the replacement has none; start the pattern with &" };
  return { edits: [{ match: braces, code: needsAddress ? `&${code}` : code }] };
}

/** Adjusts a match so that the new `code` keeps punctuation that the old code omitted, like the `()` of `(error)`. */
function withNeededPunctuation(match: Match, code: string): Match {
  if (!match.bare) return match;
  const written = ` ${codeTokens(code).map(keyOf).join(" ")} `;
  const items = [...match.items!];
  for (const { first, last } of match.bare) {
    const keys = items.slice(first, last + 1).map(({ key }) => key);
    if (written.includes(` ${keys.join(" ")} `)) continue;
    for (const index of [first, last]) if (!items[index]!.span) items[index] = { key: "", span: undefined };
  }
  return { ...match, items, bare: undefined };
}

/**
 * Splits a replacement at the pattern's `$$$NAME`s: `x(); $$$B; y()` gives `x()` and `y()`. Returns undefined unless
 * each appears once, in the pattern's order, outside brackets.
 */
function cutAtSequences(code: string, { sequences, matches }: Segments): string[] | undefined {
  const tokens = codeTokens(code);
  const pieces: string[] = [];
  let from = 0;
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    depth += depthChangeAt(token.text);
    const key = keyOf(token);
    if (key === "$_") return undefined;
    if (!sequences.includes(key)) continue;
    const neighbours = [tokens[index - 1], tokens[index + 1]];
    const standsAlone = depth === 0 && neighbours.every((each) => each === undefined || isSeparator(each.text));
    if (!standsAlone || key !== sequences[pieces.length]) return undefined;
    pieces.push(code.slice(from, token.start));
    from = token.end;
  }
  if (pieces.length < sequences.length) return undefined;
  pieces.push(code.slice(from));
  const trimmed = pieces.map((piece) => piece.trim().replace(/^[,;]\s*|\s*[,;]$/g, ""));
  // A segment that is empty in the pattern has no code for a new piece to replace.
  return trimmed.some((piece, index) => piece !== "" && matches[index]!.items!.length === 0) ? undefined : trimmed;
}

function changesSomething({ match, code }: Fitted): boolean {
  const keys = match.items!.map(({ key }) => key);
  return keys.join(" ") !== codeTokens(code).map(keyOf).join(" ") || /\/[/*]/.test(code);
}

/** Returns the text by which a token is compared with a pattern's tokens: its own, but `$A` for `$$$A`. */
function keyOf(token: Token): string {
  const placeholder = placeholderOf(token);
  return placeholder ? `$${placeholder.name}` : token.text;
}
