import { sameSpan } from "../../base/text.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import { applyAndFormat, type Edited } from "./format.js";
import { mend, type Mended } from "./check/check.js";
import {
  isKept,
  isQualifier,
  merged,
  type Edit,
  type EditRequest,
  type Part,
  type Qualifier,
  type Refusal,
} from "./edit.js";
import { RefusedEdits } from "./refusal.js";
import { removalEdits, type Removal } from "./remove.js";
import { withAttachments } from "./replace.js";
import { membersOf } from "./template/words.js";

/** The text for a name before a dot in new code, if it is a package that must be called something else there. */
export type Renamer = (qualifier: Qualifier, at: SyntaxNode) => string | undefined;

/** The pending edits of one text. */
export class Edits {
  private readonly requests: EditRequest[] = [];
  private readonly removals = new Map<SyntaxNode, Removal>();
  private readonly refusals: Refusal[] = [];

  constructor(readonly file: SourceFile) {}

  add(request: EditRequest | Refusal): this {
    if ("reason" in request) this.refusals.push(request);
    else this.requests.push(request);
    return this;
  }

  replace(node: SyntaxNode, parts: readonly Part[], layout?: Edit["layout"]): this {
    return this.add({ kind: "replace", node, anchor: node, start: node.start, end: node.end, parts, layout });
  }

  remove(node: SyntaxNode, removal: Removal = { keepComments: false }): this {
    for (const member of membersOf(node)) this.removals.set(member, removal);
    return this;
  }

  /** Whether a node, or something that holds it, is being removed. */
  isRemoved(node: SyntaxNode): boolean {
    return this.removals.has(node) || node.ancestor((each) => this.removals.has(each)) !== undefined;
  }

  /** The names before a dot in new code, each with the node that its edit is about. */
  qualifiers(): { qualifier: Qualifier; at: SyntaxNode }[] {
    return this.requests.flatMap(({ parts, node }) =>
      parts.filter(isQualifier).map((qualifier) => ({ qualifier, at: node })),
    );
  }

  /** An edit that cannot be made is an error, unless there is a handler for those. */
  apply(rename?: Renamer, onRefusal?: (refusal: Refusal) => void): Edited & Pick<Mended, "parsed"> {
    const { source } = this.file;
    const resolved = this.requests.map((request): Edit => {
      const parts = request.parts.map((part) =>
        isQualifier(part) ? (rename?.(part, request.node) ?? part.otherwise) : part,
      );
      return { ...request, parts: merged(parts) };
    });
    const changesNothing = (edit: Edit): boolean =>
      edit.parts.length === 1 && isKept(edit.parts[0]) && sameSpan(edit.parts[0], edit);
    const all = [
      ...resolved.filter((edit) => !changesNothing(edit)).map(withAttachments),
      ...removalEdits(this.removals, source),
      ...this.refusals,
    ];
    const edits = all.filter((each): each is Edit => !("reason" in each));
    const mended = mend(this.file, edits);
    const refusals = [...all.filter((each) => "reason" in each), ...mended.refusals].sort(
      (a, b) => a.edit.node.start - b.edit.node.start,
    );
    if (onRefusal) refusals.forEach(onRefusal);
    else if (refusals.length > 0) throw new RefusedEdits(refusals);
    const splices = mended.splices.filter(({ start, end, text }) => text !== source.slice(start, end));
    const edited = splices.length > 0 ? applyAndFormat(this.file, splices) : { text: source, wellFormed: true };
    return { ...edited, parsed: mended.parsed?.source === edited.text ? mended.parsed : undefined };
  }
}
