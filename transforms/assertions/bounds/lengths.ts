// Recognises an assertion that two lengths are equal, made by giving an array a declared type:
//
// var _ [16]byte = [size]byte{}    var _ *[0]int = new([a - b]int)
import type { Node } from "stringer-migrate";
import { declaredType, valuesOf } from "../sites.js";
import { negatedOperand, normalizedText, type Blank } from "./bounds.js";

export interface EquatedArrays {
  readonly declared: Node<"array_type">;
  readonly assigned: Node<"array_type">;
}

/** Returns the array types on the two sides of a `var _ T = value`, if their lengths are written differently. */
export function arraysEquatedBy(statement: Blank): EquatedArrays | undefined {
  const declared = arrayTypeIn(declaredType(statement));
  const assigned = declared && arrayTypeIn(valuesOf(statement)[0]);
  if (!declared || !assigned) return undefined;
  const isSame = normalizedText(declared.field("length")) === normalizedText(assigned.field("length"));
  return isSame ? undefined : { declared, assigned };
}

/** Returns the array type that a type or a value is written with, through any parentheses and pointers. */
function arrayTypeIn(node: Node | undefined): Node<"array_type"> | undefined {
  if (!node || node.is("array_type")) return node as Node<"array_type"> | undefined;
  if (node.is("parenthesized_expression", "parenthesized_type", "pointer_type")) return arrayTypeIn(node.children[0]);
  if (node.is("composite_literal", "type_conversion_expression")) return arrayTypeIn(node.field("type"));
  if (!node.is("call_expression")) return arrayTypeIn(negatedOperand(node, "&") ?? negatedOperand(node, "*"));
  const callee = node.field("function");
  return arrayTypeIn(callee.text === "new" ? node.field("arguments").children[0] : callee);
}
