// Parses a file with tree-sitter, leaving out the declarations that its grammar cannot read.
import type { Node, Parser, Tree, TreeCursor } from "web-tree-sitter";
import type { Span } from "../../../base/text/text.js";
import type { GoText } from "./messages.js";

export interface GrammarTree {
  /** The parsed tree, which lives in WebAssembly memory and must be freed with `delete()`. */
  readonly tree: Tree;
  /** The indexes of the top-level declarations that are missing from `tree` because tree-sitter cannot parse them. */
  readonly unread: readonly number[];
}

/** How many characters to give tree-sitter at once. It truncates input at about 5,000, even mid-character. */
const PIECE_LENGTH = 4096;
/** The deepest tree that is searched. A query counts depth in 16 bits, and silently finds nothing below that. */
const MAX_DEPTH = 65_000;

/** Parses a file without its unreadable declarations, since error recovery could swallow the code around them. */
export function parseFile(parser: Parser, { source, declarations }: GoText): GrammarTree {
  const whole = parse(parser, source);
  if (whole) return { tree: whole, unread: [] };

  const unread = [...declarations.keys()].filter((index) => !canRead(parser, source, declarations[index]!));
  const leftOut = unread.map((index) => declarations[index]!);
  const rest = parse(parser, withStandIns(source, leftOut), source);
  if (rest) return { tree: rest, unread };
  // The error is between declarations.
  return { tree: parse(parser, "")!, unread: [...declarations.keys()] };
}

function canRead(parser: Parser, source: string, { start, end }: Span): boolean {
  const tree = parse(parser, source.slice(start, end));
  tree?.delete();
  return tree !== undefined;
}

/** Replaces each span with `_` and spaces, so that offsets stay the same and the code around it stays separated. */
function withStandIns(source: string, spans: readonly Span[]): string {
  let result = "";
  for (const { start, end } of spans) result += source.slice(result.length, start) + "_".padEnd(end - start);
  return result + source.slice(result.length);
}

/** Parses `text`, or gives undefined if it is invalid or nested too deeply. Nodes read their text from `original`. */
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
  return node.descendantCount > MAX_DEPTH && !walkTree(node);
}

/** Visits a tree-sitter node and its descendants in source order. Gives up, returning false, past `MAX_DEPTH`. */
export function walkTree(node: Node, visit?: (cursor: TreeCursor, depth: number) => void): boolean {
  const cursor = node.walk();
  let depth = 0;
  do {
    visit?.(cursor, depth);
    if (cursor.gotoFirstChild()) depth++;
    else while (depth > 0 && !cursor.gotoNextSibling() && cursor.gotoParent()) depth--;
  } while (depth > 0 && depth <= MAX_DEPTH);
  cursor.delete();
  return depth === 0;
}

function pieceAt(text: string, offset: number): string {
  const end = offset + PIECE_LENGTH;
  const splitsCharacter = (text.codePointAt(end - 1) ?? 0) > 0xffff;
  return text.slice(offset, splitsCharacter ? end - 1 : end);
}
