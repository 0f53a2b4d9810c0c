// `--from` and `--import`: the packages that a rule names.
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
  /** Only if the rule gives one. */
  readonly name: string | undefined;
  readonly path: string;
}

/** Reads `PATH` or `NAME=PATH`. No import path has an equals sign. */
export function namedPathOf(text: string): NamedPath {
  const sign = text.indexOf("=");
  const name = sign < 0 ? undefined : text.slice(0, sign);
  const path = text.slice(sign + 1);
  checkImportPath(path);
  if (name !== undefined && name !== "." && !isName(name))
    throw new MigrateError(`${JSON.stringify(name)} cannot name an import`);
  return { name, path };
}

/** What a rule calls a package. Its own name shows only on disk. */
export function nameFor({ name, path }: NamedPath, names?: Names): string {
  return name ?? names?.packageName(path) ?? conventionalName(path);
}

/** The packages of `--from`, by the names that patterns have for them. Two of one name both match. */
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
    });
  }
  return packages;
}

function refersTo(node: SyntaxNode, { name, path }: NamedPath, session: Session): boolean {
  if (node.type === "field_identifier") return false;
  const binding = resolveName(node, session);
  if (binding.kind === "package") return binding.path === path;
  // With the package not on disk, only the rule knows its name.
  const isImported = node.file.imports.some((each) => each.path === path && each.name === undefined);
  return binding.kind === "unknown" && isImported && node.text === name;
}
