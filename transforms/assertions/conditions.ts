// Takes boolean conditions apart, and finds the values that are assigned to `_`.
import type { Collection, Node } from "stringer-migrate";
import { negatedOperand, sidesOf } from "./bounds/bounds.js";
import { discarded, withoutParentheses } from "./sites.js";

/** A value that a spec or statement assigns to `_`, such as the `b` in `const x, _ = a, b`. */
export interface BlankValue {
  readonly statement: Node<"const_spec" | "var_spec" | "assignment_statement" | "short_var_declaration">;
  readonly value: Node;
}

/** A comparison of the two operands of `node` by `operator`, which may differ from the operator that `node` has. */
export interface Comparison {
  readonly kind: "comparison";
  readonly node: Node<"binary_expression">;
  readonly operator: string;
}

/** The claim that the boolean expression `node` is true, or that it is false if `isNegated` is set. */
export interface BooleanClaim {
  readonly kind: "condition";
  readonly node: Node;
  readonly isNegated?: boolean;
  /** Whether `node` is known to be an untyped boolean. One of a named type needs `bool(…)` to be a `map[bool]` key. */
  readonly isUntyped: boolean;
}

const OPPOSITES: Readonly<Record<string, string>> = {
  "==": "!=",
  "!=": "==",
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
};
export const COMPARISONS: readonly string[] = Object.keys(OPPOSITES);

export function blankValuesIn(declarations: Collection): BlankValue[] {
  return declarations
    .find("expression_list")
    .nodes()
    .flatMap(({ parent, children }) =>
      children.flatMap((value, at): BlankValue | [] => {
        if (!parent!.is("const_spec")) return discarded(value) ?? [];
        return parent.fields("name")[at]?.text === "_" ? { statement: parent, value } : [];
      }),
    );
}

/** Reports whether an expression is a comparison, or combines at least one with `&&`, `||` or `!`. */
export function isCondition(node: Node): boolean {
  return leavesOf(node).some(isComparison);
}

export function isComparison(node: Node): boolean {
  return sidesOf(node, ...COMPARISONS) !== undefined;
}

/** Returns the operands that `&&`, `||` and `!` combine: `a`, `b < c` and `d` for `a && !(b < c || d)`. */
export function leavesOf(node: Node): Node[] {
  const leaves: Node[] = [];
  const pending = [node];
  for (const each of pending) {
    const negated = negatedOperand(withoutParentheses(each), "!");
    const parts = negated ? [negated] : sidesOf(each, "&&", "||");
    if (parts) pending.push(...parts);
    else leaves.push(each);
  }
  return leaves;
}

/**
 * Returns claims that all hold exactly when the condition has the value `isTrue`. `a != 1 || b < 2 || debug` is false
 * exactly when `a == 1`, `b >= 2` and `!debug`.
 */
export function conjunctsOf(condition: Node, isTrue: boolean, file: Collection): (Comparison | BooleanClaim)[] {
  const conjuncts: (Comparison | BooleanClaim)[] = [];
  const pending = [{ part: condition, isTrue }];
  while (pending.length > 0) {
    const { part, isTrue } = pending.pop()!;
    const node = withoutParentheses(part);
    const negated = negatedOperand(node, "!");
    const joined = sidesOf(node, isTrue ? "&&" : "||");
    if (negated) pending.push({ part: negated, isTrue: !isTrue });
    else if (joined) pending.push({ part: joined[1], isTrue }, { part: joined[0], isTrue });
    else if (node.is("binary_expression") && isComparison(node)) {
      const { text } = node.field("operator");
      conjuncts.push({ kind: "comparison", node, operator: isTrue ? text : OPPOSITES[text]! });
    } else conjuncts.push({ kind: "condition", node, isNegated: !isTrue, isUntyped: file.isUntyped(node) === true });
  }
  return conjuncts;
}
