// Resolves a name through the scopes of the Go specification: blocks, the file, the package and the universe.
// If a_linux.go has `const N = 1` and a_windows.go has `var N = 2`, looking up `N` from b.go returns both.
import path from "node:path";
import { cached } from "../../../base/cached.js";
import { MigrateError } from "../../../base/errors.js";
import { words } from "../../../base/text/text.js";
import { filesBuiltWith, type BuiltTogether } from "../../packages/built-together.js";
import { isConstrained } from "../../packages/constraints.js";
import type { Folder, Member } from "../../packages/folder.js";
import { conventionalName, looksStandard, type Module } from "../../packages/module.js";
import type { Workspace } from "../../packages/workspace.js";
import type { Declaration, Import } from "../../syntax/outline.js";
import { isExported, isPredeclared } from "../../syntax/predeclared.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { SyntaxNode } from "../../syntax/syntax-node.js";
import { ImportIndex } from "./import-index.js";
import { lookupLocal, specsOf } from "./scope.js";

export type DeclaredKind = "constant" | "variable" | "type" | "function";

export interface Declared {
  readonly kind: DeclaredKind;
  readonly local: boolean;
  readonly file: SourceFile;
  /** Parses the declaration and returns the identifier that declares the name, or undefined if parsing fails. */
  readonly identifier: () => SyntaxNode | undefined;
}

export type Entity =
  | Declared
  | { readonly kind: "package"; readonly path: string }
  | { readonly kind: "predeclared"; readonly name: string }
  | { readonly kind: "unknown"; readonly reason: string };

const UNSAFE_NAMES = words("Sizeof Alignof Offsetof Pointer Add Slice SliceData String StringData");
const KINDS: Readonly<Record<string, DeclaredKind>> = {
  const: "constant",
  var: "variable",
  type: "type",
  func: "function",
};

/**
 * Resolves names on behalf of one file that is being migrated. A lookup returns a list of all the declarations found,
 * because files with different build tags may declare a name differently.
 */
export class Names {
  /** Counts lookups that found several declarations. A rise tells a caller that its answer may vary with build tags. */
  ambiguities = 0;
  #lastDeclarer: Member | undefined;
  #module: Module | undefined;
  readonly #packageNames = new Map<string, string | undefined>();
  readonly #builtTogether = new Map<string, BuiltTogether>();
  /** Caches each file's import index. The key is not the file, or V8 would keep its syntax trees until a full GC. */
  readonly #imports = new WeakMap<readonly Import[], ImportIndex>();

  constructor(
    private readonly workspace: Workspace,
    private readonly origin: SourceFile,
    private readonly takesShortcuts = true,
  ) {}

  /** Returns what `name` can refer to at the node `at`. The list is never empty: a failed lookup gives "unknown". */
  lookup(name: string, at: SyntaxNode): Entity[] {
    const { file } = at;
    const local = lookupLocal(name, at);
    if (local) return [{ kind: localKind(local), local: true, file, identifier: () => local }];
    const own = file.declarationOf(name);
    if (own) return [packageLevel(file, own, name)];
    // Go forbids an import to have the name of something that its package declares.
    const isInLastDeclarer =
      !isPredeclared(name) && this.#lastDeclarer !== undefined && declaresFor(this.#lastDeclarer, name, file);
    const imported = isInLastDeclarer ? undefined : this.importNamed(name, at);
    if (imported) return [{ kind: "package", path: imported.path }];

    const predeclared = isPredeclared(name);
    const declared = this.inOtherFiles(file, name, predeclared);
    const found = predeclared ? this.withUniverse(name, declared, file) : declared;
    const dotted = isExported(name) ? file.imports.filter((each) => each.name === ".") : [];
    for (const { path } of dotted) found.push(...this.inPackage(path, name, file));
    // A name cannot be both declared and dot-imported in one build, so a declaration makes a missing package
    // irrelevant.
    const seen = dotted.some(({ path }) => !this.folderOf(path)) ? found.filter(({ kind }) => kind !== "unknown") : [];
    if (seen.length > 0) return this.counted(seen);
    if (found.length > 0) return this.counted(found);

    const guessed = this.importsOf(file).usuallyCalled(name);
    if (guessed && !this.packageName(guessed.path)) return [{ kind: "package", path: guessed.path }];
    const where = file.path === undefined ? "this text, whose package is not known" : "this package";
    return [{ kind: "unknown", reason: `${name} is not declared in ${where}` }];
  }

