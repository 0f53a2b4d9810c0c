// Decides which module declares a name that a rule renames. `Timeout -> Limit` renames the user's own `cfg.Timeout`. It
// leaves `net.Dialer{Timeout: t}`, whose declaration it cannot rename, unless that type has a `Limit` too.
import fs from "node:fs";
import path from "node:path";
import { isInside } from "../../../base/files/files.js";
import { looksStandard, type Module } from "../../../go/packages/module.js";
import { bracesAround, isLiteralKey, keyKindOf } from "../../../go/semantics/types/literal-keys.js";
import { isExported } from "../../../go/syntax/predeclared.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { declarationsWith } from "../../query/name-index.js";
import { withDescendants } from "../../query/search.js";
import { namesOfMember, typeNameIn, WrittenTypes, type WrittenType } from "../../query/written-types.js";
import type { Session } from "../../session.js";

/**
 * Which module declares a name: the user's or another. "either" means that it is in scope here but may instead be
 * another module's field, like `k` in `pkg.T{k: v}`.
 */
export type NameOrigin = "own" | "foreign" | "either" | "unknown";

const MEMBERS = /^(?:field_declaration|method_elem|method_declaration)$/;

/** Finds the module that declares each occurrence of a name. An instance serves only one name in one file. */
export class NameOrigins {
  private readonly module: Module;
  #hasOwnMember: boolean | undefined;

  constructor(
    private readonly file: SourceFile,
    private readonly session: Session,
  ) {
    this.module = session.workspace.moduleOf(file.path);
  }

  of(name: SyntaxNode): NameOrigin {
    const parent = name.parent!;
    const types = new WrittenTypes(this.session);
    const isSelected = /^(?:selector_expression|qualified_type)$/.test(parent.type) && parent.children[1] === name;
    const isKey = isLiteralKey(name);
    // Test for cgo first: only package C has lower-case names that another package can use.
    if (isSelected && types.packageOf(parent) === "C") return "foreign";
    if (!isExported(name.text) || !(isSelected || isKey)) return "own";
    const origin = isKey ? this.ofKey(name, types) : this.ofSelected(parent, types);
    return origin === "own" || origin === "foreign" ? origin : (this.byChecker(name) ?? origin);
  }

  /** Reports whether the package or type that declares `name` also has a member called `other`. */
  alsoDeclares(name: SyntaxNode, other: string): boolean {
    const parent = name.parent!;
    const types = new WrittenTypes(this.session);
    const imported = types.packageOf(parent);
    if (imported !== undefined) return this.session.names.member(imported, other, name.file)[0]!.kind !== "unknown";
    const type = isLiteralKey(name) ? types.ofBraces(bracesAround(name)) : types.ofExpression(parent.children[0]!);
    return type !== undefined && types.select(type, other).kind === "found";
  }

  /** Reports whether a name like this one is in scope at it, or may be a field or method in the user's own module. */
  isAlsoDeclaredLocally(name: SyntaxNode): boolean {
    return this.session.names.isKnown(name.text, name) || this.hasOwnMember(name.text);
  }

  private ofSelected(selector: SyntaxNode, types: WrittenTypes): NameOrigin {
    const [operand, name] = selector.children as [SyntaxNode, SyntaxNode];
    const imported = types.packageOf(selector);
    if (imported !== undefined) return this.ofPackageMember(imported, name);
    const type = types.ofExpression(operand);
    const origin = type ? this.ofMember(type, name.text, types) : "unknown";
    const mayBePackage = operand.children.length === 0 && !types.declarationOf(operand);
    return origin === "unknown" && !mayBePackage && this.lacksOwnMember(name.text) ? "foreign" : origin;
  }

  private ofKey(key: SyntaxNode, types: WrittenTypes): NameOrigin {
    if (keyKindOf(key, this.session.names) === "expression") return "own";
    const written = types.ofBraces(bracesAround(key));
    const type = written && types.underlying(types.pointee(written) ?? written);
    if (type?.node.type === "struct_type") return this.ofMember(type, key.text, types);
    const isInScope = this.session.names.isKnown(key.text, key);
    const isForeign = type ? this.ofType(type.node, types) === "foreign" : this.lacksOwnMember(key.text);
    if (!isForeign) return "unknown";
    return isInScope ? "either" : "foreign";
  }

  /**
   * Returns whether the user's module ("own") or another declares a field or method. One that does not exist is "own",
   * since a rule wrote it or an upgrade dropped it.
   */
  private ofMember(type: WrittenType, name: string, types: WrittenTypes): NameOrigin {
    const selection = types.select(type, name);
    if (selection.kind === "found") {
      const { declaration } = selection;
      return declaration.field("name")
        ? this.ofFolder(declaration.file.folder)
        : this.ofType(selection.type.node, types);
    }
    if (selection.unseen.length === 0) return "own";
    return selection.unseen.every(({ node }) => this.ofType(node, types) === "foreign") ? "foreign" : "unknown";
  }

