// Reads constants as generators such as stringer do: from their syntax, without type checking.
import type { Node } from "stringer-migrate";
import { negatedOperand } from "../bounds/bounds.js";
import { withoutParentheses } from "../sites.js";

export interface Enumerator {
  readonly name: Node;
  readonly type: string;
  /** Whether the constant gets its type from a conversion, as in `A = T(1)`. */
  readonly isConverted: boolean;
}

/** Returns a declaration's constants whose type is written in their spec, or in the earlier spec that they repeat. */
export function enumeratorsOf(declaration: Node): Enumerator[] {
  const members: Enumerator[] = [];
  let repeated: Node<"const_spec"> | undefined;
  for (const spec of declaration.children as Node<"const_spec">[]) {
    if (spec.field("value")) repeated = spec;
    const values = repeated?.field("value")?.children ?? [];
    const written = repeated?.field("type");
    const converted = values[0]?.is("call_expression") ? values[0].field("function") : undefined;
    const type = (written ?? converted)?.text;
    if (type === undefined) continue;
    for (const name of spec.fields("name")) if (name.text !== "_") members.push({ name, type, isConverted: !written });
  }
  return members;
}

/** Returns the value of an integer literal such as `3`, `-3` or `(-3)`, or undefined for any other expression. */
export function numberOf(node: Node): bigint | undefined {
  const inner = withoutParentheses(node);
  const operand = negatedOperand(inner);
  const literal = operand ?? inner;
  if (!literal.is("int_literal")) return undefined;
  try {
    const size = BigInt(literal.text.replaceAll("_", "").replace(/^0(?=\d)/, "0o"));
    return operand ? -size : size;
  } catch {
    // The parser leaves a literal such as 09 for the compiler to reject.
    return undefined;
  }
}
