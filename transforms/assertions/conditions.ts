// Comparisons, and the values that are given to `_`.
import type { Collection, Node } from "stringer-migrate";
import { sidesOf } from "./bounds/bounds.js";
import { discarded, withoutParentheses } from "./sites.js";

/** A value of a spec or a statement, whose place on the left has `_`. */
export interface Given {
  readonly holder: Node<"const_spec" | "var_spec" | "assignment_statement" | "short_var_declaration">;
  readonly value: Node;
}

export const COMPARISONS: readonly string[] = ["==", "!=", "<", "<=", ">", ">="];

export function givenToBlanks(declarations: Collection): Given[] {
  return declarations
    .find("expression_list")
    .nodes()
    .flatMap(({ parent, children }) =>
      children.flatMap((value, at): Given | [] => {
        if (!parent!.is("const_spec")) return discarded(value) ?? [];
        return parent.fields("name")[at]?.text === "_" ? { holder: parent, value } : [];
      }),
    );
}

/** Whether it is a comparison, or several that are joined or negated. */
export function isCondition(node: Node): boolean {
  const pending = [node];
  for (const each of pending) {
    if (sidesOf(each, ...COMPARISONS)) return true;
    const negated = negatedBy(each);
    pending.push(...(negated ? [negated] : (sidesOf(each, "&&", "||") ?? [])));
  }
  return false;
}

/** The `x` of `!x`. */
export function negatedBy(node: Node): Node | undefined {
  const inner = withoutParentheses(node);
  return inner.is("unary_expression") && inner.field("operator").text === "!" ? inner.children[0] : undefined;
}
