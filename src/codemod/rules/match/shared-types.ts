// Expands `x, y int` to `x int, y int`, which means the same to Go, so that a pattern can match each name with its
// type. Matches in the expanded text are then mapped back to the file.
import MagicString from "magic-string";
import { firstIndex, sameSpan } from "../../../base/text/text.js";
import { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { Match } from "../../query/match.js";
import { sharesType } from "../../query/matching/attempt.js";
import { RunWithin } from "../../query/sequences.js";
import { search } from "../../query/search.js";
import type { Session } from "../../session.js";

export const SHARED_TYPE = "it has names that share a type, as in x, y int; give each its own, and run again";

/** The `int` added to turn `x, y int` into `x int, y int`. `offset` is in the old text, and `end` in the new. */
interface InsertedType {
  readonly offset: number;
  readonly end: number;
}

/** Returns the file with each `x, y int` expanded to `x int, y int`, or undefined if there is nothing to expand. */
export function expandSharedTypes(file: SourceFile, session: Session): ExpandedFile | undefined {
  const groups: SyntaxNode[] = [];
  search(file.root, { texts: [","] }, session, (node) => sharesType(node) && groups.push(node));
  return groups.length > 0 ? new ExpandedFile(file, groups) : undefined;
}

export class ExpandedFile {
  /** A copy of the file in which each parameter and field has its own type: `x int, y int` for `x, y int`. */
  readonly file: SourceFile;
  private readonly insertions: InsertedType[] = [];

  constructor(
    readonly original: SourceFile,
    groups: readonly SyntaxNode[],
  ) {
    const result = new MagicString(original.source);
    let added = 0;
    for (const group of groups) {
      const names = group.fields("name");
      const type = ` ${original.source.slice(group.field("type")!.start, group.end)}`;
      for (const { end } of names.slice(0, -1)) {
        result.appendLeft(end, type);
        added += type.length;
        this.insertions.push({ offset: end, end: end + added });
        const comma = original.tokenAfter(end);
        if (group.type === "field_declaration") result.update(comma, comma + 1, ";");
      }
    }
    this.file = new SourceFile(result.toString(), original.path);
  }

  /** Maps an offset in the copy with `x int, y int` to the original `x, y int`. An added type maps to its place. */
  originalOffset(offset: number): number {
    const index = firstIndex(this.insertions, ({ end }) => end > offset);
    const last = this.insertions[index - 1];
    const shifted = last ? last.offset + offset - last.end : offset;
    return Math.min(shifted, this.insertions[index]?.offset ?? Infinity);
  }

  /** Drops the `matches`, found after expanding `x, y int` to `x int, y int`, that were `known` without expanding. */
  withoutKnown(known: readonly Match[], matches: readonly Match[]): Match[] {
    const starts = new Set(known.map(({ node }) => node.start));
    return matches.filter(({ node }) => !starts.has(this.originalOffset(node.start)));
  }

  /**
   * Maps a match in the copy that spells `x, y int` as `x int, y int` to the real file, or returns undefined. A capture
   * with no counterpart there stays a node of the copy.
   */
  originalMatch(match: Match): Match | undefined {
    const node = this.originalNode(match.node);
    const captures = Object.entries(match.captures).map(([name, each]) => [name, this.originalNode(each) ?? each]);
    return node && { node, captures: Object.fromEntries(captures) as Match["captures"] };
  }

  private originalNode(node: SyntaxNode): SyntaxNode | undefined {
    const span = { start: this.originalOffset(node.start), end: this.originalOffset(node.end) };
    if (node.type === "run") {
      const parent = this.originalNode(node.parent!);
      const ends = [node.children[0], node.children.at(-1)];
      const isWhole = ends.every((each) => !each || this.originalNode(each));
      return parent && isWhole ? new RunWithin(parent, span) : undefined;
    }
    let found: SyntaxNode | undefined = this.original.root;
    while (found && !(found.type === node.type && sameSpan(found, span))) found = found.partAt(span.start);
    return found;
  }
}
