import { readFileSync } from "node:fs";
import type { Node as RawNode, Parser, Tree } from "web-tree-sitter";
import { installedFile } from "./installation.js";

export type { RawNode, Tree };

/** Error recovery can take quadratic time, so a text longer than this is given up at its first error. */
const RECOVERY_LIMIT = 1 << 16;

/** Loading takes longer than migrating a generated file, so a caller may try without, and load on this error. */
export class ParserNotLoaded extends Error {}

let parser: Parser | undefined;
let loading: Promise<void> | undefined;

/** Loads the grammar. It must have finished before anything is parsed. */
export function loadParser(): Promise<void> {
  return (loading ??= (async () => {
    const { Language, Parser } = await import("web-tree-sitter");
    await Parser.init({ wasmBinary: readFileSync(installedFile("dist/web-tree-sitter.wasm")), printErr() {} });
    parser = new Parser().setLanguage(await Language.load(readFileSync(installedFile("dist/tree-sitter-go.wasm"))));
  })());
}

/** Returns a tree that has no error, which the caller must delete, or else the offset of the first error. */
export function parse(text: string): Tree | number {
  if (!parser) throw new ParserNotLoaded();
  let reached = 0;
  const progressCallback = (state: { currentOffset: number; hasError: boolean }): boolean => {
    reached = state.currentOffset / 2;
    return state.hasError;
  };
  // The grammar wants a newline after a final declaration.
  const tree = parser.parse(`${text}\n`, null, text.length > RECOVERY_LIMIT ? { progressCallback } : undefined);
  if (!tree) {
    parser.reset();
    return Math.min(reached, text.length);
  }
  const root = tree.rootNode;
  if (!root.hasError) return tree;
  const offset = firstError(root);
  tree.delete();
  return Math.min(offset, text.length);
}

/** Parses a text, looks at the tree and deletes it. Nothing if the text does not parse. */
export function inspect<T>(text: string, look: (root: RawNode) => T): T | undefined {
  const tree = parse(text);
  if (typeof tree === "number") return undefined;
  try {
    return look(tree.rootNode);
  } finally {
    tree.delete();
  }
}

function firstError(root: RawNode): number {
  for (let node = root; ;) {
    const inner = node.isError ? undefined : node.children.find((child) => child.hasError || child.isMissing);
    if (!inner) return node.startIndex;
    node = inner;
  }
}
