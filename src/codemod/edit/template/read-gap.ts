// Reads a gap, the text between two words of the original: a separator, line breaks and comments.
import type { Span } from "../../../base/text/text.js";
import { tokenize } from "../../../go/syntax/scanner.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { isAmongStatements } from "./statements.js";

/** What a space between tokens is next to: an opening bracket, a closing one, both, a `,`, a `;`, or none of these. */
export type GapKind = "open" | "close" | "empty" | "," | ";" | "inner";

export interface GapComment {
  readonly span: Span;
  readonly text: string;
  readonly isOnOwnLine: boolean;
  /** True if the comment was before, between or after statements. */
  readonly isOfStatement?: boolean;
}

/** The white space, `,` or `;`, and comments between two adjacent tokens of the original source. */
export interface Gap extends Span {
  readonly kind: GapKind;
  readonly isBroken: boolean;
  readonly hasComma: boolean;
  readonly isAmongStatements: boolean;
  /** The comments between two tokens that belong to the token before. `leading` has those of the token after. */
  readonly trailing: readonly GapComment[];
  readonly leading: readonly GapComment[];
}

export function kindOfGap(left: string, separator: string, right: string): GapKind {
  const opens = /^[([{]$/.test(left);
  const closes = /^[)\]}]$/.test(right);
  if (opens || closes) return opens && closes ? "empty" : opens ? "open" : "close";
  if (separator === "" && (right === "case" || right === "default")) return ";";
  return separator === "," || separator === ";" ? separator : "inner";
}

export function readGap(matched: SyntaxNode, span: Span, left: string, separator: string, right: string): Gap {
  const { source } = matched.file;
  const tokens = tokenize(source, span);
  const isBroken = source.slice(span.start, span.end).includes("\n");
  // A clause's statements follow its colon as a block's follow its brace.
  const kind =
    left === ":" && isBroken && separator === "" && !/^(?:\}|case|default)$/.test(right)
      ? "open"
      : kindOfGap(left, separator, right);
  const isOfStatement = isBroken && kind !== "," && kind !== "inner" && isAmongStatements(span, matched);
  const mark = tokens.find((token) => token.kind !== "comment");
  const comments = tokens
    .filter((token) => token.kind === "comment")
    .map((token) => ({
      span: token,
      text: token.text,
      isOnOwnLine: source.slice(span.start, token.start).includes("\n"),
      isOfStatement,
    }));
  const isLeading = ({ span: { start }, text, isOnOwnLine }: GapComment): boolean => {
    if (kind === "close" || kind === "empty") return false;
    // gofmt moves a label such as `/* retry= */` in front of the comma that it followed.
    if (/[=:]\s*\*\/$/.test(text) && !isBroken) return true;
    return isBroken ? isOnOwnLine : kind === "open" || (mark !== undefined && mark.start < start);
  };
  const trailing = comments.filter((each) => !isLeading(each));
  const leading = comments.filter(isLeading);
  const hasComma = mark?.text === ",";
  const { start, end } = span;
  return { start, end, kind, isBroken, hasComma, isAmongStatements: isOfStatement, trailing, leading };
}
