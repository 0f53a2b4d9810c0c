// func _() {
// 	var x [1]struct{}
// 	_ = x[A-0]
// }
//
// becomes, in the array form,
//
// func _() {
// 	var _ [0]struct{} = [A - 0]struct{}{}
// }
import type { Collection, Node, Options, Transform } from "stringer-migrate";
import { contextOf, report, survey, type FileContext } from "./assertions/context.js";
import {
  arrayVariables,
  asGuard,
  isGuardIgnored,
  oneElementOf,
  type ArrayVariable,
  type Guard,
} from "./assertions/guards.js";
import { reportUses, usesIn, type SitesByName } from "./assertions/package-arrays.js";
import { refusalOf } from "./assertions/refusal.js";
import { rewriteGuards } from "./assertions/rewrite-guards.js";
import { isAtPackageLevel } from "./assertions/sites.js";
import { rewritePlainGuard } from "./shortcuts/plain-guard.js";
import { candidates, mayHoldSite, useCandidates } from "./shortcuts/sites.js";

const stringerGuard: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);

  const packageArrays: ArrayVariable[] = [];
  for (const declaration of candidates(context).nodes()) {
    const plainSize = rewritePlainGuard(declaration, context);
    const variables = plainSize ? [] : arrayVariables(declaration, api.j);
    for (const variable of variables) if (isAtPackageLevel(variable.statement)) packageArrays.push(variable);
    for (const size of plainSize ? [plainSize] : rewriteSafeGuards(declaration, variables, context)) {
      api.stats("guards");
      api.stats("assertions", size);
    }
  }
  reportPackageArrays(packageArrays, context);
  return context.root.toSource();
};

// Generated files are where guards live.
stringerGuard.includeGenerated = true;
stringerGuard.prefilter = mayHoldSite;

export default stringerGuard;

/** Migrates the assertions on each `var x [1]struct{}` where that is safe, and returns each one's assertion count. */
function rewriteSafeGuards(declaration: Node, variables: readonly ArrayVariable[], context: FileContext): number[] {
  const guards = variables.flatMap((variable) => asGuard(variable, context) ?? []);
  const safe = guards.filter((guard) => isSafe(guard, context));
  if (safe.length > 0) rewriteGuards(safe, declaration, context);
  return safe.map((guard) => guard.sites.length);
}

function reportPackageArrays(variables: readonly ArrayVariable[], context: FileContext): void {
  if (variables.length === 0) return;
  const inFile = usesIn([useCandidates(context.root, context.options)]);
  for (const variable of variables) reportUses(variable, inFile, () => survey(context, usesInPackage), context);
}

function usesInPackage(files: readonly Collection[], options: Options): SitesByName {
  return usesIn(files.map((file) => useCandidates(file, options)));
}

/** Reports whether all of an old `_ = x[A-0]` check can be migrated, and adds a finding for each line that cannot. */
function isSafe(guard: Guard, context: FileContext): boolean {
  const { root } = context;
  const array = oneElementOf(guard, root);
  if (!array || isGuardIgnored(guard, root)) return false;
  let safe = true;
  for (const site of guard.sites) {
    const refusal = refusalOf(site, array, root, "whole guard");
    if (refusal) report(context, refusal, site.value);
    safe &&= !refusal;
  }
  return safe;
}
