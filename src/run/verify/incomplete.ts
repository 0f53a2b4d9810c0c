// Whether a build fails for want of code that it leaves out. The compiler says why it fails only in words, so the
// trees are asked.
import { identifiersIn } from "../../codemod/edit/imports/name-uses.js";
import { isBuiltFor, type Toolchain } from "../../go/packages/targets.js";
import type { Workspace } from "../../go/packages/workspace.js";
import { isQualifier, Names, type Entity } from "../../go/semantics/names/names.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { Batch, Built } from "../../go/toolchain/compile.js";

export interface Surroundings {
  readonly workspace: Workspace;
  readonly toolchain: Toolchain;
  /** A file as the compiler was given it. */
  readonly fileAt: (path: string) => SourceFile;
}

/** A file tagged `ignore` need not be a program, and a package that uses cgo is incomplete on another platform. */
export function isIncomplete({ target, module }: Batch, built: Built, surroundings: Surroundings): boolean {
  const { workspace, toolchain, fileAt } = surroundings;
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
    return [...identifiersIn(file)].filter(needsDeclaration).some((name) => !meaningsOf(name, names).some(isInBuild));
  });
}

/** A literal's key may be a field. */
function needsDeclaration(node: SyntaxNode): boolean {
  const isPlainName = node.type === "identifier" || node.type === "type_identifier";
  return isQualifier(node) || (isPlainName && node.text !== "_" && node.role !== "name" && node.parent!.role !== "key");
}

/** For the name of a package that can be read, those of the name after its dot. */
function meaningsOf(name: SyntaxNode, names: Names): Entity[] {
  return names.lookup(name.text, name).flatMap((entity) => {
    const isReadable = entity.kind === "package" && isQualifier(name) && names.isOnDisk(entity.path);
    return isReadable ? names.member(entity.path, name.parent!.children[1]!.text, name.file) : entity;
  });
}
