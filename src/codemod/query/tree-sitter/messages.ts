// What passes between a transform's thread and tree-sitter's.
import type { Span } from "../../../base/text/text.js";

/** With no text, it only checks the query. */
export interface Request {
  readonly query: string;
  readonly text?: GoText;
}

export interface GoText {
  readonly source: string;
  readonly declarations: readonly Span[];
}

export type Answer = Results | QueryFault | { readonly kind: "failure"; readonly message: string };

export interface Results {
  readonly kind: "results";
  readonly matches: readonly RawMatch[];
  /** The declarations that the grammar cannot read, by their index. No capture is from one of these. */
  readonly unread: readonly number[];
  /** The declarations that it may have misread, each as its nodes in source order. */
  readonly doubtful: readonly (readonly RawNode[])[];
}

export interface RawNode extends Span {
  readonly type: string;
  readonly role: string | undefined;
  /** 0 for the declaration. */
  readonly depth: number;
}

export interface QueryFault {
  readonly kind: "bad-query";
  readonly message: string;
  /** Into the query. */
  readonly offset: number;
}

export interface RawMatch {
  readonly pattern: number;
  readonly captures: readonly RawCapture[];
  /** The names of the pattern's captures that can take several nodes. */
  readonly repeated: readonly string[];
}

export interface RawCapture extends Span {
  readonly name: string;
  /** For a keyword or a sign, its text in quotes. */
  readonly type: string;
}

/** The name of the capture that says which node a match is. */
export const MATCH = "match";
