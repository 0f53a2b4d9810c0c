// Finds the nodes of an edited text by their spans.
import { contains, type Span } from "../../../base/text/text.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";

export class NodeFinder {
  /** The node at which the last search ended and the next starts. Spans in order thus descend the tree only once. */
  private node: SyntaxNode;

  constructor(readonly file: SourceFile) {
    this.node = file.root;
  }

  around(span: Span): SyntaxNode {
    while (this.node.parent && !contains(this.node, span)) this.node = this.node.parent;
    this.node = this.node.innermostAt(span.start, span.end);
    return this.node;
  }

  /** Returns the smallest node that has text on both sides of the offset. */
  across(offset: number): SyntaxNode {
    return this.around({ start: offset - 1, end: offset + 1 });
  }

  /** Returns the span without the white space and comments at its ends. */
  codeIn(span: Span): Span {
    const { source } = this.file;
    const startsWithGap = isGap(source[span.start]);
    const start = startsWithGap ? Math.min(this.file.tokenAfter(span.start), span.end) : span.start;
    let { end } = span;
    while (end > start && isGap(source[end - 1])) {
      const last = source[end - 1] === "/" ? this.around({ start: end - 1, end }) : undefined;
      if (last && last.type !== "comment") break;
      end = Math.max(start, last?.start ?? end - 1);
    }
    return { start, end };
  }
}

/** Reports whether a character is white space, or a slash, which may start or end a comment. */
function isGap(character = ""): boolean {
  return character <= " " || character === "/";
}
