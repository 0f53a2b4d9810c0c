import { lineEnd, lineEndingAt, startsLine } from "../../base/text.js";
import { codeTokens } from "../../go/syntax/scanner.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import { commentsAbove } from "../query/search.js";
import { newLineAt } from "./layout.js";
import { isKept, type Edit, type Part } from "./parts.js";

export type Side = "before" | "after";

const COMMA_LISTS = /^(?:(?:argument|parameter|type_parameter)_list|literal_value|type_arguments)$/;
const LINE_LISTS = /^(?:source_file|(?:statement|field_declaration|var_spec|import_spec)_list|interface_type)$/;
/** What may follow a node that is the last code on its line. */
export const REST_OF_LINE = /^[ \t]*(?:\/\*(?:(?!\*\/).)*\*\/[ \t]*)*(?:\/\/.*)?$/;

/** The statement, declaration or list element that a node is, or is part of. */
export function elementOf(node: SyntaxNode): SyntaxNode {
  const isElement = ({ type, parent }: SyntaxNode): boolean => {
    if (!parent || type === "comment" || type === "run" || type.endsWith("_case")) return true;
    const isGroup = /^(?:const|type)_declaration$/.test(parent.type) && /^\w+\s*\(/.test(parent.text);
    return isGroup || COMMA_LISTS.test(parent.type) || LINE_LISTS.test(parent.type);
  };
  return isElement(node) ? node : node.ancestor(isElement)!;
}

/** `apart` asks for a blank line between the two, or for none. By default only top-level declarations get one. */
export function insertion(node: SyntaxNode, side: Side, parts: readonly Part[], apart?: boolean): Edit {
  const { source } = node.file;
  const at = (offset: number, ...all: Part[]): Edit => ({
    kind: "insert",
    anchor: node,
    start: offset,
    end: offset,
    parts: all,
    formatted: false,
  });
  if (!node.parent)
    return side === "before"
      ? at(source.search(/[^\uFEFF]|$/), ...parts, newLineAt(source, 0))
      : at(node.end, ...parts, lineEndingAt(source, node.end));

  const isComment = parts.every((part) => !isKept(part) && codeTokens(part).length === 0);
  const inCommaList = node.type !== "comment" && COMMA_LISTS.test(node.parent.type);
  const comma = inCommaList && !isComment ? "," : "";
  apart ??= node.parent.type === "source_file" && node.type !== "comment" && !isComment;
  const newLine = (apart ? lineEndingAt(source, node.start) : "") + newLineAt(source, node.start);
  const separator = isComment ? " " : inCommaList ? ", " : "; ";
  const last = parts.at(-1);
  const endsInComment =
    typeof last === "string" && last.includes("//") && !codeTokens(`${last} x`).at(-1)?.text.endsWith("x");

  if (side === "before") {
    if (!startsLine(source, node.start)) return at(node.start, ...parts, endsInComment ? comma + newLine : separator);
    // Comments above a node are about it, and stay with it.
    const top = isComment || node.type === "comment" ? node : (commentsAbove(node)[0] ?? node);
    return at(top.start, ...parts, comma + newLine);
  }
  const end = lineEnd(source, node.end);
  const rest = source.slice(node.end, end);
  const endsLine = inCommaList
    ? /^\s*,/.test(rest) && REST_OF_LINE.test(rest.replace(",", ""))
    : REST_OF_LINE.test(rest);
  return endsLine ? at(end, newLine, ...parts, comma) : at(node.end, separator, ...parts, endsInComment ? newLine : "");
}
