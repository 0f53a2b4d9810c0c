import type { Span } from "../../base/text/text.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";

/** A span of the original that an edit keeps. Other edits may still apply inside it. */
export interface Kept extends Span {
  readonly kind: "kept";
  /** The nodes in the span that the transform asked to keep. Each must still parse as one node in its new place. */
  readonly nodes: readonly SyntaxNode[];
}

/** A comment that moves to the end of its line, because it would comment out code where it is written. */
export interface Floating {
  readonly kind: "floating";
  readonly text: string;
}

/** A name before a dot in new code, such as `fmt` in `fmt.Println`. It may need renaming to match an import. */
export interface Qualifier {
  readonly kind: "qualifier";
  readonly name: string;
  readonly member: string;
  /** What to write if the name, such as the `fmt` of `fmt.Println`, need not be changed to match an import. */
  readonly otherwise: string | Kept;
}

export type Part = string | Kept | Floating;
export type RequestedPart = Part | Qualifier;

/** A change to a file: the span, in the original's offsets, is replaced by `parts`. */
export interface Edit<P = Part> extends Span {
  readonly kind: "replace" | "insert" | "remove";
  /** The node that is replaced or removed, or beside which text is inserted. */
  readonly node: SyntaxNode;
  /** The edit's span without surrounding space and separators, used to tell whether two edits nest or conflict. */
  readonly anchor: Span;
  readonly parts: readonly P[];
  /** "final" skips the syntax check and gofmt. "kept" skips gofmt alone, if the old code was not formatted. */
  readonly layout?: "final" | "kept" | undefined;
  /** True if the insertion is dropped when the same text is already inserted at the same offset. */
  readonly isOnce?: boolean;
  /** The inserted code without its joining comma or semicolon, for use if the node beside it is removed. */
  readonly bare?: readonly RequestedPart[] | undefined;
}

/** An edit whose package qualifiers have not yet been resolved to import names. */
export type EditRequest = Edit<RequestedPart>;

export interface Refusal {
  readonly edit: Edit;
  /** Why the edit cannot be made, followed by a semicolon and advice. */
  readonly reason: string;
}

export function keep({ start, end }: Span, nodes: readonly SyntaxNode[] = []): Kept {
  return { kind: "kept", start, end, nodes };
}

export function isKept(part: RequestedPart | undefined): part is Kept {
  return typeof part === "object" && part.kind === "kept";
}

export function isQualifierPart(part: RequestedPart): part is Qualifier {
  return typeof part === "object" && part.kind === "qualifier";
}

export function isInString({ type }: SyntaxNode): boolean {
  return type.endsWith("_content") || type === "escape_sequence";
}

/** Returns the text of one piece of a replacement, ignoring nested edits. A comment that moves elsewhere gives "". */
export function textOf(part: RequestedPart, source: string): string {
  if (typeof part === "string") return part;
  return part.kind === "kept" ? source.slice(part.start, part.end) : part.kind === "qualifier" ? part.name : "";
}

export function textOfAll(parts: readonly RequestedPart[], source: string): string {
  return parts.map((part) => textOf(part, source)).join("");
}

/** Returns the trimmed text that an edit writes, without the edits nested in it. */
export function newTextOf({ parts, node }: Edit): string {
  return textOfAll(parts, node.file.source).trim();
}

/** Drops a replacement's empty pieces and joins adjacent ones, so a nested edit can span several copied tokens. */
export function merged(parts: readonly Part[]): Part[] {
  const result: Part[] = [];
  for (const part of parts) {
    if (part === "" || (isKept(part) && part.start === part.end)) continue;
    const last = result.at(-1);
    if (typeof part === "string" && typeof last === "string") result[result.length - 1] = last + part;
    else if (isKept(part) && isKept(last) && last.end === part.start)
      result[result.length - 1] = keep({ start: last.start, end: part.end }, last.nodes.concat(part.nodes));
    else result.push(part);
  }
  return result;
}
