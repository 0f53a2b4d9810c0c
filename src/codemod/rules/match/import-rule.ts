// Recognizes and matches rules like `import "a" -> import "b"`, which move an import under any name, with its uses.
import { MigrateError } from "../../../base/errors.js";
import { unquote } from "../../../go/syntax/literals.js";
import { codeTokens } from "../../../go/syntax/scanner.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { checkImportPath } from "../../edit/imports/imports.js";
import { importSpecs, pathOf } from "../../edit/imports/placement.js";
import type { NamedPath } from "./packages.js";

export interface ImportPattern extends NamedPath {
  /** True if the path was written with a trailing `/...`, which `path` leaves out. */
  readonly isTree: boolean;
}

export interface ImportRule {
  readonly from: ImportPattern;
  /** The import after the arrow, or undefined if the rule only searches. */
  readonly to: ImportPattern | undefined;
}

const TREE = "/...";

/** Parses a rule that only finds, moves or renames imports. Returns undefined for any other rule. */
export function importRuleOf(pattern: string, replacement: string | undefined): ImportRule | undefined {
  const from = importPatternOf(pattern);
  if (!from) return undefined;
  if (replacement === undefined) return { from, to: undefined };
  const to = importPatternOf(replacement);
  if (from.isTree !== (to?.isTree ?? false))
    throw new MigrateError(`to move a tree of packages, end both paths in ${TREE}`);
  if (!to) return undefined;
  checkImportPath(to.path);
  const changesKind = [from.name, to.name].some((name) => name === "_" || name === ".") && from.name !== to.name;
  return changesKind && !from.isTree ? undefined : { from, to };
}

export function specsMatching({ from, to }: ImportRule, file: SourceFile): SyntaxNode[] {
  // When a tree moves into itself, as `lib/...` to `lib/v2/...`, skip the imports that are already there.
  const hasMoved = (path: string): boolean =>
    to !== undefined && to.isTree && to.path !== from.path && covers(from, to.path) && covers(to, path);
  return importSpecs(file).filter((spec) => {
    const isNamedAlike = from.name === undefined || from.name === spec.field("name")?.text;
    return isNamedAlike && covers(from, pathOf(spec)) && !hasMoved(pathOf(spec));
  });
}

export function destinationOf(spec: SyntaxNode, from: ImportPattern, to: ImportPattern): NamedPath {
  const path = to.path + pathOf(spec).slice(from.path.length);
  const own = spec.field("name")?.text;
  const keepsName = own === "_" || own === "." || (from.name === undefined && to.name === undefined);
  return { name: keepsName ? own : to.name, path };
}

function covers({ path, isTree }: ImportPattern, other: string): boolean {
  return other === path || (isTree && other.startsWith(`${path}/`));
}

function importPatternOf(text: string): ImportPattern | undefined {
  const [keyword, ...rest] = codeTokens(text);
  const literal = rest.pop();
  if (keyword?.text !== "import" || literal?.kind !== "string" || rest.length > 1) return undefined;
  const name = rest[0]?.text;
  const path = unquote(literal.text);
  if (path === undefined || name?.includes("$") || (name !== undefined && name !== "." && rest[0]!.kind !== "name"))
    return undefined;
  const isTree = path.endsWith(TREE);
  return { name, path: isTree ? path.slice(0, -TREE.length) : path, isTree };
}
