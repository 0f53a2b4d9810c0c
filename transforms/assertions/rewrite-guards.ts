import type { Node } from "stringer-migrate";
import type { FileContext } from "./context.js";
import { rewriteSite } from "./forms/choose.js";
import type { Guard } from "./guards.js";
import { commentsOf, rewordComments } from "./old-error.js";
import { leftSideOf, valuesOf } from "./sites.js";

/** Rewrites each `_ = x[A-0]` and removes its `var x`. All must be in `declaration`, and safe to migrate. */
export function rewriteGuards(guards: readonly Guard[], declaration: Node, context: FileContext): void {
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

function removeVariables(guards: readonly Guard[], { api: { j }, root }: FileContext): void {
  const removed = new Set(guards.map(({ name }) => name));
  for (const statement of new Set(guards.map((guard) => guard.statement))) {
    const left = leftSideOf(statement);
    const values = valuesOf(statement);
    const staying = left.filter((name) => !removed.has(name));
    if (staying.length === 0) {
      j(statement).remove({ keepComments: true });
      continue;
    }
    const parts = [...left, ...values].filter((_, at) => removed.has(left[at % left.length]!));
    j(parts).remove({ keepComments: true });
    // `:=` must declare something.
    const declares = (name: Node): boolean => {
      const binding = root.resolve(name);
      return binding.kind === "variable" && binding.node === name;
    };
    if (statement.is("short_var_declaration") && !staying.some(declares))
      j(statement).replaceWith([statement.field("left"), " = ", statement.field("right")]);
  }
}
