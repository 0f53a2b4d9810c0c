import type { SourceFile } from "../go/syntax/source-file.js";
import type { Imports } from "./edit/imports/imports.js";
import type { Refusal } from "./edit/edit.js";
import type { Edits } from "./edit/pending.js";
import type { Session } from "./session.js";

/** The state that all collections from one call of `j(source)` share: one text and its pending edits. */
export interface Document {
  readonly session: Session;
  readonly edits: Edits;
  readonly imports: Imports;
  readonly open: (file: SourceFile) => Document;
}

/** Returns the document's text with its edits applied. An impossible edit throws, unless `onRefusal` is given. */
export function sourceOf({ session, edits, imports }: Document, onRefusal?: (refusal: Refusal) => void): string {
  const { text, wellFormed, parsed } = edits.apply(imports.renamer(), onRefusal);
  if (wellFormed) session.markWellFormed(edits.file.source, text);
  return imports.apply(text, parsed);
}
