// tree-sitter-go, as the judge of node types, fields, children and spans.
import fs from "node:fs";
import { Language, Parser, Query } from "web-tree-sitter";
import { SHAPES } from "../../src/go/syntax/node-types.ts";
import { ROOT } from "./process.js";

const GRAMMAR = `${ROOT}node_modules/tree-sitter-go`;

await Parser.init();
const language = await Language.load(`${GRAMMAR}/tree-sitter-go.wasm`);
const parser = new Parser().setLanguage(language);

export const TAGS = fs.readFileSync(`${GRAMMAR}/queries/tags.scm`, "utf8");

const isCall = ({ type }) => type === "call_expression";
const hasTypeArguments = ({ parts }) => parts.some(({ role }) => role === "type_arguments");
const withoutComments = ({ text }) => text.replace(/\/\*[^]*?\*\/|\/\/.*/g, "");
const startsWith = (node, test) =>
  test(node) || (node.parts[0]?.start === node.start && startsWith(node.parts[0], test));

/** Where the grammar gives a tree that is not Go's reading. `is` takes our node and the grammar's. */
export const MISREADINGS = [
  {
    name: "a call with brackets and one argument is a conversion",
    sample: "_ = generic[int](x); _ = handlers[x](x)",
    is: (ours, theirs) => isCall(ours) && theirs.type === "type_conversion_expression" && ours.text.includes("["),
  },
  {
    name: "a call's brackets are an index or type arguments by their spelling alone",
    sample: "_ = generic[int](); _ = handlers[x.field]()",
    is: (ours, theirs) => isCall(ours) && isCall(theirs) && hasTypeArguments(ours) !== hasTypeArguments(theirs),
  },
  {
    name: "an index of an index may be an instantiation",
    sample: "_ = x[handlers[x[x]]]; _ = x.a[x.b][x.c]",
    is: (ours, theirs) => ours.type === "index_expression" && theirs.type === "type_instantiation_expression",
  },
  {
    name: "the arrow of chan<- chan T goes with the second chan",
    sample: "var _ chan<- chan int",
    is: (ours) => ours.type === "channel_type" && /^chan\s*<-\s*chan\b/.test(ours.text),
  },
  {
    name: "every other semicolon in a row is no empty statement",
    sample: "g(); ; ;",
    is: (ours) =>
      /^(?:statement_list|block|\w+_case|\w+_switch_statement)$/.test(ours.type) && /;\s*;/.test(withoutComments(ours)),
  },
  {
    name: "names that share a variadic type, which does not compile, are types",
    sample: "var _ func(a, b ...int)",
    is: (ours) =>
      ours.type === "parameter_list" &&
      ours.children.some((each) => each.type === "variadic_parameter_declaration" && each.fields("name").length > 1),
  },
  {
    name: "an operator before a conversion or an instantiation is part of its type",
    sample: "_ = *(*[4]int)(x); _ = <-chan int(x)",
    is: (ours, theirs) =>
      ours.type === "unary_expression" && startsWith(theirs, ({ type }) => /^(?:pointer|channel)_type$/.test(type)),
  },
  {
    name: "the first argument of new or make is always a type",
    sample: "_ = new(x.field); _ = new(handlers[x])",
    is: (ours, theirs) =>
      /^(?:new|make)$/.test(ours.parent.parent?.children[0].text) &&
      ours === ours.parent.children[0] &&
      /_type$|^type_identifier$/.test(theirs.type) &&
      !/_type$|^type_identifier$/.test(ours.type),
  },
  {
    name: "the first of ten or more names that share a type are types",
    sample: "var _ func(a, b, c, d, e, f, g, h, i, j int)",
    is: (ours) => ours.type === "parameter_list" && ours.children.some((each) => each.fields("name").length >= 10),
  },
];

/**
 * Holds a file's tree against the grammar's, and against the declared types of fields. Returns each difference that
 * is no known misreading, and calls `count` with the name of what it met.
 */
