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
import type { Code, Node, Span, Transform } from "stringer-migrate";
import { report, rewrite, type Context } from "./forms.js";
import { guardLines, mayHoldSite } from "./prefilter.js";
import { oneElement, refusal, siteOn, targetsOf, withoutParentheses, type OneElement, type Site } from "./sites.js";

type Holder = Node<"var_spec" | "short_var_declaration">;

/** A local `[1]T` variable whose only uses are sites. */
interface Guard {
  readonly name: Node;
  readonly holder: Holder;
  readonly array: OneElement;
  readonly sites: readonly Site[];
}

const OLD_ERROR =
  /\b(?:an?|the) ["'“`]?(?:invalid array index|(?:array )?index out of bounds)["'”`]? (?:compiler? |compile-time |compilation |build )?error\b(?: here\b)?/gi;
/** The lines that generators write. A function of nothing else has nothing for gofmt to align. */
const PLAIN_LINE =
  /^(?:func \w+\(\) \{|\}|\s*(?:\/\/.*|var \w+ \[1\]struct\{\}|_ = \w+\[[\w.]+ ?- ?(?:-?\d+|\(-?\d+\))\])?)$/;

const stringerGuard: Transform = ({ source }, api, { to }) => {
  const lines = guardLines(source);
  if (!lines) return;
  const root = api.j(source);
  const context = { api, root, source, to };

  for (const declaration of root.declarations(lines).nodes()) {
    const guards = findGuards(declaration, context).filter((guard) => isSafe(guard, context));
    if (guards.length === 0) continue;

    const formatted = declaration.text.split(/\r?\n/).every((line) => PLAIN_LINE.test(line));
    for (const { sites } of guards) for (const site of sites) rewrite(site, context, formatted);
    removeVariables(guards, context, formatted);
    rewordComments(declaration, context, formatted);
    api.stats("guards", guards.length);
    api.stats("assertions", guards.flatMap(({ sites }) => sites).length);
  }
  return root.toSource();
};

// Generated files are where guards live.
stringerGuard.includeGenerated = true;
stringerGuard.prefilter = mayHoldSite;

export default stringerGuard;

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
      const array = oneElement(value ?? type!, root);
      if (!array || (type && value && !oneElement(type, root))) return [];

      const binding = root.resolve(name);
      if (binding.kind !== "variable" || !binding.local || binding.node !== name) return [];
      const sites = root
        .references(name)
        .nodes()
        .map((use) => siteOn(use, j));
      return sites.length > 0 && sites.every((site) => site !== undefined) ? [{ name, holder, array, sites }] : [];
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

function removeVariables(guards: readonly Guard[], { api: { j }, root }: Context, formatted: boolean): void {
  const going = new Set(guards.map(({ name }) => name));
  for (const holder of new Set(guards.map((guard) => guard.holder))) {
    const [targets, values] = [targetsOf(holder), valuesOf(holder)];
    const staying = targets.filter((target) => !going.has(target));
    if (staying.length === 0) {
      j(holder).remove({ keepComments: true, formatted });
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

function rewordComments(declaration: Node, { api: { j } }: Context, formatted: boolean): void {
  const reword = ({ text, start, end }: Node): Code | undefined => {
    const pieces: (string | Span)[] = [];
    let copied = start;
    for (const { 0: phrase, index } of text.matchAll(OLD_ERROR)) {
      pieces.push({ start: copied, end: start + index }, `${/^[A-Z]/.test(phrase) ? "A" : "a"} compiler error here`);
      copied = start + index + phrase.length;
    }
    return pieces.length > 0 ? [...pieces, { start: copied, end }] : undefined;
  };
  j(declaration).commentsAbove().replaceWith(reword, { formatted });
  j(declaration).find("comment").replaceWith(reword, { formatted });
}

function valuesOf(holder: Holder): readonly Node[] {
  const last = holder.children.at(-1)!;
  return last.type === "expression_list" ? last.children : [];
}
