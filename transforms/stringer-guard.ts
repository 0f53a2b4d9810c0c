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
import type { Node, Transform } from "stringer-migrate";
import { contextOf, report, type Context } from "./assertions/context.js";
import { rewrite } from "./assertions/forms/choose.js";
import { arrayVariables, asGuard, oneElementOf, type ArrayVariable, type Guard } from "./assertions/guards.js";
import { messages } from "./assertions/messages.js";
import { commentsOf, rewordComments } from "./assertions/old-error.js";
import { refusal } from "./assertions/refusal.js";
import { isAtPackageLevel, siteOn, targetsOf, valuesOf, wholeWord, type OneElement } from "./assertions/sites.js";
import { rewritePlainGuard } from "./shortcuts/plain-guard.js";
import { candidates, mayHoldSite, useCandidates } from "./shortcuts/sites.js";

const stringerGuard: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);

  for (const declaration of candidates(context).nodes()) {
    const plain = rewritePlainGuard(declaration, context);
    for (const size of plain ? [plain] : rewriteGuards(declaration, context)) {
      api.stats("guards");
      api.stats("assertions", size);
    }
  }
  return context.root.toSource();
};

// Generated files are where guards live.
stringerGuard.includeGenerated = true;
stringerGuard.prefilter = mayHoldSite;

export default stringerGuard;

/** Rewrites a declaration's safe guards, and returns how many assertions each had. */
function rewriteGuards(declaration: Node, context: Context): number[] {
  const { api, root } = context;
  const variables = arrayVariables(declaration, api.j);
  for (const variable of variables) if (isAtPackageLevel(variable.holder)) reportUses(variable, context);
  const guards = variables
    .flatMap((variable) => asGuard(variable, context) ?? [])
    .filter((guard) => {
      const array = oneElementOf(guard, root);
      return array && isSafe(guard, array, context);
    });
  if (guards.length === 0) return [];

  const sites = guards.flatMap((guard) => guard.sites);
  for (const site of sites) rewrite(site, context);
  removeVariables(guards, context);
  const comments = commentsOf(declaration, api.j);
  rewordComments(comments, sites);
  for (const { text } of guards.map(({ name }) => name)) {
    for (const comment of comments.filter({ text: wholeWord(text) }).nodes())
      api.note(`this comment still names ${text}, a variable that the migration removes`, comment);
  }
  return guards.map((guard) => guard.sites.length);
}

/** A package-level array is no guard, since any file may use it. The assertions on it are reported. */
function reportUses(variable: ArrayVariable, context: Context): void {
  const { root, api } = context;
  const { text } = variable.name;
  // An array of anything but struct{} is most often a buffer. It counts only in its own file, with a constant index.
  const isOfStructs = variable.spellings.some((each) => /^\[[^\]]*\][^{]*struct/.test(each.text));
  for (const file of isOfStructs ? [root, ...root.siblings(text)] : [root]) {
    for (const use of useCandidates(text, file).find("identifier", { text }).nodes()) {
      const site = siteOn(use, api.j);
      const binding = site && file.resolve(use);
      if (!site || binding?.kind !== "variable" || binding.local || file.isIgnored(site.value)) continue;
      if ((isOfStructs || file.constness(site.index).kind === "constant") && oneElementOf(variable, root))
        report(context, messages.packageVariable(text), site.value);
    }
  }
}

/** A guard is rewritten whole or not at all. */
function isSafe({ name, sites }: Guard, array: OneElement, context: Context): boolean {
  const { root } = context;
  if (root.isIgnored(name) || sites.some(({ value }) => root.isIgnored(value))) return false;
  let safe = true;
  for (const site of sites) {
    const objection = refusal(site, array, root, "whole guard");
    if (objection) report(context, objection, site.value);
    safe &&= !objection;
  }
  return safe;
}

function removeVariables(guards: readonly Guard[], { api: { j }, root }: Context): void {
  const going = new Set(guards.map(({ name }) => name));
  for (const holder of new Set(guards.map((guard) => guard.holder))) {
    const [targets, values] = [targetsOf(holder), valuesOf(holder)];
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
