// When an expression needs parentheses in the place it is put.
import type { Token } from "../../go/syntax/scanner.js";
import { parseAlone } from "../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import { isTerm } from "../query/pattern.js";

/** What a place asks of an expression. */
export interface Slot {
  readonly precedence: number;
  /** Between `if`, `for` or `switch` and its brace, where Go reads `T{` as the start of the block. */
  readonly inHeader: boolean;
  /** The character just before, which could fuse with a unary operator, as `-` and `-x` do. */
  readonly after: string;
}

const LEVELS = ["||", "&&", "== != < <= > >=", "+ - | ^", "* / % << >> & &^"];
const BINARY = new Map(LEVELS.flatMap((level, index) => level.split(" ").map((operator) => [operator, index + 1])));
const [UNARY, PRIMARY] = [6, 7];
const UNBRACKETED =
  /^(?:unary_expression|expression_list|\w+_clause|short_var_declaration|(?:expression|assignment)_statement)$/;

/** The place of a node in its tree. */
export function slotOfNode(node: SyntaxNode): Slot | undefined {
  const { parent, role } = node;
  if (!parent?.parent || !isTerm(node)) return undefined;
  let precedence = 0;
  if (parent.type === "binary_expression")
    precedence = BINARY.get(parent.field("operator")!.text)! + Number(role === "right");
  else if (parent.type === "unary_expression") precedence = UNARY;
  else if (leadsPrimary(node)) precedence = PRIMARY;

  let inner = node;
  while (inner.outer && (UNBRACKETED.test(inner.outer.type) || (leadsPrimary(inner) && inner.outer === inner.parent)))
    inner = inner.outer;
  const inHeader = /^(?:if|for|\w+_switch)_statement$/.test(inner.outer?.type ?? "");
  return { precedence, inHeader, after: node.file.source[node.start - 1] ?? "" };
}

/** The place of a placeholder among the tokens of a template that replaces a node. */
export function slotOfToken(tokens: readonly Token[], index: number, replaced: SyntaxNode): Slot {
  const [earlier, before, after] = [tokens[index - 2], tokens[index - 1], tokens[index + 1]];
  const followsOperand =
    earlier !== undefined && (/name|number|string/.test(earlier.kind) || /^[)\]}]$/.test(earlier.text));
  let left = 0;
  if (before && followsOperand) left = (BINARY.get(before.text) ?? -1) + 1;
  else if (before && /^(?:[-+!^*&]|<-)$/.test(before.text)) left = UNARY;
  const right = /^[.([]$/.test(after?.text ?? "") ? PRIMARY : (BINARY.get(after?.text ?? "") ?? 0);
  const touches = before?.end === tokens[index]!.start;
  return {
    precedence: Math.max(left, right),
    inHeader: isInHeader(tokens, index) ?? slotOfNode(replaced)?.inHeader ?? false,
    after: touches ? before.text.at(-1)! : "",
  };
}

export function fitInto(slot: Slot | undefined, text: string): string {
  return slot && needsParentheses(slot, text) ? `(${text})` : text;
}

function needsParentheses({ precedence, inHeader, after }: Slot, text: string): boolean {
  if (/^(?:--|\+\+|&&|&\^|\/\*|<-)/.test(after + text[0]) && after !== "") return true;
  if ((precedence === 0 && !inHeader) || /^[\w.]*$/.test(text)) return false;
  const expression = parseAlone(`var _ = ${text}`)?.children[0]!.field("value")!.children[0];
  if (!expression) return false;
  // A type is ambiguous in a conversion if it starts with one of these.
  if (expression.type.endsWith("_type")) return precedence === PRIMARY && /^(?:\*|<-|func\b)/.test(text);
  return precedenceOf(expression) < precedence || (inHeader && hasBareLiteral(expression));
}

function precedenceOf(expression: SyntaxNode): number {
  if (expression.type === "binary_expression") return BINARY.get(expression.field("operator")!.text)!;
  return expression.type === "unary_expression" ? UNARY : PRIMARY;
}

function hasBareLiteral(expression: SyntaxNode): boolean {
  const pending = [expression];
  for (const node of pending) {
    if (node.type === "composite_literal" && !/^(?:\[|(?:map|struct)\b)/.test(node.text)) return true;
    if (node.type === "binary_expression" || node.type === "unary_expression") pending.push(...node.children);
    else if (node.type.endsWith("_expression") && node.type !== "parenthesized_expression")
      pending.push(node.children[0]!);
  }
  return false;
}

/** Whether a node is what a selector, index, call or conversion applies to. */
function leadsPrimary(node: SyntaxNode): boolean {
  const { type, start } = node.parent!;
  return start === node.start && type.endsWith("_expression") && type !== "binary_expression";
}

/** Nothing if the template does not say, and the place it is put decides. */
function isInHeader(tokens: readonly Token[], index: number): boolean | undefined {
  for (let depth = 0; index-- > 0;) {
    const { text } = tokens[index]!;
    if (/^[)\]}]$/.test(text)) depth++;
    else if (/^[([{]$/.test(text) && (depth-- === 0 || (depth === 0 && text === "{"))) return false;
    else if (depth === 0 && /^(?:if|for|switch)$/.test(text)) return true;
  }
  return undefined;
}
