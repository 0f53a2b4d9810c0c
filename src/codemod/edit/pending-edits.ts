import type { SourceFile } from "../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import { applyAndFormat, type Edited } from "./format.js";
import { isKept, type Edit, type Part } from "./parts.js";
import { slotOfNode } from "./precedence.js";
import { removalEdits, type Removal } from "./removal.js";
import { render } from "./render.js";

/** The pending edits of one text. */
export class Edits {
  private readonly edits: Edit[] = [];
  private readonly removals = new Map<SyntaxNode, Removal>();

  constructor(readonly file: SourceFile) {}

  add(edit: Edit): this {
    this.edits.push(edit);
    return this;
  }

  replace(node: SyntaxNode, parts: readonly Part[], formatted = false): this {
    const { start, end } = node;
    return this.add({ kind: "replace", anchor: node, start, end, parts, formatted, slot: slotOfNode(node) });
  }

  remove(node: SyntaxNode, removal: Removal = { keepComments: false }): this {
    this.removals.set(node, removal);
    return this;
  }

  /** The nodes whose new text matches. */
  anchorsWriting(pattern: RegExp): SyntaxNode[] {
    const writing = this.edits.filter(({ parts }) => parts.some((part) => !isKept(part) && pattern.test(part)));
    return writing.map(({ anchor }) => anchor as SyntaxNode);
  }

  apply(): Edited {
    const edits = [...this.edits, ...removalEdits(this.removals, this.file.source)];
    if (edits.length === 0) return { text: this.file.source, wellFormed: true };
    return applyAndFormat(this.file, render(this.file, edits));
  }
}
