// An array's length may be untyped or of an integer type, and not of a floating-point one even if it is whole.
import { unparen, type SyntaxNode } from "../syntax/syntax-node.js";
import { definitionOf } from "./definitions.js";
import type { Names } from "./names.js";
import { askOperands, isCall, partsOfCall, type Operands } from "./operands.js";
import type { Types } from "./types.js";

/** Whether a constant expression certainly has no floating-point or complex type, in any build. */
export function isIntegral(expression: SyntaxNode, names: Names): boolean {
  const isIntegerType = (types: Types): boolean => types().every((type) => type.kind === "basic" && !type.isFloating);
  // The parts that the expression takes its type from, which grow as they are looked into.
  const sources = new Set([expression]);
  const follow = (node: SyntaxNode, operands: Operands): boolean => {
    if (node.type === "binary_expression" || node.type === "unary_expression") {
      const isShift = /^(?:<<|>>)$/.test(node.field("operator")!.text);
      for (const operand of node.children.slice(0, isShift ? 1 : 2)) sources.add(operand);
      return true;
    }
    if (isCall(node)) {
      const { callee, args } = partsOfCall(node);
      return operands.of(callee).every((operand) => {
        if (operand.mode !== "built-in") return operand.mode === "type" && isIntegerType(operand.types);
        if (!/^(?:len|cap|unsafe\.\w+)$/.test(operand.name)) for (const argument of args) sources.add(argument);
        return true;
      });
    }
    return operands.of(node).every((operand) => {
      if (operand.mode !== "constant") return false;
      if (!operand.origin || node.text.startsWith("C.sizeof_")) return true;
      const { type, value } = definitionOf(operand.origin);
      return type ? isIntegerType(operands.typesOf(type)) : value !== undefined && Boolean(sources.add(value));
    });
  };
  const followAll = (operands: Operands): boolean => {
    for (const node of sources) if (!follow(unparen(node), operands)) return false;
    return true;
  };
  return askOperands(names, followAll) ?? false;
}
