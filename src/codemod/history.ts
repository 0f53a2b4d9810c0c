// Records each text that transforms make of a file, so that a position in any of them can be traced to the original.
import { memoized } from "../base/cached.js";
import { RevisionMap, type Revision } from "../base/text/revision.js";
import { splicesBetween } from "../base/text/splices.js";

/** One change of a file's text. `changes` is missing if a script returned a string and used no edit methods. */
export type HistoryEntry = Omit<Revision, "changes"> & Partial<Revision>;

export class History {
  private readonly steps = new Map<string, HistoryEntry>();
  private readonly mapOf = memoized(mapOf);
  /** The file's rewrites in order, including any that undo an earlier one. Those with no list of edits are omitted. */
  private readonly revisions: Revision[] = [];
  private latest: string;

  constructor(
    private readonly original: string,
    earlier: readonly HistoryEntry[] = [],
  ) {
    this.latest = original;
    for (const step of earlier) this.record(step);
  }

  record(step: HistoryEntry): void {
    if (step.changes && step.before !== step.after) this.revisions.push({ ...step, changes: step.changes });
    if (!this.knows(step.before)) return;
    if (!this.knows(step.after)) this.steps.set(step.after, step);
    this.latest = step.after;
  }

  /** Records the file's next version when its edits are unknown. A diff works them out later, if they are needed. */
  recordText(text: string): void {
    this.record({ before: this.latest, after: text });
  }

  /** Returns the successive changes that turned the original file into `text`, first to last. */
  stepsTo(text: string): HistoryEntry[] {
    const steps: HistoryEntry[] = [];
    for (let step = this.steps.get(text); step; step = this.steps.get(step.before)) steps.push(step);
    return steps.reverse();
  }

  /** Returns the recorded changes that turn the text `before` into `after`, in order. A diff fills in any gap. */
  revisionsBetween(before: string, after: string): Revision[] {
    const found: Revision[] = [];
    let text = after;
    for (const revision of this.revisions.toReversed()) {
      if (text === before) break;
      if (revision.after !== text) continue;
      found.push(revision);
      text = revision.before;
    }
    if (text !== before) found.push({ before, after: text, changes: splicesBetween(before, text) });
    return found.reverse();
  }

  /** Maps an offset in `text`, an edited version of the file, back to an offset in the original. */
  originOf(text: string, offset: number): number {
    let origin = offset;
    for (const step of this.stepsTo(text).reverse()) origin = this.mapOf(step).originOf(origin);
    return origin;
  }

  private knows(text: string): boolean {
    return text === this.original || this.steps.has(text);
  }
}

function mapOf({ before, after, changes = splicesBetween(before, after) }: HistoryEntry): RevisionMap {
  return new RevisionMap({ before, after, changes });
}
