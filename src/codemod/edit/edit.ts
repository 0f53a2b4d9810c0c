import type { Span } from "../../base/text/text.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";

/** Original text that an edit keeps, with any edits inside it. */
export interface Kept extends Span {
  readonly kind: "kept";
  /** The nodes in it that the script named, each of which must still be a node in its new place. */
  readonly nodes: readonly SyntaxNode[];
}

/** A line comment that cannot stand where it is written, and goes to the end of that line. */
export interface Floating {
  readonly kind: "floating";
  readonly text: string;
}

/** A name before a dot, which may be a package that the script imports. */
export interface Qualifier {
  readonly kind: "qualifier";
  readonly name: string;
  readonly member: string;
  /** What it is if it is no such package. */
  readonly otherwise: string | Kept;
}

export type Part = string | Kept | Floating;

/** The span is the text that goes, in the original's offsets. */
export interface Edit<P = Part> extends Span {
  readonly kind: "replace" | "insert" | "remove";
  /** The node that the edit is about. */
  readonly node: SyntaxNode;
  /** Edits nest or clash as their anchors do, whatever space they take around them. */
  readonly anchor: Span;
  readonly parts: readonly P[];
  /** `final` text is neither checked nor formatted, and `kept` layout is formatted only where it was before. */
  readonly layout?: "final" | "kept" | undefined;
  /** An insertion that each spec of a group may ask for, and that is made once. */
  readonly isOnce?: boolean;
  /** For an insertion within a line, the parts without their separator. */
  readonly bare?: readonly (Part | Qualifier)[] | undefined;
}

/** An edit before the names of packages in it are settled. */
export type EditRequest = Edit<Part | Qualifier>;

/** An edit that cannot be made. */
export interface Refusal {
  readonly edit: Edit;
  /** The cause, and after a semicolon the way forward. */
  readonly reason: string;
}

export function keep({ start, end }: Span, nodes: readonly SyntaxNode[] = []): Kept {
  return { kind: "kept", start, end, nodes };
}

export function isKept(part: Part | Qualifier | undefined): part is Kept {
  return typeof part === "object" && part.kind === "kept";
}

export function isQualifierPart(part: Part | Qualifier): part is Qualifier {
  return typeof part === "object" && part.kind === "qualifier";
}

/** Text in place of such a node is no code. */
export function isInString({ type }: SyntaxNode): boolean {
  return type.endsWith("_content") || type === "escape_sequence";
}

/** A part's text in its place, with no inner edits. */
export function textOf(part: Part | Qualifier, source: string): string {
  if (typeof part === "string") return part;
  return part.kind === "kept" ? source.slice(part.start, part.end) : part.kind === "qualifier" ? part.name : "";
}

export function textOfAll(parts: readonly (Part | Qualifier)[], source: string): string {
  return parts.map((part) => textOf(part, source)).join("");
}

/** What an edit writes, with no inner edits. */
export function newTextOf({ parts, node }: Edit): string {
  return textOfAll(parts, node.file.source).trim();
}

/** Joins what is adjacent, so that an inner edit can span several kept tokens. */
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