  private ofType(type: SyntaxNode, types: WrittenTypes): NameOrigin {
    const name = typeNameIn(type)!;
    const imported = types.packageOf(name);
    if (imported !== undefined) return this.ofPackage(imported);
    const [entity] = this.session.names.lookup(name.text, name);
    if (entity!.kind === "predeclared") return "foreign";
    return "file" in entity! ? this.ofFolder(entity.file.folder) : "unknown";
  }

  private ofPackageMember(imported: string, name: SyntaxNode): NameOrigin {
    const { names } = this.session;
    const isDropped = names.isOnDisk(imported) && names.member(imported, name.text, name.file)[0]!.kind === "unknown";
    return isDropped ? "own" : this.ofPackage(imported);
  }

  private ofPackage(imported: string): NameOrigin {
    const folder = this.module.resolve(imported) ?? this.module.ownFolder(imported);
    if (folder !== undefined) return this.ofFolder(folder);
    return this.module.folder !== undefined || looksStandard(imported) ? "foreign" : "unknown";
  }

  /** Returns "own" for the user's module or a local dependency under the working folder, and "foreign" otherwise. */
  private ofFolder(folder: string | undefined): NameOrigin {
    const { workspace } = this.session;
    if (folder === undefined || folder === this.file.folder) return "own";
    if (this.module.vendor !== undefined && isInside(this.module.vendor, folder)) return "foreign";
    const root = workspace.moduleOf(path.join(folder, "go.mod")).folder;
    if (root === this.module.folder) return "own";
    const isLocalDependency =
      root !== undefined && isInside(workspace.cwd, root) && this.module.localFolders().includes(root);
    return isLocalDependency ? "own" : "foreign";
  }

  private byChecker(name: SyntaxNode): NameOrigin | undefined {
    const { session } = this;
    const checked = session.wantsChecker() ? session.types.quietly(name.file) : undefined;
    const symbol = checked?.ask("symbol", name);
    if (symbol === undefined) return undefined;
    // A symbol is `path.Name` or `path.Type.Name`. The path may hold dots too, so try both readings.
    const once = symbol.replace(/\.[^./]*$/, "");
    const paths = [once, once.replace(/\.[^./]*$/, "")];
    return paths.some((each) => each === checked!.package || this.ofPackage(each) === "own") ? "own" : "foreign";
  }

  /** Reports whether no type in the user's code has a field or method `name`. Without a go.mod it answers false. */
  private lacksOwnMember(name: string): boolean {
    return this.module.folder !== undefined && !this.hasOwnMember(name);
  }

  /** Reports whether this package, or a user's package that it depends on, may have a field or method `name`. */
  private hasOwnMember(name: string): boolean {
    return (this.#hasOwnMember ??= this.searchForMember(name));
  }

  private searchForMember(name: string): boolean {
    const { workspace, subject } = this.session;
    // An earlier rule may have written the name, and the files on disk would not show that.
    if (!subject.source.includes(name) || declaresMember(this.file, name)) return true;
    const folders = new Set(this.file.folder === undefined ? [] : [this.file.folder]);
    for (const folder of folders) {
      const members = workspace.members(folder);
      if (members.some((member) => member.mentions(name) && declaresMember(member.file, name))) return true;
      const own =
        folder === this.file.folder ? members.flatMap(({ file }) => file.imports.map((each) => each.path)) : [];
      for (const imported of [...own, ...workspace.importsOf(folder)])
        for (const found of this.ownFoldersOf(imported)) folders.add(found);
    }
    return false;
  }

  /** Returns the user's own folders for an import path. With no go.mod, `a/b` is looked for as `./a/b` and `./b`. */
  private ownFoldersOf(imported: string): string[] {
    const found = this.module.resolve(imported);
    if (found !== undefined) return this.ofFolder(found) === "own" ? [found] : [];
    if (this.module.folder !== undefined) return [];
    const elements = imported.split("/");
    const guesses = [...elements.keys()].map((index) =>
      path.join(this.session.workspace.cwd, ...elements.slice(index)),
    );
    return guesses.filter((folder) => fs.existsSync(path.join(folder, path.sep)));
  }
}

function declaresMember(file: SourceFile, name: string): boolean {
  const nodes = declarationsWith(name, file).flatMap((declaration) => withDescendants(file.nodeOf(declaration)));
  return nodes.some((node) => MEMBERS.test(node.type) && namesOfMember(node).includes(name));
}
