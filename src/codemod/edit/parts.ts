import type { Span } from "../../base/text.js";
import type { Slot } from "./precedence.js";

/** Original text that an edit keeps, with any edits inside it. */
export interface Kept extends Span {
  readonly slot?: Slot | undefined;
}

export type Part = string | Kept;

/** The span is the text that goes, in the original's offsets. */
export interface Edit extends Span {
  readonly kind: "replace" | "insert" | "remove";
  /** The node that the edit is about. Edits nest or clash as their anchors do, whatever space they take around them. */
  readonly anchor: Span;
  readonly parts: readonly Part[];
  readonly slot?: Slot | undefined;
  readonly formatted: boolean;
}

/** An edit with its final text. */
export interface Splice extends Span {
  readonly text: string;
  readonly formatted: boolean;
}

export function isKept(part: Part): part is Kept {
  return typeof part !== "string";
}
