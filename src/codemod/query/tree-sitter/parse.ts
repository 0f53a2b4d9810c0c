// A file's tree as the grammar reads it, without the declarations that it cannot read.
import type { Node, Parser, Tree } from "web-tree-sitter";
import type { Span } from "../../../base/text/text.js";
import type { GoText } from "./messages.js";

export interface GrammarTree {
  /** It is outside the garbage collector's reach, and must be deleted. */
  readonly tree: Tree;
  /** The indexes of the declarations that are left out. */
  readonly unread: readonly number[];
}

/** The library takes about 5,000 characters at a time, and would cut a longer piece even inside a character. */
const PIECE_LENGTH = 4096;
/** A query counts depth in 16 bits, and in silence finds nothing further down. */
const MAX_DEPTH = 65_000;

/** The grammar's recovery from an error can take in the code around it, so a tree with an error is never used. */
export function parseFile(parser: Parser, { source, declarations }: GoText): GrammarTree {
  const whole = parse(parser, source);
  if (whole) return { tree: whole, unread: [] };

  const unread = [...declarations.keys()].filter((index) => !canRead(parser, source, declarations[index]!));
  const leftOut = unread.map((index) => declarations[index]!);
  const rest = parse(parser, withStandIns(source, leftOut), source);
  if (rest) return { tree: rest, unread };
  // The fault is between declarations.
  return { tree: parse(parser, "")!, unread: [...declarations.keys()] };
}

function canRead(parser: Parser, source: string, { start, end }: Span): boolean {
  const tree = parse(parser, source.slice(start, end));
  tree?.delete();
  return tree !== undefined;
}

/** A name takes each span's place, so that what is on either side of it does not come to be adjacent. */
function withStandIns(source: string, spans: readonly Span[]): string {
  let result = "";
  for (const { start, end } of spans) result += source.slice(result.length, start) + "_".padEnd(end - start);
  return result + source.slice(result.length);
}

/** Nothing if the text has an error or is too deep. Predicates see `original`, which has the same offsets. */
function parse(parser: Parser, text: string, original = text): Tree | undefined {
  // The grammar wants a line end after the last declaration, and would count a carriage return into a comment.
  let shown = `${text.replaceAll("\r\n", "\n ")}\n`;
  const read = (offset: number): string => pieceAt(shown, offset);
  // Recovery can take quadratic time, so it stops at the first error.
  const tree = parser.parse(read, null, { progressCallback: ({ hasError }) => hasError });
  shown = `${original}\n`;
  if (tree && !tree.rootNode.hasError && !tree.rootNode.children.some(isTooDeep)) return tree;
  tree?.delete();
  parser.reset();
  return undefined;
}

function isTooDeep(node: Node): boolean {
  if (node.descendantCount <= MAX_DEPTH) return false;
  const cursor = node.walk();
  let depth = 0;
  do {
    if (cursor.gotoFirstChild()) depth++;
    else while (depth > 0 && !cursor.gotoNextSibling() && cursor.gotoParent()) depth--;
  } while (depth > 0 && depth <= MAX_DEPTH);
  cursor.delete();
  return depth > MAX_DEPTH;
}

function pieceAt(text: string, offset: number): string {
  const end = offset + PIECE_LENGTH;
  const splitsCharacter = (text.codePointAt(end - 1) ?? 0) > 0xffff;
  return text.slice(offset, splitsCharacter ? end - 1 : end);
}
