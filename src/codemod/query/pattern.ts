import { MigrateError } from "../../base/errors.js";
import { STATEMENTS, TERMS } from "../../go/syntax/node-types.js";
import { codeTokens, type Token } from "../../go/syntax/scanner.js";
import { parseAlone } from "../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import { canBeInRun } from "./runs.js";
import type { Hint } from "./search.js";

export interface Placeholder {
  readonly name: string;
  readonly isRun: boolean;
  /** It is all that a list of type parameters holds, so the brackets may be missing too. */
  readonly hasOptionalBrackets?: boolean;
}

/**
 * A pattern is matched as tokens, with placeholders taking whole nodes. Comparing trees would not do: out of context,
 * a selector cannot be told from a qualified type, or a field from a parameter.
 */
export interface Pattern {
  readonly items: readonly (string | Placeholder)[];
  /** The node types that can be a match, or the first of its elements. */
  readonly types: ReadonlySet<string>;
  readonly isSequence: boolean;
  readonly hint: Hint;
}

/** A place where a pattern might be Go. */
interface Context {
  readonly before: string;
  readonly after: string;
  /** The nodes that the pattern is there, if it is of the kind that the place is for. */
  readonly nodes: (declaration: SyntaxNode) => readonly SyntaxNode[] | undefined;
  readonly types: Iterable<string>;
}

interface Reading {
  readonly context: Context;
  readonly nodes: readonly SyntaxNode[];
}

const valueOf = (declaration: SyntaxNode): readonly SyntaxNode[] => declaration.children[0]!.field("value")!.children;
const typeOf = (declaration: SyntaxNode): SyntaxNode => declaration.children[0]!.field("type")!;
const bodyOf = (declaration: SyntaxNode): readonly SyntaxNode[] =>
  declaration.field("body")!.children[0]?.children ?? [];
const ifSome = (
  nodes: readonly SyntaxNode[],
  test: (node: SyntaxNode) => unknown,
): readonly SyntaxNode[] | undefined => (nodes.some(test) ? nodes : undefined);

const DECLARATION: Context = {
  before: "",
  after: "",
  nodes: (node) => (STATEMENTS.has(node.type) ? undefined : [node]),
  types: ["function_declaration", "method_declaration", "import_declaration", "import_spec", "package_clause"],
};
const TERM: Context = {
  before: "var _ = ",
  after: "",
  nodes: (node) => (valueOf(node).length === 1 ? valueOf(node) : undefined),
  types: TERMS,
};
const STATEMENT: Context = { before: "func _() {\n", after: "\n}", nodes: bodyOf, types: STATEMENTS };
const ELEMENT: Context = {
  before: "var _ = T{",
  after: "}",
  nodes: (node) => ifSome(valueOf(node)[0]!.field("body")?.children ?? [], ({ type }) => type === "keyed_element"),
  types: ["keyed_element"],
};
const METHOD: Context = {
  before: "type _ interface {\n",
  after: "\n}",
  nodes: (node) =>
    ifSome(typeOf(node).children, (each) => each.field("result") ?? each.field("parameters")?.text.includes(" ")),
  types: ["method_elem"],
};
const FRAGMENTS: readonly Context[] = [
  ELEMENT,
  METHOD,
  {
    before: "type _ struct {\n",
    after: "\n}",
    nodes: (node) => ifSome(typeOf(node).children[0]!.children, (each) => each.field("name") ?? each.field("tag")),
    types: ["field_declaration"],
  },
  {
    before: "func _(",
    after: ")",
    nodes: (node) =>
      ifSome(node.field("parameters")!.children, (each) => each.field("name") ?? each.text.startsWith("...")),
    types: ["parameter_declaration", "variadic_parameter_declaration"],
  },
  ...["switch", "select"].map((keyword) => ({
    before: `func _() {\n${keyword} {\n`,
    after: "\n}\n}",
    nodes: (node: SyntaxNode) => bodyOf(node)[0]!.children,
    types: ["expression_case", "type_case", "default_case", "communication_case"],
  })),
];
const compiled = new Map<string, Pattern>();