  isKnown(name: string, at: SyntaxNode): boolean {
    return this.lookup(name, at).some(({ kind }) => kind !== "unknown");
  }

  /** Returns the declarations of `name` in an imported package, or a single "unknown" if there is none. */
  member(importPath: string, name: string, importer: SourceFile): Entity[] {
    const found = this.inPackage(importPath, name, importer);
    if (found.length > 0) return this.counted(found);
    return [{ kind: "unknown", reason: `"${importPath}" declares no ${name}` }];
  }

  /** Returns the name of the package at an import path, or undefined if it cannot be known. */
  packageName(importPath: string): string | undefined {
    if (importPath === "C" || importPath === "unsafe") return importPath;
    return cached(this.#packageNames, importPath, () => {
      const folder = this.folderOf(importPath);
      if (folder !== undefined) return this.workspace.packageNameIn(folder, conventionalName(importPath));
      return looksStandard(importPath) ? conventionalName(importPath) : undefined;
    });
  }

  isOnDisk(importPath: string): boolean {
    return this.folderOf(importPath) !== undefined;
  }

  /**
   * Returns what a predeclared name such as `len` can mean in the file `user`: each redeclaration that may be built
   * with that file, and also the predeclared meaning unless every such build redeclares the name.
   */
  private withUniverse(name: string, declared: readonly Entity[], user: SourceFile): Entity[] {
    const universal: Entity = { kind: "predeclared", name };
    const files = declared.flatMap((entity) => ("file" in entity ? [entity.file] : []));
    if (files.length === 0) return [...declared, universal];
    const key = [user.path, ...files.map((file) => file.path)].join("\0");
    const { possible, isCertain } = cached(this.#builtTogether, key, () =>
      filesBuiltWith(user, files, this.workspace.moduleOf(user.path).oldestGo),
    );
    const seen = declared.filter(
      (entity) => !("file" in entity) || possible.some((file) => file.path === entity.file.path),
    );
    return isCertain ? seen : [...seen, universal];
  }

  private importNamed(name: string, at: SyntaxNode): Import | undefined {
    const index = this.importsOf(at.file);
    const explicit = index.named(name);
    if (explicit) return explicit;
    const likely = index.usuallyCalled(name);
    if (likely && this.packageName(likely.path) === name) return likely;
    // Reading every imported package is worth it only for a name that is used as a qualifier.
    const qualifies = at.text === name ? isQualifier(at) : at.file.memoize(qualifyingWords, at.file).has(name);
    return qualifies ? index.declaring(name, (each) => this.packageName(each)) : undefined;
  }

  private importsOf(file: SourceFile): ImportIndex {
    return cached(this.#imports, file.imports, (imports) => new ImportIndex(imports));
  }

  private inOtherFiles(file: SourceFile, name: string, predeclared: boolean): Entity[] {
    if (file.path === undefined) return [];
    // Only test files see names that tests declare, but a test that redeclares `len` changes it for the whole package.
    const withTests = predeclared || file.isTest;
    const folder = this.workspace.folder(file.folder!);
    const sole = predeclared || !this.takesShortcuts ? undefined : this.soleDeclarer(folder, name, file);
    if (sole) return [packageLevel(sole, sole.declarationOf(name)!, name)];
    const others = declarersIn(folder, name, withTests).filter((member) => member.path !== file.path);
    return declarationsIn(others, name, () => file.header.packageName);
  }

  /**
   * Returns another file that declares `name` and is in every build, if a quick search finds one. There can then be no
   * second declaration, so the other files need not be read. The file that had the last name is tried first.
   */
  private soleDeclarer(folder: Folder, name: string, user: SourceFile): SourceFile | undefined {
    let found = this.#lastDeclarer;
    if (!found || !declaresFor(found, name, user)) {
      // A constrained file may be built alone, by naming it.
      if (!isInEveryBuild(user) || !folder.maySearch()) return undefined;
      const spec = `\n\t${name}`;
      found = folder.members.find(
        (member) =>
          !member.isTest && member.mentions(spec) && declaresFor(member, name, user) && isInEveryBuild(member.file),
      );
    }
    this.#lastDeclarer = found;
    return found?.file;
  }

  private inPackage(importPath: string, name: string, importer: SourceFile): Entity[] {
    if (importPath === "unsafe") return UNSAFE_NAMES.has(name) ? [{ kind: "predeclared", name: `unsafe.${name}` }] : [];
    if (importPath === "C") {
      if (name.startsWith("sizeof_"))
        return [{ kind: "constant", local: false, file: importer, identifier: () => undefined }];
      return [{ kind: "unknown", reason: `only the C compiler knows what C.${name} is` }];
    }
    const folder = this.folderOf(importPath);
    if (folder === undefined) return [{ kind: "unknown", reason: `package "${importPath}" is not on disk` }];
    // An external test sees the test files of the package it tests.
    const withTests = importer.isTest && importer.folder === folder;
    const members = declarersIn(this.workspace.folder(folder), name, withTests);
    return declarationsIn(members, name, () => this.packageName(importPath));
  }

  private folderOf(importPath: string): string | undefined {
    this.#module ??= this.workspace.moduleOf(this.origin.path);
    return this.#module.resolve(importPath);
  }

  private counted(entities: Entity[]): Entity[] {
    if (entities.length > 1) this.ambiguities++;
    return entities;
  }
}

