// From a node of the grammar's tree to the node of ours that is the same code.
import { addTo } from "../../../base/lists.js";
import type { Span } from "../../../base/text.js";
import { MAX_FILE_BYTES } from "../../../go/syntax/limits.js";
import { TERMS } from "../../../go/syntax/node-types.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import { walk, type SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { RawCapture } from "./messages.js";

export class OwnNodes {
  private readonly bySpan = new Map<number, SyntaxNode[]>();
  private readonly indexed = new Set<SyntaxNode>();

  constructor(private readonly file: SourceFile) {}

  /** Where the grammar takes a value for a type, or the other way round, it is our reading of the same text. */
  find(capture: Omit<RawCapture, "name">): SyntaxNode | undefined {
    if (capture.type === "source_file") return this.file.root;
    const outermost = this.file.root.partAt(capture.start);
    if (outermost) this.index(outermost);
    const candidates = this.bySpan.get(this.keyOf(capture)) ?? [];
    const type = capture.type.startsWith('"') ? "operator" : capture.type;
    const same = candidates.find((node) => node.type === type);
    return same ?? (isTerm(type) ? candidates.find((node) => isTerm(node.type)) : undefined);
  }

  /** A span as a number, without the space at its end: the grammar counts a line end into a list of statements. */
  private keyOf({ start, end }: Span): number {
    const { length } = this.file.source.slice(start, end).trimEnd();
    return start * MAX_FILE_BYTES + length;
  }

  private index(outermost: SyntaxNode): void {
    if (this.indexed.has(outermost)) return;
    this.indexed.add(outermost);
    const add = (node: SyntaxNode): boolean => {
      const key = this.keyOf(node);
      addTo(this.bySpan, key, node);
      return true;
    };
    add(outermost);
    walk(outermost, add);
  }
}

function isTerm(type: string): boolean {
  return TERMS.has(type) || type.endsWith("_identifier");
}