export function compilePattern(text: string): Pattern {
  let pattern = compiled.get(text);
  if (!pattern) compiled.set(text, (pattern = compile(text)));
  return pattern;
}

export function placeholderOf({ kind, text }: Pick<Token, "kind" | "text">): Placeholder | undefined {
  if (kind !== "name" || !text.includes("$")) return undefined;
  const match = /^\$(\$\$)?(\w*)$/.exec(text);
  if (!match || (!match[1] && !match[2]))
    throw new MigrateError(`${text} is not a placeholder; write $NAME or $$$NAME`);
  return { name: match[2] || "_", isRun: match[1] !== undefined };
}

function compile(text: string): Pattern {
  const tokens = typeof text === "string" ? codeTokens(text) : [];
  const placeholders = tokens.map(placeholderOf);
  const readings = tokens.length > 0 ? readingsOf(text.slice(tokens[0]!.start, tokens.at(-1)!.end)) : [];
  const [main] = readings;
  if (!main)
    throw new MigrateError(
      `the pattern ${JSON.stringify(text)} is not a Go expression, statement, declaration or element`,
    );

  const items = tokens.map((token, index) => {
    const placeholder = placeholders[index];
    if (!placeholder?.isRun) return placeholder ?? token.text;
    const chains = readings.map(({ context, nodes }) =>
      nodesAt(nodes[0]!, context.before.length + token.start - tokens[0]!.start, token.text.length),
    );
    if (tokens.length === 1 || !chains.flat().some((node) => canBeInRun(node) || isHeader(node)))
      throw new MigrateError(
        `in the pattern ${JSON.stringify(text)}, ${token.text} is not in a list; write $NAME for one node`,
      );
    const isAllOfList = ({ parent }: SyntaxNode): boolean =>
      parent!.type === "type_parameter_list" && parent!.children.length === 1;
    return { ...placeholder, hasOptionalBrackets: chains.flat().some(isAllOfList) };
  });
  const isSequence = main.nodes.length > 1;
  const types = readings
    .filter(({ nodes }) => nodes.length > 1 === isSequence)
    .flatMap(({ context }) => [...context.types]);
  // A union of types and an embedded pointer are terms to Go, though they have node types of their own.
  if (main.context === TERM && items.includes("|")) types.push("type_elem", "type_constraint");
  if (main.context === TERM && items[0] === "*") types.push("field_declaration");
  const words = tokens
    .filter(({ kind }, index) => /name|keyword/.test(kind) && !placeholders[index])
    .map((each) => each.text);
  // A sequence is found by its first element, which need not hold the words of the others, and a spec lacks `import`.
  const texts = isSequence ? [] : words.filter((word) => word !== "import");
  return { items, types: new Set(types), isSequence, hint: { texts, word: words[0] } };
}

function readingsOf(code: string): Reading[] {
  const readIn = (context: Context): Reading[] => {
    const declaration = parseAlone(context.before + code + context.after, true);
    const nodes = declaration && context.nodes(declaration);
    // Code that closes a bracket of the context is not inside it.
    const isInside =
      nodes?.[0]?.start === context.before.length && nodes.at(-1)!.end === context.before.length + code.length;
    return isInside ? [{ context, nodes }] : [];
  };
  const [whole] = [DECLARATION, TERM, STATEMENT].flatMap(readIn);
  if (!whole) return FRAGMENTS.flatMap(readIn);
  // `Name: v` is also a labeled statement, and `Name(a) (b)` a call of a call.
  const isNamedMethod = /^\w+\s*\([^()]*\)\s*\(/.test(code);
  return [whole, ...readIn(ELEMENT), ...(isNamedMethod ? readIn(METHOD) : [])];
}

/** The nodes that are exactly one token, in the tree that `inside` is part of. */
function nodesAt(inside: SyntaxNode, start: number, length: number): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  const root = inside.ancestor(({ parent }) => !parent) ?? inside;
  for (let node = root.partAt(start); node; node = node.partAt(start))
    if (node.end - node.start === length) nodes.push(node);
  return nodes;
}

function isHeader({ parent }: SyntaxNode): boolean {
  return /^(?:for|if|expression_switch)_statement$/.test(parent!.type);
}
