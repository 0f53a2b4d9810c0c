// Reports assertions that index a package-level `[1]T` variable. They are not migrated, since any file may use it.
import type { Collection } from "stringer-migrate";
import { addTo } from "../../src/base/lists.js";
import { report, type FileContext } from "./context.js";
import { oneElementOf, type ArrayVariable } from "./guards.js";
import { messages } from "./messages.js";
import { siteOn, type Site } from "./sites.js";

/** The old assertions, such as `_ = x[A-0]`, that index package-level variables, keyed by the variable's name. */
export type SitesByName = ReadonlyMap<string, readonly (Site & { readonly fileName: string })[]>;

/** Collects, by name, the assertions like `_ = x[A-0]` on package-level variables, except ignored ones. */
export function usesIn(files: readonly Collection[]): SitesByName {
  const uses = new Map<string, (Site & { fileName: string })[]>();
  for (const file of files) {
    for (const name of file.find("identifier").nodes()) {
      const site = siteOn(name);
      const binding = site && file.resolve(name);
      if (!site || binding?.kind !== "variable" || binding.local || file.isIgnored(site.value)) continue;
      addTo(uses, name.text, { ...site, fileName: file.fileName() });
    }
  }
  return uses;
}

/** Reports a finding at each assertion like `_ = x[A-0]` that indexes the package-level array `variable`. */
export function reportUses(
  variable: ArrayVariable,
  inFile: SitesByName,
  inPackage: () => SitesByName,
  context: FileContext,
): void {
  const { root } = context;
  const { text } = variable.name;
  const own = inFile.get(text) ?? [];
  // An array of anything but struct{} is usually a buffer, so it counts only in its own file, with a constant index.
  const isOfStructs = variable.arrayNodes.some((each) => /^\[[^\]]*\][^{]*struct/.test(each.text));
  const others = isOfStructs ? (inPackage().get(text) ?? []) : [];
  const sites = [...own, ...others.filter(({ fileName }) => fileName !== root.fileName())];
  for (const { index, value } of sites) {
    const counts = isOfStructs || root.constness(index).kind === "constant";
    if (counts && oneElementOf(variable, root)) report(context, messages.packageVariable(text), value);
  }
}
