// The edits of --fix, which make an assertion check what it claims.
import type { Node } from "stringer-migrate";
import { addTo } from "../../src/base/lists.js";
import { isPlainType, usesIota, type Blank } from "../assertions/bounds/bounds.js";
import { isTiedToGroup } from "../assertions/bounds/groups.js";
import { speaksOfLimit } from "../assertions/bounds/intent.js";
import { replaceStatements, type StatementReplacement } from "../assertions/bounds/replace.js";
import type { FileContext } from "../assertions/context.js";
import { formFor } from "../assertions/forms/choose.js";
import type { Invariant } from "../assertions/forms/form.js";
import type { CodePiece } from "../assertions/forms/index-text.js";
import type { Guard } from "../assertions/guards.js";
import { namesPlatform } from "../assertions/names-used.js";
import { rewriteGuards } from "../assertions/rewrite-guards.js";
import { declarationOf, declaredType, isAtPackageLevel } from "../assertions/sites.js";
import { DEFAULT_TARGET, mayDependOnTarget, whyNotTrue, whyNotTrueOnDefaultTarget } from "../assertions/truth.js";

/** A `--fix` edit of one assertion or a set of `_ = x[A-0]` lines, made only if what it asserts (`claims`) is true. */
export type Fix = { readonly claims: readonly Invariant[] } & (
  { readonly replacement: StatementReplacement } | { readonly guard: Guard }
);

/** The reason that `--fix` makes no edit, as a clause that can follow "since". */
export interface NoFix {
  readonly reason: string;
}

export const MAY_BE_LIMIT: NoFix = { reason: "a comment near it may describe a limit or a direction" };
export const NEEDS_TYPE: NoFix = { reason: "a fix would drop a type, which may be a check or an import's last use" };

/** Returns a fix that replaces a statement with an assertion of the invariant, or the reason that there is none. */
export function replacingFix(statement: Blank, invariant: Invariant, context: FileContext): Fix | NoFix {
  const { root } = context;
  if (usesIota(invariant.node)) return { reason: "it uses iota" };
  if (isTiedToGroup(statement, [statement], root)) return { reason: "it cannot leave its group" };
  // An array's element is checked by the caller. `error` is the only predeclared type that asks for a method.
  const type = declaredType(statement);
  if (type && !type.is("array_type") && (!isPlainType(type, root) || type.text === "error")) return NEEDS_TYPE;
  const form = formFor(invariant, statement, context);
  if (!form) return { reason: "it needs the map form, which would be built at run time here or might check nothing" };
  return fixWith(form.print(invariant, isAtPackageLevel(statement), context), statement, [invariant]);
}

/** Returns a fix that replaces a statement with `code`. It is applied only if all of `claims` are true today. */
export function fixWith(code: readonly CodePiece[], statement: Blank, claims: readonly Invariant[]): Fix {
  return { claims, replacement: { statements: [statement], code, keepsVar: false } };
}

/** Returns a fix that rewrites each `_ = x[i]` on one array to assert `i == 0`, or the reason that it cannot. */
export function guardFix(guard: Guard, context: FileContext): Fix | NoFix {
  const statements = guard.sites.map(({ statement }) => statement);
  if (statements.some(declaredType)) return NEEDS_TYPE;
  if ([guard.statement, ...statements].some((each) => speaksOfLimit(each, context))) return MAY_BE_LIMIT;
  return { claims: guard.sites.map(({ index }) => ({ kind: "zero", node: index })), guard };
}

/** Returns why a fix could stop a build that works today, or undefined if it cannot. */
export function whyUnsafe({ claims }: Fix, context: FileContext): string | undefined {
  const failure = whyNotTrue(claims, context);
  if (failure) return failure.text;
  const reason = whyNotTrueOnDefaultTarget(claims, context) ?? whyOtherBuildsMayBreak(claims, context);
  return reason && `${reason} (if that does not matter, add --target linux/amd64)`;
}

/** Returns why a fix that was checked only on the default linux/386 could break another platform, or undefined. */
function whyOtherBuildsMayBreak(claims: readonly Invariant[], { root, targets }: FileContext): string | undefined {
  if (targets.length > 0 || !claims.some((claim) => mayDependOnTarget(claim, root))) return undefined;
  if (root.builds().size === 0 && !root.isBuiltOn(DEFAULT_TARGET))
    return `${DEFAULT_TARGET} cannot be judged without the file's build tags in GOFLAGS`;
  const stopsCrossBuilds = root.isAlwaysBuilt() && claims.some(({ node }) => namesPlatform(node, root));
  return stopsCrossBuilds ? "it depends on GOOS or GOARCH, and could stop a cross-build" : undefined;
}

export function applyFixes(fixes: readonly Fix[], context: FileContext): void {
  const replacements = fixes.flatMap((fix) => ("replacement" in fix ? [fix.replacement] : []));
  replaceStatements(replacements, context);

  const guards = new Map<Node, Guard[]>();
  for (const fix of fixes) if ("guard" in fix) addTo(guards, declarationOf(fix.guard.name), fix.guard);
  for (const [declaration, own] of guards) rewriteGuards(own, declaration, context);
}
