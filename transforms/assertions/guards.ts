// Recognises guards. A guard is a local `[1]T` variable used only in sites: `var x [1]struct{}; _ = x[A-0]`.
import type { Collection, J, Node } from "stringer-migrate";
import type { FileContext } from "./context.js";
import { oneElement, siteOn, leftSideOf, valuesOf, withoutParentheses, type OneElement, type Site } from "./sites.js";

export type VariableDeclaration = Node<"var_spec" | "short_var_declaration">;

export interface ArrayVariable {
  readonly name: Node;
  readonly statement: VariableDeclaration;
  /** The `[1]T{}` and then the `[1]T` of `var x [1]T = [1]T{}`. Either is absent if the declaration omits it. */
  readonly arrayNodes: readonly Node[];
}

export interface Guard extends ArrayVariable {
  readonly sites: readonly Site[];
}

export function arrayVariables(declaration: Node, j: J): ArrayVariable[] {
  const statements: VariableDeclaration[] = [
    ...j(declaration).find("var_spec").nodes(),
    ...j(declaration).find("short_var_declaration").nodes(),
  ];
  return statements.flatMap((statement) => {
    const type = statement.is("var_spec") ? statement.field("type") : undefined;
    const values = valuesOf(statement);
    return leftSideOf(statement).flatMap((name, position): ArrayVariable[] => {
      const value = values[position] && withoutParentheses(values[position]);
      if (name.text === "_" || (values.length > 0 && value?.type !== "composite_literal")) return [];
      const isArray = (value?.children[0] ?? type!).is("array_type", "implicit_length_array_type");
      return isArray ? [{ name, statement, arrayNodes: [value, type].filter((each) => each !== undefined) }] : [];
    });
  });
}

/** Returns a local array variable of any length with its uses, or undefined unless all are like `_ = x[A-0]`. */
export function asGuard(variable: ArrayVariable, { root }: FileContext): Guard | undefined {
  const binding = root.resolve(variable.name);
  if (binding.kind !== "variable" || !binding.local || binding.node !== variable.name) return undefined;
  const sites = root.references(variable.name).nodes().map(siteOn);
  return sites.length > 0 && sites.every((site) => site !== undefined) ? { ...variable, sites } : undefined;
}

/** Returns the `T` of a variable of type `[1]T`, or undefined. It may read other files, so do cheaper tests first. */
export function oneElementOf({ arrayNodes }: ArrayVariable, root: Collection): OneElement | undefined {
  const arrays = arrayNodes.map((each) => oneElement(each, root));
  return arrays.includes(undefined) ? undefined : arrays[0];
}

/** Reports whether an ignore comment is on `var x [1]struct{}` or on any `_ = x[A-0]`. One exempts the whole set. */
export function isGuardIgnored({ name, sites }: Guard, root: Collection): boolean {
  return root.isIgnored(name) || sites.some(({ value }) => root.isIgnored(value));
}
