// `x, y int` is `x int, y int` to Go. So a file is also searched with its shared types written out, and what is found
// there is traced back to the file.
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

/** Text added at an offset of the file, with where it ends in the result. */
interface InsertedType {
  readonly offset: number;
  readonly end: number;
}

/** Nothing if no names in the file share a type. */
export function expandSharedTypes(file: SourceFile, session: Session): ExpandedFile | undefined {
  const groups: SyntaxNode[] = [];
  search(file.root, { texts: [","] }, session, (node) => sharesType(node) && groups.push(node));
  return groups.length > 0 ? new ExpandedFile(file, groups) : undefined;
}

export class ExpandedFile {
  /** The text with a type for each name. */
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

  /** An offset in added text is that of the addition. */
  originalOffset(offset: number): number {
    const index = firstIndex(this.insertions, ({ end }) => end > offset);
    const last = this.insertions[index - 1];
    const shifted = last ? last.offset + offset - last.end : offset;
    return Math.min(shifted, this.insertions[index]?.offset ?? Infinity);
  }

  /** Those of its matches that start where none of the original's does. */
  withoutKnown(known: readonly Match[], matches: readonly Match[]): Match[] {
    const starts = new Set(known.map(({ node }) => node.start));
    return matches.filter(({ node }) => !starts.has(this.originalOffset(node.start)));
  }

  /** The match in the original. A capture that has no text of its own there stays a node of this text. */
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