export function isQualifier(node: SyntaxNode): boolean {
  return node.role === "package" || (node.role === "operand" && node.parent!.type === "selector_expression");
}

/** Returns every word in a file that is followed by a dot, including those in comments and strings. */
function qualifyingWords(file: SourceFile): ReadonlySet<string> {
  return new Set(file.source.match(/(?<![\w\u0080-\uffff])[\w\u0080-\uffff]+(?=\.)/g));
}

/** Reports whether `member` is another file in the package of `user`, and declares `name`. */
function declaresFor(member: Member, name: string, user: SourceFile): boolean {
  if (member.path === user.path || !member.declares(name)) return false;
  return member.file.folder === user.folder && member.file.header.packageName === user.header.packageName;
}

function isInEveryBuild(file: SourceFile): boolean {
  return !file.memoize(mayBeLeftOut, file);
}

function mayBeLeftOut(file: SourceFile): boolean {
  return file.isTest || isConstrained(path.basename(file.path!), file.header) || file.usesCgo;
}

/**
 * Returns a folder's files that declare `name`. Without `withTests`, test files are still included if the other
 * declarations all have build constraints, so that some build may lack them.
 */
function declarersIn(folder: Folder, name: string, withTests: boolean): readonly Member[] {
  const declarers = folder.declarers(name, withTests);
  const isConclusive = (member: Member): boolean => member.problem !== undefined || isInEveryBuild(member.file);
  const isComplete = withTests || declarers.length === 0 || declarers.some(isConclusive);
  return isComplete ? declarers : folder.declarers(name, true);
}

function declarationsIn(members: readonly Member[], name: string, packageName: () => string | undefined): Entity[] {
  const found: Entity[] = [];
  for (const member of members) {
    if (member.declares(name) && member.file.header.packageName === packageName()) {
      found.push(packageLevel(member.file, member.file.declarationOf(name)!, name));
    } else if (member.problem) {
      found.push({ kind: "unknown", reason: `${path.basename(member.path)} cannot be read: ${member.problem}` });
    }
  }
  return found;
}

function packageLevel(file: SourceFile, declaration: Declaration, name: string): Declared {
  const identifier = (): SyntaxNode | undefined => {
    try {
      return file.memoize(declaredNames, file.nodeOf(declaration)).get(name);
    } catch (error) {
      // The declaration is too large or too deeply nested to parse.
      if (error instanceof MigrateError) return undefined;
      throw error;
    }
  };
  return { kind: KINDS[declaration.keyword]!, local: false, file, identifier };
}

function declaredNames(declaration: SyntaxNode): ReadonlyMap<string, SyntaxNode> {
  const specs = declaration.type === "function_declaration" ? [declaration] : specsOf(declaration);
  const identifiers = specs.flatMap((spec) => spec.fields("name"));
  return new Map(identifiers.map((each) => [each.text, each]));
}

function localKind({ type, parent }: SyntaxNode): DeclaredKind {
  if (parent!.type === "const_spec") return "constant";
  return type === "type_identifier" || parent!.type === "type_parameter_declaration" ? "type" : "variable";
}
