// How --fix makes an assertion check what it claims.
import type { Node } from "stringer-migrate";
import { addTo } from "../../src/base/lists.js";
import { typeOf, usesIota, type Blank } from "../assertions/bounds/bounds.js";
import { isTiedToGroup } from "../assertions/bounds/groups.js";
import { replaceHolders, type HolderReplacement } from "../assertions/bounds/replace.js";
import type { Context } from "../assertions/context.js";
import { formFor } from "../assertions/forms/choose.js";
import type { Subject } from "../assertions/forms/form.js";
import type { Guard } from "../assertions/guards.js";
import { rewriteGuards } from "../assertions/rewrite-guards.js";
import { declarationOf, declaredType } from "../assertions/sites.js";

export type Mend = { readonly claims: readonly Subject[] } & (
  { readonly replacement: HolderReplacement } | { readonly guard: Guard }
);

/** An assertion of a subject in place of a holder, if one can stand there. */
export function byReplacing(holder: Blank, subject: Subject, context: Context): Mend | undefined {
  if (usesIota(subject.node) || isTiedToGroup(holder, [holder], context.root)) return undefined;
  // Any other type could be the last use of a package, which may do something by being imported.
  const type = typeOf(holder);
  if (type && !type.is("array_type", "interface_type") && context.root.resolve(type).kind !== "predeclared")
    return undefined;
  const form = formFor(subject, holder, context);
  return form && { claims: [subject], replacement: { holders: [holder], subject, form, keepsVar: false } };
}

/** A guard's lines as assertions of their own, as if its array had one element. */
export function byRewriting(guard: Guard): Mend | undefined {
  if (guard.sites.some(declaredType)) return undefined;
  return { claims: guard.sites.map(({ index }) => ({ kind: "zero", node: index })), guard };
}

export function applyMends(mends: readonly Mend[], context: Context): void {
  const replacements = mends.flatMap((mend) => ("replacement" in mend ? [mend.replacement] : []));
  replaceHolders(replacements, context);

  const guards = new Map<Node, Guard[]>();
  for (const mend of mends) if ("guard" in mend) addTo(guards, declarationOf(mend.guard.name), mend.guard);
  for (const [declaration, own] of guards) rewriteGuards(own, declaration, context);
}
