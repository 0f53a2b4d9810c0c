// What counts as a guard: a `[1]T` variable whose only uses are sites.
import type { Collection, J, Node } from "stringer-migrate";
import type { Context } from "./context.js";
import { oneElement, siteOn, targetsOf, valuesOf, withoutParentheses, type OneElement, type Site } from "./sites.js";

export type Holder = Node<"var_spec" | "short_var_declaration">;

export interface ArrayVariable {
  readonly name: Node;
  readonly holder: Holder;
  /** Its type and its literal, as far as they are written. */
  readonly spellings: readonly Node[];
}

export interface Guard extends ArrayVariable {
  readonly sites: readonly Site[];
}

/** The variables that a declaration gives an array type or an array literal, at any depth. */
export function arrayVariables(declaration: Node, j: J): ArrayVariable[] {
  const holders: Holder[] = [
    ...j(declaration).find("var_spec").nodes(),
    ...j(declaration).find("short_var_declaration").nodes(),
  ];
  return holders.flatMap((holder) => {
    const type = holder.is("var_spec") ? holder.field("type") : undefined;
    const values = valuesOf(holder);
    return targetsOf(holder).flatMap((name, position): ArrayVariable[] => {
      const value = values[position] && withoutParentheses(values[position]);
      if (name.text === "_" || (values.length > 0 && value?.type !== "composite_literal")) return [];
      const isArray = (value?.children[0] ?? type!).is("array_type", "implicit_length_array_type");
      return isArray ? [{ name, holder, spellings: [value, type].filter((each) => each !== undefined) }] : [];
    });
  });
}

/** The variable with its sites, if it is local and has no other use. Its length is for the caller to judge. */
export function asGuard(variable: ArrayVariable, { root }: Context): Guard | undefined {
  const binding = root.resolve(variable.name);
  if (binding.kind !== "variable" || !binding.local || binding.node !== variable.name) return undefined;
  const sites = root.references(variable.name).nodes().map(siteOn);
  return sites.length > 0 && sites.every((site) => site !== undefined) ? { ...variable, sites } : undefined;
}

/** It reads the package's other files to see what the element type means, so it is best asked last. */
export function oneElementOf({ spellings }: ArrayVariable, root: Collection): OneElement | undefined {
  const arrays = spellings.map((each) => oneElement(each, root));
  return arrays.includes(undefined) ? undefined : arrays[0];
}

/** One ignored line leaves its whole guard. */
export function isGuardIgnored({ name, sites }: Guard, root: Collection): boolean {
  return root.isIgnored(name) || sites.some(({ value }) => root.isIgnored(value));
}
