// Tells whether a constant expression is an integer, from the operands that give it its type.
import { unparen, type SyntaxNode } from "../../syntax/syntax-node.js";
import { definitionOf } from "./definitions.js";
import type { Names } from "../names/names.js";
import { askOperands, COMPARISON, isCall, partsOfCall, type Operands } from "../types/operands.js";
import { isIntegerType, type Types } from "../types/types.js";

/** A class of constant. `floating` has a float or complex type; `other` is a string, bool or untyped fraction. */
type ConstantKind = "integer" | "floating" | "other" | "unknown";

/**
 * Reports whether a constant certainly has no floating-point or complex type, in any build. An array's length may be
 * untyped or have an integer type, but `float64(2)` is not a valid length.
 */
export function isIntegral(expression: SyntaxNode, names: Names): boolean {
  const kinds = kindsIn(expression, names);
  return !kinds.has("floating") && !kinds.has("unknown");
}

/** Reports whether a constant is an integer in every build. Returns undefined if a name in it cannot be resolved. */
export function isInteger(expression: SyntaxNode, names: Names): boolean | undefined {
  const kinds = kindsIn(expression, names);
  if (kinds.has("floating") || kinds.has("other")) return false;
  return kinds.has("unknown") ? undefined : true;
}

function kindsIn(expression: SyntaxNode, names: Names): ReadonlySet<ConstantKind> {
  const followAll = (operands: Operands): Set<ConstantKind> => {
    const kinds = new Set<ConstantKind>();
    // The set grows while it is walked.
    const sources = new Set([expression]);
    for (const node of sources) {
      for (const found of sourcesOf(unparen(node), operands)) {
        if (typeof found === "string") kinds.add(found);
        else sources.add(found);
      }
    }
    return kinds;
  };
  return askOperands(names, followAll) ?? new Set(["unknown"]);
}

/**
 * Returns whether a constant is an integer, floating or other, or else the subexpressions that decide this. A name may
 * give several answers, since each build may declare it differently.
 */
function sourcesOf(node: SyntaxNode, operands: Operands): (ConstantKind | SyntaxNode)[] {
  if (node.type === "binary_expression" || node.type === "unary_expression") {
    const operator = node.field("operator")!.text;
    if (operator === "<<" || operator === ">>") return [node.children[0]!];
    return COMPARISON.test(operator) ? ["other", ...node.children] : [...node.children];
  }
  if (isCall(node)) {
    const { callee, args } = partsOfCall(node);
    return operands.of(callee).flatMap<ConstantKind | SyntaxNode>((operand) => {
      if (operand.mode !== "built-in") return operand.mode === "type" ? kindOfType(operand.types) : "unknown";
      return /^(?:len|cap|unsafe\.\w+)$/.test(operand.name) ? "integer" : args;
    });
  }
  return operands.of(node).map((operand) => {
    if (operand.mode !== "constant") return "unknown";
    if (node.text.startsWith("C.sizeof_")) return "integer";
    if (!operand.origin) return isWhole(node) ? "integer" : "other";
    const { type, value } = definitionOf(operand.origin);
    return type ? kindOfType(operands.typesOf(type)) : (value ?? "unknown");
  });
}

function kindOfType(types: Types): ConstantKind {
  if (types().some(({ kind }) => kind !== "basic")) return "unknown";
  if (types().some((type) => type.kind === "basic" && type.isFloating)) return "floating";
  return isIntegerType(types) ? "integer" : "other";
}

/** Reports whether a literal or a predeclared constant is a whole number, as `2`, `2.0`, `'a'` and `iota` are. */
function isWhole({ type, text }: SyntaxNode): boolean {
  if (type === "float_literal") return Number.isInteger(Number(text.replaceAll("_", "")));
  return type === "int_literal" || type === "rune_literal" || text === "iota";
}
