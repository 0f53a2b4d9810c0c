// Caches a summary of a package. A transform that read all the other files for each file would take quadratic time.
import { cached } from "../../base/cached.js";
import { firstIndex } from "../../base/text/text.js";
import type { Member, Surveys } from "../../go/packages/folder.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import type { Session } from "../session.js";

/** Calls `summarise` with the unedited files of `file`'s package, and caches the result per package and `key`. */
export function survey<T>(file: SourceFile, session: Session, key: object, summarise: (files: SourceFile[]) => T): T {
  const original = session.fileFor(session.subject.source);
  const { packageName } = file.header;
  const remembered = (surveys: Surveys, make: () => T): T => {
    const byPackage = cached(surveys, key, () => new Map());
    return cached(byPackage, packageName, make) as T;
  };
  const summariseWith = (files: SourceFile[]): T =>
    summarise(files.filter(({ header }) => header.packageName === packageName));

  return remembered(session.surveys, () => {
    if (file.folder === undefined) return summarise([original]);
    const { members, surveys } = session.workspace.folder(file.folder);
    // The text may not be among the folder's files: it may be standard input, or a file that the go command skips.
    const saved = memberAt(members, original.path!);
    if (saved?.file.source !== original.source) {
      const others = members.filter((member) => member !== saved);
      return summariseWith([original, ...others.map((member) => member.file)]);
    }
    return remembered(surveys, () => summariseWith(members.map((member) => member.file)));
  });
}

/** Finds the file with a path by binary search, since a folder's files are sorted by name. */
function memberAt(members: readonly Member[], path: string): Member | undefined {
  const member = members[firstIndex(members, (each) => each.path >= path)];
  return member?.path === path ? member : undefined;
}
