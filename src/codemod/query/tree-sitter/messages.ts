// The messages between a transform's thread and tree-sitter's.
import type { Span } from "../../../base/text/text.js";

/** A request to run a query on a Go file, or only to validate the query if `text` is missing. */
export interface QueryRequest {
  readonly query: string;
  readonly text?: GoText;
}

export interface GoText {
  readonly source: string;
  readonly declarations: readonly Span[];
}

export type QueryResponse = Results | InvalidQuery | { readonly kind: "failure"; readonly message: string };

export interface Results {
  readonly kind: "results";
  readonly matches: readonly RawMatch[];
  /** The indexes of the declarations that tree-sitter cannot parse. No capture comes from these. */
  readonly unread: readonly number[];
  /** The declarations that tree-sitter may have misparsed, as it can `f[T](x)`, each as its nodes in source order. */
  readonly ambiguous: readonly (readonly RawNode[])[];
}

export interface RawNode extends Span {
  readonly type: string;
  readonly role: string | undefined;
  /** The node's depth below its top-level declaration, which has depth 0. */
  readonly depth: number;
}

export interface InvalidQuery {
  readonly kind: "bad-query";
  readonly message: string;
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
  /** The captured node's type, or for a keyword or punctuation its text in quotes. */
  readonly type: string;
}

/** The name of the capture, `@match`, that marks the node which a query finds. */
export const MATCH = "match";
