// Parses a fragment of Go by wrapping it in each context where it might be valid. `Name: v` has two readings: a labeled
// statement inside `func _() {…}`, and a keyed element inside `T{…}`.
import { STATEMENTS, TERMS } from "../../../go/syntax/node-types.js";
import { parseAlone } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";

/** The text to put around a fragment so that it parses as one kind of Go syntax, such as a statement. */
interface ParseContext {
  readonly before: string;
  readonly after: string;
  /** Picks the fragment's nodes out of the parsed wrapper. Undefined if it parsed as another kind of syntax. */
  readonly nodes: (declaration: SyntaxNode) => readonly SyntaxNode[] | undefined;
  readonly types: Iterable<string>;
}

export interface Reading {
  readonly context: ParseContext;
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

const DECLARATION: ParseContext = {
  before: "",
  after: "",
  nodes: (node) => (STATEMENTS.has(node.type) ? undefined : [node]),
  types: ["function_declaration", "method_declaration", "import_declaration", "import_spec", "package_clause"],
};
const TERM: ParseContext = {
  before: "var _ = ",
  after: "",
  nodes: (node) => (valueOf(node).length === 1 ? valueOf(node) : undefined),
  types: TERMS,
};
const STATEMENT: ParseContext = { before: "func _() {\n", after: "\n}", nodes: bodyOf, types: STATEMENTS };
const ELEMENT: ParseContext = {
  before: "var _ = T{",
  after: "}",
  nodes: (node) => ifSome(valueOf(node)[0]!.field("body")?.children ?? [], ({ type }) => type === "keyed_element"),
  types: ["keyed_element"],
};
const METHOD: ParseContext = {
  before: "type _ interface {\n",
  after: "\n}",
  nodes: (node) =>
    ifSome(typeOf(node).children, (each) => each.field("result") ?? each.field("parameters")?.text.includes(" ")),
  types: ["method_elem"],
};
const FRAGMENTS: readonly ParseContext[] = [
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
const WHOLES = [DECLARATION, TERM, STATEMENT];

/** Returns the ways to parse a fragment of Go, likeliest first. `code` must start and end with a token. */
export function readingsOf(code: string): Reading[] {
  const readIn = (context: ParseContext): Reading[] => {
    const declaration = parseAlone(context.before + code + context.after, true);
    const nodes = typeof declaration === "number" ? undefined : context.nodes(declaration);
    // Code that closes a bracket of the context is not inside it.
    const isInside =
      nodes?.[0]?.start === context.before.length && nodes.at(-1)!.end === context.before.length + code.length;
    return isInside ? [{ context, nodes }] : [];
  };
  const [whole] = WHOLES.flatMap(readIn);
  if (!whole) return FRAGMENTS.flatMap(readIn);
  // `Name: v` is also a labeled statement, and `Name(a) (b)` a call of a call.
  const isNamedMethod = /^\w+\s*\([^()]*\)\s*\(/.test(code);
  return [whole, ...readIn(ELEMENT), ...(isNamedMethod ? readIn(METHOD) : [])];
}

/** Locates a fragment's syntax error: the furthest offset reached when parsing it as each possible kind of Go code. */
export function furthestRead(code: string): number {
  let furthest = 0;
  for (const { before, after } of [...WHOLES, ...FRAGMENTS]) {
    const result = parseAlone(before + code + after, true);
    if (typeof result === "number") furthest = Math.max(furthest, result - before.length);
  }
  return furthest;
}

export function isTerm({ context }: Reading): boolean {
  return context === TERM;
}
