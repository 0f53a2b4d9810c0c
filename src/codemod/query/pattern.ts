// Compiles a pattern to items. `f($X, $$$REST)` becomes "f", "(", the placeholder X, ",", the sequence REST and ")".
import { memoized } from "../../base/cached.js";
import { MigrateError } from "../../base/errors.js";
import { firstIndex, words } from "../../base/text/text.js";
import { codeTokens, type Token } from "../../go/syntax/scanner.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import { furthestRead, isTerm, readingsOf, type Reading } from "./matching/readings.js";
import { canBeInSequence } from "./sequences.js";
import { withDescendants, type Hint } from "./search.js";

export interface Placeholder {
  readonly name: string;
  readonly isRun: boolean;
}

export type Item = string | Placeholder;

/** A part of a pattern that loses its punctuation if a `$$$NAME` is empty, as `f[$$$T]` does to match a plain `f`. */
export interface Omissible {
  readonly kind: "type parameters" | "range variables" | "results";
  readonly first: number;
  readonly last: number;
}

/**
 * A compiled pattern, in which every number is an index into `items`. It is matched as tokens and not as a tree, since
 * out of context a selector cannot be told from a qualified type, or a field from a parameter.
 */
export interface Pattern {
  readonly items: readonly Item[];
  /** The node types that a match, or the first node of a multi-node match, can have. */
  readonly types: ReadonlySet<string>;
  /** Whether the pattern is several statements or list elements, such as `a(); b()`. */
  readonly isMultiNode: boolean;
  /** The index in `items` of each `$$$NAME` that is outside all brackets, like `$$$B` in `a(); $$$B; c()`. */
  readonly outerSequences: readonly number[];
  readonly omissible: readonly Omissible[];
  /** The index of each `(` whose arguments include a `$$$NAME`. These match calls only, never type conversions. */
  readonly argumentLists: ReadonlySet<number>;
  /** The indexes in `items` of the names that start a selector, like `fmt` in `fmt.Println`, and so may be packages. */
  readonly qualifiers: ReadonlySet<number>;
  /** Whether the pattern has a parameter or field like `$X int`, which must also match each name in `x, y int`. */
  readonly hasTypedNames: boolean;
  /** The part before the brace, if the whole pattern is a composite literal or the address of one. */
  readonly literal: LiteralHead | undefined;
}

/** The part of a composite literal before its brace, such as `&T` in `&T{x}`. */
export interface LiteralHead {
  readonly hasAddress: boolean;
  readonly type: string;
  /** The index of the literal's `{` among the pattern's tokens. */
  readonly brace: number;
}

export const SPECS = new Map([
  ["import", ["import_spec"]],
  ["const", ["const_spec"]],
  ["var", ["var_spec"]],
  ["type", ["type_spec", "type_alias"]],
]);
export const TYPED_NAMES = words("parameter_declaration field_declaration type_parameter_declaration");

export const compilePattern = memoized(compile);

export function placeholderOf({ kind, text }: Pick<Token, "kind" | "text">): Placeholder | undefined {
  if (kind !== "name" || !text.includes("$")) return undefined;
  const match = /^\$(\$\$)?(\w*)$/.exec(text);
  if (!match || (!match[1] && !match[2]))
    throw new MigrateError(`${text} is not a placeholder; write $NAME or $$$NAME`);
  return { name: match[2] || "_", isRun: match[1] !== undefined };
}

export function isSequence(item: Item | undefined): boolean {
  return typeof item === "object" && item.isRun;
}

export function isSeparator(item: Item | undefined): boolean {
  return item === "," || item === ";";
}

/** Reports whether an item is a name, keyword or number, and not punctuation, a string or a placeholder. */
export function isWord(item: Item | undefined): item is string {
  return typeof item === "string" && /^[\w\u0080-\uffff]/.test(item);
}

/** Reports whether the token at an index is a name that starts a selector, like `a` in `a.b.c`. */
export function isQualifierAt(tokens: readonly Token[], index: number): boolean {
  const { kind, text } = tokens[index]!;
  const startsSelector = tokens[index + 1]?.text === "." && tokens[index + 2]?.kind === "name";
  return kind === "name" && !text.includes("$") && startsSelector && tokens[index - 1]?.text !== ".";
}

/** Returns the words that code must contain to match a pattern. Package names and literals' types can be absent. */
export function wordsOf(pattern: Pattern, isPackage: (name: string) => boolean): string[] {
  return wordsFrom(pattern.literal?.brace ?? 0, pattern, isPackage);
}

function wordsFrom(first: number, { items, qualifiers }: Pattern, isPackage: (name: string) => boolean): string[] {
  return items.filter(
    (item, index): item is string => index >= first && isWord(item) && !(qualifiers.has(index) && isPackage(item)),
  );
}

/** Describes the `T` or `&T` of a pattern that parses as `T{…}` or `&T{…}`. Undefined for any other pattern. */
export function literalHeadOf(reading: Reading | undefined): LiteralHead | undefined {
  const node = reading?.nodes.length === 1 ? reading.nodes[0]! : undefined;
  const hasAddress = node?.type === "unary_expression" && node.text.startsWith("&");
  const literal = hasAddress ? node.children[0] : node;
  if (literal?.type !== "composite_literal") return undefined;
  const type = literal.field("type")!.text;
  return { hasAddress, type, brace: Number(hasAddress) + codeTokens(type).length };
}

