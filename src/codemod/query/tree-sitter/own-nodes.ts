// Maps nodes of tree-sitter's tree to the nodes of this project's parser.
import { addTo } from "../../../base/lists.js";
import type { Span } from "../../../base/text/text.js";
import { MAX_FILE_BYTES } from "../../../go/syntax/limits.js";
import { TERMS } from "../../../go/syntax/node-types.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { withDescendants } from "../search.js";
import type { RawCapture } from "./messages.js";

/** Returns this tool's node for a tree-sitter capture, if any. One parser's type may be the other's expression. */
export function ownNode(capture: Omit<RawCapture, "name">, file: SourceFile): SyntaxNode | undefined {
  if (capture.type === "source_file") return file.root;
  const outermost = file.root.partAt(capture.start);
  const candidates = (outermost && file.memoize(nodesBySpan, outermost).get(keyOf(capture, file))) ?? [];
  const type = capture.type.startsWith('"') ? "operator" : capture.type;
  const same = candidates.find((node) => node.type === type);
  return same ?? (isTerm(type) ? candidates.find((node) => isTerm(node.type)) : undefined);
}

function nodesBySpan(outermost: SyntaxNode): Map<number, SyntaxNode[]> {
  const bySpan = new Map<number, SyntaxNode[]>();
  for (const node of withDescendants(outermost)) addTo(bySpan, keyOf(node, node.file), node);
  return bySpan;
}

/** Encodes a span as a map key. Trailing space is ignored, as tree-sitter's statement lists include the line end. */
function keyOf({ start, end }: Span, { source }: SourceFile): number {
  return start * MAX_FILE_BYTES + source.slice(start, end).trimEnd().length;
}

function isTerm(type: string): boolean {
  return TERMS.has(type) || type.endsWith("_identifier");
}
