import { sameSpan } from "../../base/text/text.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { History } from "../history.js";
import { applyChecked } from "./check/check.js";
import {
  isKept,
  isQualifierPart,
  merged,
  type Edit,
  type EditRequest,
  type Part,
  type Qualifier,
  type Refusal,
} from "./edit.js";
import { format } from "./format.js";
import { inPlaceOfRemoved } from "./insert.js";
import { RefusedEdits } from "./refusal.js";
import { removalEdits, unwrapped, type Removal } from "./remove.js";
import { withAttachments } from "./replace.js";
import { membersOf } from "./template/words.js";

/** Returns what to write for a package name, like `fmt` in `fmt.X`, in code inserted at `at`. Undefined keeps it. */
export type Renamer = (qualifier: Qualifier, at: SyntaxNode) => string | undefined;

export interface Edited {
  readonly text: string;
  /** True if all the changed text is known to parse: gofmt accepted it, or the transform marked it as formatted. */
  readonly wellFormed: boolean;
  /** The edited text as the syntax check parsed it, for reuse. Undefined if formatting changed the text afterwards. */
  readonly parsed?: SourceFile | undefined;
}

/** The memory that an edit takes with its match and its check, measured in syntax nodes. */
const NODES_PER_EDIT = 7;

/** Collects the edits requested for one file, and then applies, checks and formats them together. */
export class Edits {
  /** Each possible package name in the new code, like `fmt` in `fmt.Println`, with the node that is being edited. */
  readonly qualifiers: { qualifier: Qualifier; at: SyntaxNode }[] = [];
  private readonly requests: EditRequest[] = [];
  private readonly removals = new Map<SyntaxNode, Removal>();
  private readonly refusals: Refusal[] = [];

  constructor(
    readonly file: SourceFile,
    private readonly history: History,
  ) {}

  add(request: EditRequest | Refusal): this {
    if ("reason" in request) this.refusals.push(request);
    else {
      this.requests.push(request);
      for (const qualifier of request.parts.filter(isQualifierPart))
        this.qualifiers.push({ qualifier, at: request.node });
    }
    this.file.checkRoomFor(this.requests.length * NODES_PER_EDIT);
    return this;
  }

  replace(node: SyntaxNode, parts: readonly Part[], layout?: Edit["layout"]): this {
    return this.add({ kind: "replace", node, anchor: node, start: node.start, end: node.end, parts, layout });
  }

  remove(node: SyntaxNode, removal: Removal = { keeps: "nothing" }): this {
    for (const member of membersOf(node)) this.removals.set(unwrapped(member), removal);
    return this;
  }

  get isEmpty(): boolean {
    return this.requests.length + this.removals.size + this.refusals.length === 0;
  }

  isRemoved(node: SyntaxNode): boolean {
    return this.removals.has(node) || node.ancestor((each) => this.removals.has(each)) !== undefined;
  }

  /** Returns the edited text. Refused edits are passed to `onRefusal`, or else thrown as `RefusedEdits`. */
  apply(rename?: Renamer, onRefusal?: (refusal: Refusal) => void): Edited {
    const { file } = this;
    const removals = new Map(this.removals);
    const wanted: Edit[] = [];
    for (const request of this.requests) {
      const removal = request.bare && removals.get(request.node);
      const takesItsPlace = removal !== undefined && !removal.isReplacedByInsertion;
      if (takesItsPlace) removals.set(request.node, { ...removal, isReplacedByInsertion: true });
      const edit = resolved(takesItsPlace ? { ...request, parts: request.bare! } : request, rename);
      if (changesSomething(edit)) wanted.push(edit);
    }
    const all = [...wanted.map(withAttachments), ...removalEdits(removals, file.source), ...this.refusals];
    if (all.length === 0) return { text: file.source, wellFormed: true };

    const edits = all.filter((each): each is Edit => !("reason" in each));
    const checked = applyChecked(file, inPlaceOfRemoved(edits));
    const refusals = [...all.filter((each) => "reason" in each), ...checked.refusals];
    refusals.sort((a, b) => a.edit.node.start - b.edit.node.start);
    if (onRefusal) refusals.forEach(onRefusal);
    else if (refusals.length > 0) throw new RefusedEdits(refusals);

    const { revision, wellFormed } = format(file, checked.file, checked.edits);
    for (const step of [...checked.revisions, revision]) this.history.record(step);
    const parsed = revision.changes.length === 0 ? checked.file : undefined;
    return { text: revision.after, wellFormed, parsed };
  }
}

function resolved(request: EditRequest, rename: Renamer | undefined): Edit {
  const resolve = (qualifier: Qualifier): Part => rename?.(qualifier, request.node) ?? qualifier.otherwise;
  const parts = request.parts.map((part) => (isQualifierPart(part) ? resolve(part) : part));
  return { ...request, parts: merged(parts) };
}

function changesSomething(edit: Edit): boolean {
  const [first] = edit.parts;
  return edit.parts.length > 1 || !isKept(first) || !sameSpan(first, edit);
}
