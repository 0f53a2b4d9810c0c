// `x, y int` is `x int, y int` to Go. A pattern that fits only the long spelling has no text to edit, but the user
// must hear of the place. So the file is also searched with its shared types written out.
import MagicString from "magic-string";
import { firstIndex } from "../../base/text.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { Match } from "../query/match.js";
import { sharesType } from "../query/matching/attempt.js";
import { search } from "../query/search.js";
import type { Session } from "../session.js";
import type { Finder } from "./find.js";

export interface NearMatch {
  /** In the text with the types written out. */
  readonly match: Match;
  /** Where it starts in the file. */
  readonly offset: number;
}

/** Text added at an offset of the file, with where it ends in the result. */
interface Addition {
  readonly offset: number;
  readonly end: number;
}

/** The matches that a file would have besides `candidates`, if no names in it shared a type. */
export function nearMatchesIn(
  file: SourceFile,
  candidates: readonly Match[],
  finder: Finder,
  session: Session,
): NearMatch[] {
  const groups: SyntaxNode[] = [];
  search(file.root, { texts: [","] }, session, (node) => sharesType(node) && groups.push(node));
  if (groups.length === 0) return [];

  const { text, additions } = writtenOut(file, groups);
  const originalOf = (offset: number): number => {
    const last = additions[firstIndex(additions, ({ end }) => end > offset) - 1];
    return last ? last.offset + offset - last.end : offset;
  };
  const known = new Set(candidates.map(({ node }) => node.start));
  const others = finder
    .candidatesIn(new SourceFile(text, file.path))
    .filter(({ node }) => !known.has(originalOf(node.start)));
  return finder.narrow(others).map((match) => ({ match, offset: originalOf(match.node.start) }));
}

function writtenOut(file: SourceFile, groups: readonly SyntaxNode[]): { text: string; additions: Addition[] } {
  const result = new MagicString(file.source);
  const additions: Addition[] = [];
  let added = 0;
  for (const group of groups) {
    const names = group.fields("name");
    const type = ` ${file.source.slice(group.field("type")!.start, group.end)}`;
    for (const { end } of names.slice(0, -1)) {
      result.appendLeft(end, type);
      added += type.length;
      additions.push({ offset: end, end: end + added });
      const comma = file.tokenAfter(end);
      if (group.type === "field_declaration") result.update(comma, comma + 1, ";");
    }
  }
  return { text: result.toString(), additions };
}
