// Resolves the packages that a rule names with `--from` and `--import`.
import { MigrateError } from "../../../base/errors.js";
import { addTo } from "../../../base/lists.js";
import { conventionalName } from "../../../go/packages/module.js";
import type { Names } from "../../../go/semantics/names/names.js";
import { keyKindOf } from "../../../go/semantics/types/literal-keys.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { checkImportPath } from "../../edit/imports/imports.js";
import { mayBeDotImported } from "../../edit/imports/name-uses.js";
import { isName } from "../../edit/imports/specs.js";
import { resolveName } from "../../query/bindings.js";
import type { Package } from "../../query/matching/attempt.js";
import type { Session } from "../../session.js";

export interface NamedPath {
  /** The package's name if the rule gives its import as `NAME=PATH`, or undefined if it gives only the path. */
  readonly name: string | undefined;
  readonly path: string;
}

/** Parses `PATH` or `NAME=PATH`. An import path cannot contain an equals sign. */
export function namedPathOf(text: string): NamedPath {
  const sign = text.indexOf("=");
  const name = sign < 0 ? undefined : text.slice(0, sign);
  const path = text.slice(sign + 1);
  checkImportPath(path);
  if (name !== undefined && name !== "." && !isName(name))
    throw new MigrateError(`${JSON.stringify(name)} cannot name an import`);
  return { name, path };
}

/** Returns a rule's name for a package: the given one, else its name on disk, else a guess from its path. */
export function nameFor({ name, path }: NamedPath, names?: Names): string {
  return name ?? names?.packageName(path) ?? conventionalName(path);
}

/** Returns the `--from` packages by the name that patterns use. A name shared by two import paths matches either. */
export function packagesFrom(from: readonly NamedPath[], session: Session): Map<string, Package> {
  const paths = new Map<string, string[]>();
  for (const each of from) {
    const name = nameFor(each, session.names);
    addTo(paths, name, each.path);
  }
  const packages = new Map<string, Package>();
  for (const [name, alike] of paths) {
    packages.set(name, {
      isCalled: (node) => alike.some((path) => refersTo(node, { name, path }, session)),
      declares: (node) =>
        alike.some((path) => mayBeDotImported(node, path, session.names)) &&
        keyKindOf(node, session.names) === "expression",
      namesIn: ({ imports }) => {
        const own = imports.filter(({ path }) => alike.includes(path));
        const names = own.flatMap((each) => each.name ?? [name, nameFor(each), nameFor(each, session.names)]);
        return names.includes(".") ? undefined : [...new Set(names)];
      },
    });
  }
  return packages;
}

function refersTo(node: SyntaxNode, { name, path }: NamedPath, session: Session): boolean {
  if (node.type === "field_identifier") return false;
  const binding = resolveName(node, session);
  if (binding.kind === "package") return binding.path === path;
  // If the package is not on disk, its name does not resolve, so trust the name that the rule gives it.
  const isImported = node.file.imports.some((each) => each.path === path && each.name === undefined);
  return binding.kind === "unknown" && isImported && node.text === name;
}
