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
import { contextOf, report, type Context } from "./assertions/context.js";
import { rewriteSite } from "./assertions/forms/choose.js";
import {
  arrayVariables,
  asGuard,
  isGuardIgnored,
  oneElementOf,
  type ArrayVariable,
  type Guard,
} from "./assertions/guards.js";
import { commentsOf, rewordComments } from "./assertions/old-error.js";
import { reportUses, usesIn, type Uses } from "./assertions/package-arrays.js";
import { refusal } from "./assertions/refusal.js";
import { isAtPackageLevel, targetsOf, valuesOf, type OneElement } from "./assertions/sites.js";
import { rewritePlainGuard } from "./shortcuts/plain-guard.js";
import { candidates, mayHoldSite, useCandidates } from "./shortcuts/sites.js";

const stringerGuard: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);

  const packageArrays: ArrayVariable[] = [];
  for (const declaration of candidates(context).nodes()) {
    const plainSize = rewritePlainGuard(declaration, context);
    const variables = plainSize ? [] : arrayVariables(declaration, api.j);
    for (const variable of variables) if (isAtPackageLevel(variable.holder)) packageArrays.push(variable);
    for (const size of plainSize ? [plainSize] : rewriteGuards(declaration, variables, context)) {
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

/** Rewrites a declaration's safe guards, and returns how many assertions each had. */
function rewriteGuards(declaration: Node, variables: readonly ArrayVariable[], context: Context): number[] {
  const { api, root } = context;
  const guards = variables
    .flatMap((variable) => asGuard(variable, context) ?? [])
    .filter((guard) => {
      const array = oneElementOf(guard, root);
      return array && isSafe(guard, array, context);
    });
  if (guards.length === 0) return [];

  const sites = guards.flatMap((guard) => guard.sites);
  for (const site of sites) rewriteSite(site, context);
  removeVariables(guards, context);
  const comments = commentsOf(declaration, api.j);
  rewordComments(comments, sites);
  const names = new Set(guards.map(({ name }) => name.text));
  for (const comment of comments.nodes()) {
    const named = comment.text.split(/[^\w\u0080-\uffff]+/).filter((word) => names.has(word));
    for (const name of new Set(named))
      api.note(`this comment still names ${name}, a variable that the migration removes`, comment);
  }
  return guards.map((guard) => guard.sites.length);
}

function reportPackageArrays(variables: readonly ArrayVariable[], context: Context): void {
  if (variables.length === 0) return;
  const inFile = usesIn([useCandidates(context.root, context.options)]);
  for (const variable of variables) reportUses(variable, inFile, () => context.root.survey(usesInPackage), context);
}

function usesInPackage(files: readonly Collection[], options: Options): Uses {
  return usesIn(files.map((file) => useCandidates(file, options)));
}

/** A guard is rewritten whole or not at all. */
function isSafe(guard: Guard, array: OneElement, context: Context): boolean {
  const { root } = context;
  if (isGuardIgnored(guard, root)) return false;
  let safe = true;
  for (const site of guard.sites) {
    const objection = refusal(site, array, root, "whole guard");
    if (objection) report(context, objection, site.value);
    safe &&= !objection;
  }
  return safe;
}

function removeVariables(guards: readonly Guard[], { api: { j }, root }: Context): void {
  const going = new Set(guards.map(({ name }) => name));
  for (const holder of new Set(guards.map((guard) => guard.holder))) {
    const targets = targetsOf(holder);
    const values = valuesOf(holder);
    const staying = targets.filter((target) => !going.has(target));
    if (staying.length === 0) {
      j(holder).remove({ keepComments: true });
      continue;
    }
    j([...targets, ...values].filter((_, at) => going.has(targets[at % targets.length]!))).remove({
      keepComments: true,
    });
    // `:=` must declare something.
    const declares = (target: Node): boolean => {
      const binding = root.resolve(target);
      return binding.kind === "variable" && binding.node === target;
    };
    if (holder.is("short_var_declaration") && !staying.some(declares))
      j(holder).replaceWith([holder.field("left"), " = ", holder.field("right")]);
  }
}
