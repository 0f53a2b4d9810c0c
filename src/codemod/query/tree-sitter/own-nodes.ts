// From a node of the grammar's tree to the node of ours that is the same code.
import { addTo } from "../../../base/lists.js";
import type { Span } from "../../../base/text/text.js";
import { MAX_FILE_BYTES } from "../../../go/syntax/limits.js";
import { TERMS } from "../../../go/syntax/node-types.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { withDescendants } from "../search.js";
import type { RawCapture } from "./messages.js";

/** Where the grammar takes a value for a type, or the other way round, it is our reading of the same text. */
export function ownNode(capture: Omit<RawCapture, "name">, file: SourceFile): SyntaxNode | undefined {
  if (capture.type === "source_file") return file.root;
  const outermost = file.root.partAt(capture.start);
  const candidates = (outermost && file.own(nodesBySpan, outermost).get(keyOf(capture, file))) ?? [];
  const type = capture.type.startsWith('"') ? "operator" : capture.type;
  const same = candidates.find((node) => node.type === type);
  return same ?? (isTerm(type) ? candidates.find((node) => isTerm(node.type)) : undefined);
}

function nodesBySpan(outermost: SyntaxNode): Map<number, SyntaxNode[]> {
  const bySpan = new Map<number, SyntaxNode[]>();
  for (const node of withDescendants(outermost)) addTo(bySpan, keyOf(node, node.file), node);
  return bySpan;
}

/** A span as a number, without the space at its end: the grammar counts a line end into a list of statements. */
function keyOf({ start, end }: Span, { source }: SourceFile): number {
  return start * MAX_FILE_BYTES + source.slice(start, end).trimEnd().length;
}

function isTerm(type: string): boolean {
  return TERMS.has(type) || type.endsWith("_identifier");
}
