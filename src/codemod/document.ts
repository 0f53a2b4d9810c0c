import type { SourceFile } from "../go/syntax/source-file.js";
import type { Imports } from "./edit/imports/imports.js";
import type { Refusal } from "./edit/edit.js";
import type { Edits } from "./edit/pending.js";
import type { Session } from "./session.js";

/** What the collections from one call of `j(source)` share. */
export interface Document {
  readonly session: Session;
  readonly edits: Edits;
  readonly imports: Imports;
  readonly open: (file: SourceFile) => Document;
}

/** The text with all the edits. One that cannot be made is an error, unless there is a handler for those. */
export function sourceOf({ session, edits, imports }: Document, onRefusal?: (refusal: Refusal) => void): string {
  const { text, wellFormed } = edits.apply(imports.renamer(), onRefusal);
  if (wellFormed) session.vouch(edits.file.source, text);
  return imports.apply(text);
}
