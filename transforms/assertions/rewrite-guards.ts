// Writes each site of a guard in a new form, and removes its variable.
import type { Node } from "stringer-migrate";
import type { Context } from "./context.js";
import { rewriteSite } from "./forms/choose.js";
import type { Guard } from "./guards.js";
import { commentsOf, rewordComments } from "./old-error.js";
import { targetsOf, valuesOf } from "./sites.js";

/** The guards are those of one top-level declaration, and are known to be safe. */
export function rewriteGuards(guards: readonly Guard[], declaration: Node, context: Context): void {
  const { api } = context;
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
