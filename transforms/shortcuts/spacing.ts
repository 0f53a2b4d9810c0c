// A shortcut. For plain arithmetic, gofmt's spacing follows from depth alone: an operator at depth 1 has a space on
// each side, and a deeper one has none. Anything else is left to gofmt itself.
import type { Form, Node } from "stringer-migrate";
import { isInChainOf } from "../assertions/forms/index-text.js";
import { isDifference } from "../assertions/forms/map.js";

/** Names, numbers, calls and empty literals, between whose tokens gofmt puts no space. */
const UNSPACED = /^(?:[\w.()]|\{\})+$/;
const SPACED_KEYWORD = /\b(?:func|chan)\b/;
const NEGATIVE_NUMBER = /^-\d+$/;
const ARITHMETIC = /^(?:[-+*/%|^&]|<<|>>|&\^)$/;
const COMMENT_OR_LINE_END = /\/[/*]|\n/;
/** It bounds the recursion. */
const MAX_LENGTH = 500;

/** Whether gofmt would certainly leave the index as it is in a new assertion's text. */
export function isSpacedRight(assertion: string, index: Node, form: Form): boolean {
  if (index.text.length > MAX_LENGTH || COMMENT_OR_LINE_END.test(index.text)) return false;
  const wanted = form === "array" ? asLength(index) : asKey(index);
  return wanted !== undefined && assertion.includes(wanted);
}

function asLength(index: Node): string | undefined {
  return joined("[", spelt(index, 1), "]");
}

function asKey(index: Node): string | undefined {
  if (!isDifference(index)) return joined("{", spelt(index, 2), " == 0:");
  return joined("{", spelt(index.field("left"), 2), " == ", spelt(index.field("right"), 2), ":");
}

function spelt(node: Node, depth: number): string | undefined {
  const { text } = node;
  if (UNSPACED.test(text)) return SPACED_KEYWORD.test(text) ? undefined : text;
  if (NEGATIVE_NUMBER.test(text) || node.is("rune_literal", "interpreted_string_literal")) return text;
  if (node.is("parenthesized_expression")) return joined("(", spelt(node.children[0]!, Math.max(1, depth - 1)), ")");
  if (node.is("call_expression")) return speltCall(node, depth);
  return node.is("binary_expression") ? speltOperation(node, depth) : undefined;
}

function speltCall(call: Node<"call_expression">, depth: number): string | undefined {
  const callee = call.field("function");
  const [argument, another] = call.field("arguments").children;
  if (!argument || another || !/^[\w.]+$/.test(callee.text)) return undefined;
  return joined(callee.text, "(", spelt(argument, depth), ")");
}

function speltOperation(operation: Node<"binary_expression">, depth: number): string | undefined {
  const { text: operator } = operation.field("operator");
  if (!ARITHMETIC.test(operator)) return undefined;
  const left = operation.field("left");
  const leftText = spelt(left, isInChainOf(operation, left) ? depth : depth + 1);
  const rightText = spelt(operation.field("right"), depth + 1);
  return joined(leftText, depth === 1 ? ` ${operator} ` : operator, rightText);
}

function joined(...texts: (string | undefined)[]): string | undefined {
  return texts.includes(undefined) ? undefined : texts.join("");
}
