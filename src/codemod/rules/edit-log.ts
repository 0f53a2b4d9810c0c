// Records which matches the rules edit in one file, so that a compile error can be traced to an edit, and the file
// planned again without that edit.
import type { Span } from "../../base/text/text.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { History } from "../history.js";
import type { Match } from "../query/match.js";

/** A rule's edit of one match, whose span is in the file as it was before the run. A worker thread can send it. */
export interface RuleEdit extends Span {
  /** The rule's index among the run's transforms and rules. */
  readonly rule: number;
  /** Identifies the edit within its file. It stays the same when the run is repeated with other edits skipped. */
  readonly key: string;
  readonly isSkipped: boolean;
}

export class EditLog {
  readonly edits: RuleEdit[] = [];
  private readonly skipped: ReadonlySet<string>;
  private readonly pending = new Map<SyntaxNode, RuleEdit>();

  /** `skipped` lists the keys of the edits to leave out, because they are suspected of causing compile errors. */
  constructor(
    private readonly history: History,
    skipped: readonly string[],
  ) {
    this.skipped = new Set(skipped);
  }

  /** Filters out the matches whose edits are listed to be skipped, and logs those edits as skipped. */
  withoutSkipped(rule: number, matches: readonly Match[]): Match[] {
    // An earlier rule's nodes would keep that version's trees in memory.
    this.pending.clear();
    const counts = new Map<string, number>();
    return matches.filter(({ node }) => {
      const ends = [node.start, node.end - 1].map((offset) => this.history.originOf(node.file.source, offset));
      const span = { start: Math.min(...ends), end: Math.max(...ends) + 1 };
      // Matches in code that an earlier rule wrote can have the same origin, so they are numbered.
      const origin = `${rule}:${span.start}:${span.end}`;
      counts.set(origin, (counts.get(origin) ?? 0) + 1);
      const key = `${origin}:${counts.get(origin)}`;
      const edit = { ...span, rule, key, isSkipped: this.skipped.has(key) };
      if (edit.isSkipped) this.edits.push(edit);
      else this.pending.set(node, edit);
      return !edit.isSkipped;
    });
  }

  /** Records that a rule's edit of `node` was made. Its match must first have passed through `withoutSkipped`. */
  recordMade(node: SyntaxNode): void {
    this.edits.push(this.pending.get(node)!);
  }
}
