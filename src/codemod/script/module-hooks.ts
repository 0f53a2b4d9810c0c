// Node's module hooks for a user's transform. Before Node 22.15 this file runs alone, in the hooks thread.
import fs from "node:fs";

export interface ScriptModules {
  /** The `?…` suffix added to the URLs of the user's script and its own modules, so that the hooks recognise them. */
  readonly query: string;
  /** The URLs in the running installation that specifiers such as "stringer-migrate" resolve to. */
  readonly packages: Readonly<Record<string, string>>;
  /** The JavaScript compiled from each TypeScript module, by URL. */
  readonly sources: Readonly<Record<string, string>>;
  /** The URL that TypeScript resolved each import to, by the importer's URL and then the specifier. */
  readonly links: Readonly<Record<string, Readonly<Record<string, string>>>>;
}

type Resolve = (specifier: string, context: { parentURL?: string }, next: (specifier: string) => unknown) => unknown;
type Load = (url: string, context: object, next: (url: string) => unknown) => unknown;

const ES_MODULE = /^\s*(?:export\s|import\s*[\w{*"'])/m;

export function hooksFor({ query, packages, sources, links }: ScriptModules): { resolve: Resolve; load: Load } {
  const own = (url = ""): string | undefined => (url.endsWith(query) ? url.slice(0, -query.length) : undefined);
  return {
    resolve(specifier, { parentURL }, next) {
      if (Object.hasOwn(packages, specifier)) return { url: packages[specifier], shortCircuit: true };
      const parent = own(parentURL);
      if (parent === undefined || !specifier.startsWith(".")) return next(specifier);
      const linked = links[parent]?.[specifier];
      return linked ? { url: linked + query, shortCircuit: true } : next(specifier + query);
    },
    load(url, _context, next) {
      const file = own(url);
      if (file === undefined) return next(url);
      if (file in sources) return { format: "module", source: sources[file], shortCircuit: true };
      // There may be no package.json, so a .js file's syntax decides whether it is an ES module.
      const source = file.endsWith(".js") ? fs.readFileSync(new URL(file), "utf8") : "";
      return ES_MODULE.test(source) ? { format: "module", source, shortCircuit: true } : next(url);
    },
  };
}

const registered: ReturnType<typeof hooksFor>[] = [];

export function initialize(modules: ScriptModules): void {
  registered.push(hooksFor(modules));
}

// Registering this file again for another script reuses the module, so each hook tries every script in turn.
export const resolve: Resolve = (specifier, context, next) =>
  registered.reduce((rest, hooks) => (each) => hooks.resolve(each, context, rest), next)(specifier);

export const load: Load = (url, context, next) =>
  registered.reduce((rest, hooks) => (each) => hooks.load(each, context, rest), next)(url);
