// Tells a build that fails because something is missing on this machine or target from one whose code is wrong.
import { identifiersIn } from "../../codemod/edit/imports/name-uses.js";
import { isBuiltFor, type Toolchain } from "../../go/packages/targets.js";
import type { Workspace } from "../../go/packages/workspace.js";
import { isQualifier, Names, type Entity } from "../../go/semantics/names/names.js";
import { keyKindOf } from "../../go/semantics/types/literal-keys.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { Batch, Built, Traced } from "../../go/toolchain/compile.js";

export interface BuildEnvironment {
  readonly workspace: Workspace;
  readonly toolchain: Toolchain;
  /** Returns a file with the text that the compiler was given. */
  readonly fileAt: (path: string) => SourceFile;
}

/**
 * Reports whether a build fails because it leaves out files that it needs, as with a lone file tagged `ignore`, or a
 * cgo package on another platform. The compiler gives its reasons only in words, so the syntax trees decide.
 */
export function isIncomplete({ target, module }: Batch, built: Built, environment: BuildEnvironment): boolean {
  const { workspace, toolchain, fileAt } = environment;
  const lacksFiles = target.alone || (!target.cgo && workspace.members(built.folder).some(({ file }) => file.usesCgo));
  if (!lacksFiles || built.reached === "loading") return false;
  if (built.reached === "imports") return true;

  const isInBuild = (entity: Entity): boolean => {
    if (!("file" in entity)) return entity.kind !== "unknown";
    if (built.files.includes(entity.file.path!)) return true;
    const isOfOtherPackage = built.isTest || entity.file.folder !== built.folder;
    return isOfOtherPackage && isBuiltFor(entity.file, module, target, toolchain);
  };
  return built.files.map(fileAt).some((file) => {
    const names = new Names(workspace, file);
    const uses = [...identifiersIn(file)].filter((node) => needsDeclaration(node, names));
    return uses.some((name) => !declarationsOf(name, names).some(isInBuild));
  });
}

function needsDeclaration(node: SyntaxNode, names: Names): boolean {
  if (isQualifier(node)) return true;
  const isPlainName = node.type === "identifier" || node.type === "type_identifier";
  return isPlainName && node.text !== "_" && node.role !== "name" && keyKindOf(node, names) === "expression";
}

/**
 * Returns the declarations that a name may refer to. Given the `pkg` of `pkg.X`, returns the declarations of `X`
 * instead, if that package's source is available.
 */
function declarationsOf(name: SyntaxNode, names: Names): Entity[] {
  return names.lookup(name.text, name).flatMap((entity) => {
    const isReadable = entity.kind === "package" && isQualifier(name) && names.isOnDisk(entity.path);
    return isReadable ? names.member(entity.path, name.parent!.children[1]!.text, name.file) : entity;
  });
}

/**
 * Reports whether a package fails to build only because a C header, library or compiler is missing, whether for the
 * package itself or for its dependencies. `traced` has the build results of them all.
 */
export function lacksC(
  batch: Batch,
  { name }: Built,
  traced: readonly Traced[],
  environment: BuildEnvironment,
): boolean {
  const needed = new Set([name, ...(traced.find((each) => each.name === name)?.dependencies ?? [])]);
  const failures = traced.filter((each) => each.isAtFault && needed.has(each.name));
  const failsForLackOfC = (failed: Traced): boolean => {
    // cgo parses the Go too, and so is the first to fail on a syntax error.
    if (failed.stoppedInCgo) return failed.files.map(environment.fileAt).every(parses);
    if (batch.target.cgo || !failed.folder) return false;
    const usesCgo = environment.workspace.members(failed.folder).some(({ file }) => file.usesCgo);
    return usesCgo && (failed.files.length === 0 || isIncomplete(batch, failed, environment));
  };
  return failures.length > 0 && failures.every(failsForLackOfC);
}

function parses(file: SourceFile): boolean {
  return file.declarations.every((declaration) => file.errorIn(declaration) === undefined);
}
