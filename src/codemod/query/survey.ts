// A transform that looks at every other file of the package, for each file, takes time with the square of their number.
import { cached } from "../../base/cached.js";
import { firstIndex } from "../../base/text/text.js";
import type { Member, Surveys } from "../../go/packages/folder.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import type { Session } from "../session.js";

/** What `summarise` makes of the files of a file's package as they were before the run. It is kept under `key`. */
export function survey<T>(file: SourceFile, session: Session, key: object, summarise: (files: SourceFile[]) => T): T {
  const subject = session.fileFor(session.subject.source);
  const { packageName } = file.header;
  const remembered = (surveys: Surveys, make: () => T): T => {
    const byPackage = cached(surveys, key, () => new Map());
    return cached(byPackage, packageName, make) as T;
  };
  const summariseWith = (files: SourceFile[]): T =>
    summarise(files.filter(({ header }) => header.packageName === packageName));

  return remembered(session.surveys, () => {
    if (file.folder === undefined) return summarise([subject]);
    const { members, surveys } = session.workspace.folder(file.folder);
    // Standard input is not on disk, and nor is a file that the go command would pass over.
    const saved = memberAt(members, subject.path!);
    if (saved?.file.source !== subject.source) {
      const others = members.filter((member) => member !== saved);
      return summariseWith([subject, ...others.map((member) => member.file)]);
    }
    return remembered(surveys, () => summariseWith(members.map((member) => member.file)));
  });
}

/** A folder's files are in the order of their names. */
function memberAt(members: readonly Member[], path: string): Member | undefined {
  const member = members[firstIndex(members, (each) => each.path >= path)];
  return member?.path === path ? member : undefined;
}
