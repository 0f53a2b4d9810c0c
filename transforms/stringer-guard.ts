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
import { rewrite } from "./assertions/forms.js";
import { rewordComments } from "./assertions/old-error.js";
import { rewritePlainGuard } from "./assertions/plain-guard.js";
import { candidates, mayHoldSite } from "./assertions/shortcuts.js";
import {
  oneElement,
  refusal,
  siteOn,
  targetsOf,
  withoutParentheses,
  type OneElement,
  type Site,
} from "./assertions/sites.js";

type Holder = Node<"var_spec" | "short_var_declaration">;

/** A local `[1]T` variable whose only uses are sites. */
interface Guard {
  readonly name: Node;
  readonly holder: Holder;
  readonly array: OneElement;
  readonly sites: readonly Site[];
}

const stringerGuard: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);

  for (const declaration of candidates(context).nodes()) {
    const plain = rewritePlainGuard(declaration, context);
    const sizes = plain ? [plain] : rewriteGuards(declaration, context);
    if (sizes.length > 0) rewordComments(api.j(declaration).commentsAbove());
    for (const size of sizes) {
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
  const guards = findGuards(declaration, context).filter((guard) => isSafe(guard, context));
  if (guards.length === 0) return [];
  for (const { sites } of guards) for (const site of sites) rewrite(site, context);
  removeVariables(guards, context);
  rewordComments(context.api.j(declaration).find("comment"));
  return guards.map(({ sites }) => sites.length);
}

function findGuards(declaration: Node, { api: { j }, root }: Context): Guard[] {
  const holders: Holder[] = [
    ...j(declaration).find("var_spec").nodes(),
    ...j(declaration).find("short_var_declaration").nodes(),
  ];
  return holders.flatMap((holder) =>
    targetsOf(holder).flatMap((name, position): Guard[] => {
      const type = holder.is("var_spec") ? holder.field("type") : undefined;
      const values = valuesOf(holder);
      const value = values[position] && withoutParentheses(values[position]);
      if (values.length > 0 && value?.type !== "composite_literal") return [];
      if (!(value?.children[0] ?? type!).is("array_type")) return [];

      const binding = root.resolve(name);
      if (binding.kind !== "variable" || !binding.local || binding.node !== name) return [];
      const sites = root
        .references(name)
        .nodes()
        .map((use) => siteOn(use, j));
      if (sites.length === 0 || !sites.every((site) => site !== undefined)) return [];
      // Last, since it reads the package's other files to see what the element type means.
      const array = oneElement(value ?? type!, root);
      return array && (!type || !value || oneElement(type, root)) ? [{ name, holder, array, sites }] : [];
    }),
  );
}

/** A guard is rewritten whole or not at all. */
function isSafe({ name, array, sites }: Guard, context: Context): boolean {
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

function valuesOf(holder: Holder): readonly Node[] {
  const last = holder.children.at(-1)!;
  return last.type === "expression_list" ? last.children : [];
}