export function hintOf(pattern: Pattern, isPackage: (name: string) => boolean): Hint {
  const all = wordsFrom(0, pattern, isPackage);
  // A multi-node match is found by its first node, which need not contain the words of the others.
  if (pattern.isMultiNode) return { texts: [], word: all[0] };
  // A spec inside `var (…)` or another group lacks the keyword.
  return { texts: SPECS.has(all[0] ?? "") ? all.slice(1) : all, word: all[0] };
}

function compile(text: string): Pattern {
  const tokens = typeof text === "string" ? codeTokens(text) : [];
  const items = tokens.map((token) => placeholderOf(token) ?? token.text);
  const start = tokens[0]?.start ?? 0;
  const code = tokens.length > 0 ? text.slice(start, tokens.at(-1)!.end) : "";
  const readings = code === "" ? [] : readingsOf(code);
  const [main] = readings;
  if (!main) {
    const where = code === "" ? "" : `: ${describeSyntaxError(text, tokens, start + furthestRead(code))}`;
    throw new MigrateError(
      `the pattern ${JSON.stringify(text)} is not a Go expression, statement, declaration or element${where}`,
    );
  }

  const indexAt = (offset: number): number => firstIndex(tokens, (token) => token.start >= start + offset);
  const patternNodes = readings.flatMap(({ nodes, context }) =>
    nodes.flatMap(withDescendants).map((node): PatternNode => {
      const offset = node.start - context.before.length;
      return { node, first: indexAt(offset), last: indexAt(offset + node.end - node.start) - 1 };
    }),
  );
  const sequences = patternNodes.filter(({ first, last }) => first === last && isSequence(items[first]));
  for (const [index, item] of items.entries()) {
    const isInList = sequences.some(({ node, first }) => first === index && (canBeInSequence(node) || isHeader(node)));
    if (isSequence(item) && (items.length === 1 || !isInList))
      throw new MigrateError(
        `in the pattern ${JSON.stringify(text)}, ${tokens[index]!.text} is not in a list; write $NAME for one node`,
      );
  }

  const holdsSequence = ({ node }: PatternNode): boolean => sequences.some((each) => each.node.parent === node);
  const lists = patternNodes.filter(holdsSequence);
  const isMultiNode = main.nodes.length > 1;
  return {
    items,
    types: typesOf(readings, items),
    isMultiNode,
    outerSequences: isMultiNode
      ? sequences.filter(({ node }) => main.nodes.includes(node)).map(({ first }) => first)
      : [],
    omissible: lists.flatMap((list) => omissibleOf(list, items) ?? []),
    argumentLists: new Set(lists.filter(({ node }) => node.type === "argument_list").map(({ first }) => first)),
    qualifiers: new Set([...tokens.keys()].filter((index) => isQualifierAt(tokens, index))),
    hasTypedNames: patternNodes.some(
      ({ node, first, last }) => TYPED_NAMES.has(node.type) && (first < last || !isSequence(items[first])),
    ),
    literal: literalHeadOf(main),
  };
}

/** A node of a parsed pattern, with the indexes of its first and last tokens or placeholders in the pattern. */
interface PatternNode {
  readonly node: SyntaxNode;
  readonly first: number;
  readonly last: number;
}

function typesOf(readings: readonly Reading[], items: readonly Item[]): Set<string> {
  const main = readings[0]!;
  const isMultiNode = main.nodes.length > 1;
  const alike = readings.filter(({ nodes }) => nodes.length > 1 === isMultiNode);
  const types = alike.flatMap(({ context }) => [...context.types]);
  // A union of types and an embedded pointer are terms to Go, though they have node types of their own.
  if (isTerm(main) && items.includes("|")) types.push("type_elem", "type_constraint");
  if (isTerm(main) && items[0] === "*") types.push("field_declaration");
  if (!isMultiNode && typeof items[0] === "string") types.push(...(SPECS.get(items[0]) ?? []));
  return new Set(types);
}

function omissibleOf({ node, first, last }: PatternNode, items: readonly Item[]): Omissible | undefined {
  if (node.type === "type_parameter_list" && node.children.length === 1)
    return { kind: "type parameters", first, last };
  if (node.type === "parameter_list" && node.role === "result") return { kind: "results", first, last };
  const isAllVariables = node.role === "left" && first === last && items[last + 2] === "range";
  return isAllVariables ? { kind: "range variables", first, last: last + 1 } : undefined;
}

function isHeader({ parent, role }: SyntaxNode): boolean {
  return role !== "alternative" && /^(?:for|if|expression_switch)_statement$/.test(parent!.type);
}

function describeSyntaxError(text: string, tokens: readonly Token[], offset: number): string {
  const token = tokens.find(({ start }) => start >= offset);
  const { line, column } = new SourceFile(text).position(token?.start ?? tokens.at(-1)!.end);
  const place = text.includes("\n") ? `line ${line}, column ${column}` : `column ${column}`;
  if (!token) return `it ends too soon, at ${place}`;
  return `unexpected ${token.end > token.start ? token.text : "line end"} at ${place}`;
}