export function differences(root, count = () => {}) {
  const found = [];
  const source = root.text;
  const differ = (node, what) => found.push(`${node.line}:${node.column} ${what}: ${node.text.slice(0, 60)}`);
  for (const declaration of root.children.filter(({ type }) => type !== "ERROR")) {
    for (const [node, what] of undeclaredFields(declaration)) differ(node, what);
    const theirs = grammarTree(source, declaration);
    count(theirs ? "declarations" : "declarations that the grammar rejects");
    const pairs = theirs ? [[declaration, theirs]] : [];
    for (const [ours, theirs] of pairs) {
      const fits = describe(ours) === describe(theirs);
      const parts = fits && ours.parts.map((part, index) => [part, theirs.parts[index]]);
      const misreading = fits ? undefined : MISREADINGS.find(({ is }) => is(ours, theirs));
      count(misreading?.name ?? "nodes");
      if (!fits && !misreading) differ(ours, `${describe(ours)} for the grammar's ${describe(theirs)}`);
      for (const pair of parts || sharedBelow(ours, theirs)) pairs.push(pair);
    }
  }
  return found;
}

/** A node's type and span, and the field of each of its parts. A misread part has the right span, or no place. */
function describe({ type, start, end, parts }) {
  return `${type} ${start}-${end} (${parts.map((part) => `${part.role ?? ""} ${part.start}`).join(", ")})`;
}

/** The outermost nodes inside a misread one that both trees have, which must agree again. */
function sharedBelow(ours, theirs) {
  const keyOf = ({ type, start, end }) => `${type} ${start} ${end}`;
  const known = new Map(descendants(theirs).map((node) => [keyOf(node), node]));
  const pairs = [];
  const pending = [...ours.parts];
  for (const node of pending) {
    if (known.has(keyOf(node))) pairs.push([node, known.get(keyOf(node))]);
    else pending.push(...node.parts);
  }
  return pairs;
}

export function descendants(root) {
  const nodes = [root];
  for (const node of nodes) for (const part of node.parts) nodes.push(part);
  return nodes;
}

/** Each node whose fields are not as TypeScript is told, with what is wrong. */
export function* undeclaredFields(root) {
  for (const node of descendants(root)) {
    const shape = SHAPES[node.type];
    for (const part of node.parts.filter(({ role }) => role)) {
      const declared = shape[part.role] ?? shape[`${part.role}?`] ?? [];
      if (!declared.includes(part.type)) yield [node, `${node.type} has a ${part.type} as its ${part.role}`];
    }
    for (const name of Object.keys(shape))
      if (!name.endsWith("?") && !node.field(name)) yield [node, `${node.type} has no ${name}`];
  }
}

/** The grammar's tree of one declaration, as plain objects. Nothing if it has an error. */
function grammarTree(source, { start, end }) {
  const tree = parser.parse(`${source.slice(start, end)}\n`);
  const cursor = tree.walk();
  const root = { parts: [] };
  const open = [root];
  let isDone = tree.rootNode.hasError || !cursor.gotoFirstChild();
  while (!isDone) {
    const node = nodeAt(cursor, source, start);
    if (node) open.at(-1).parts.push(node);
    if (node && cursor.gotoFirstChild()) open.push(node);
    else while (!isDone && !cursor.gotoNextSibling()) isDone = !cursor.gotoParent() || open.pop() === root;
  }
  cursor.delete();
  tree.delete();
  return root.parts[0];
}

function nodeAt(cursor, source, base) {
  const role = cursor.currentFieldName ?? undefined;
  if (!cursor.nodeIsNamed && role !== "operator") return undefined;
  const type = cursor.nodeIsNamed ? cursor.nodeType : "operator";
  const start = base + cursor.startIndex;
  let end = base + cursor.endIndex;
  // The grammar counts line ends into a list of statements, and a carriage return into a comment. No node of ours does.
  if (/^statement_list$|_case$|^comment$/.test(type))
    end = start + source.slice(start, end).replace(/[\r\n]+$/, "").length;
  return { type, role, start, end, parts: [] };
}

/** What the library itself captures, as `name start end`. Nothing for a text with an error. */
export function libraryCaptures(source, text) {
  const tree = parser.parse(source);
  const query = new Query(language, text);
  const captures = query.captures(tree.rootNode).map(({ name, node }) => [name, node.startIndex, node.endIndex]);
  const { hasError } = tree.rootNode;
  query.delete();
  tree.delete();
  return hasError ? undefined : captures;
}
