// The edits of --fix, which make an assertion check what it claims.
import type { Node } from "stringer-migrate";
import { addTo } from "../../src/base/lists.js";
import { usesIota, type Blank } from "../assertions/bounds/bounds.js";
import { isTiedToGroup } from "../assertions/bounds/groups.js";
import { replaceStatements, type StatementReplacement } from "../assertions/bounds/replace.js";
import type { FileContext } from "../assertions/context.js";
import { formFor } from "../assertions/forms/choose.js";
import type { Invariant } from "../assertions/forms/form.js";
import type { Guard } from "../assertions/guards.js";
import { rewriteGuards } from "../assertions/rewrite-guards.js";
import { declarationOf, declaredType } from "../assertions/sites.js";

/** An edit that replaces a statement or rewrites a guard. It is made only if all of its `claims` hold today. */
export type Fix = { readonly claims: readonly Invariant[] } & (
  { readonly replacement: StatementReplacement } | { readonly guard: Guard }
);

/** Returns a fix that replaces a statement with an assertion of the invariant, or undefined if that is not safe. */
export function replacingFix(statement: Blank, invariant: Invariant, context: FileContext): Fix | undefined {
  if (usesIota(invariant.node) || isTiedToGroup(statement, [statement], context.root)) return undefined;
  // The declared type is dropped. An imported one could be the last use of a package whose import has side effects.
  const type = declaredType(statement);
  if (type && !type.is("array_type", "interface_type") && context.root.resolve(type).kind !== "predeclared")
    return undefined;
  const form = formFor(invariant, statement, context);
  return form && { claims: [invariant], replacement: { statements: [statement], invariant, form, keepsVar: false } };
}

/** Returns a fix that makes each site of a guard assert that its index is zero, unless a site declares a type. */
export function guardFix(guard: Guard): Fix | undefined {
  if (guard.sites.some(({ statement }) => declaredType(statement))) return undefined;
  return { claims: guard.sites.map(({ index }) => ({ kind: "zero", node: index })), guard };
}

export function applyFixes(fixes: readonly Fix[], context: FileContext): void {
  const replacements = fixes.flatMap((fix) => ("replacement" in fix ? [fix.replacement] : []));
  replaceStatements(replacements, context);

  const guards = new Map<Node, Guard[]>();
  for (const fix of fixes) if ("guard" in fix) addTo(guards, declarationOf(fix.guard.name), fix.guard);
  for (const [declaration, own] of guards) rewriteGuards(own, declaration, context);
}
