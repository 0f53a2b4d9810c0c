// Answers what a file's imports are named, and whether the file uses them.
import { cached } from "../../../base/cached.js";
import { conventionalName, looksStandard } from "../../../go/packages/module.js";
import { isQualifier, type Names } from "../../../go/semantics/names/names.js";
import { lookupLocal } from "../../../go/semantics/names/scope.js";
import { keyKindOf } from "../../../go/semantics/types/literal-keys.js";
import { quote } from "../../../go/syntax/literals.js";
import { tokenize } from "../../../go/syntax/scanner.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { Session } from "../../session.js";
import { Edits } from "../pending.js";
import { identifiersIn, mayBeDotImported, qualifiersNamed } from "./name-uses.js";
import { pathOf } from "./placement.js";

export interface NamedImport {
  readonly path: string;
  readonly name: string;
}

export class Specs {
  private readonly names: Names;
  private readonly unexplained = new Map<SourceFile, boolean>();

  constructor(private readonly session: Session) {
    this.names = session.names;
  }

  named(spec: SyntaxNode): NamedImport {
    return { path: pathOf(spec), name: spec.field("name")?.text ?? this.defaultName(pathOf(spec)) };
  }

  defaultName(path: string): string {
    const name = this.names.packageName(path) ?? conventionalName(path);
    return isName(name) ? name : "pkg";
  }

  /** Returns the text of an import spec, without the name if that is the package's default name. */
  format({ path, name }: NamedImport): string {
    const isDefault = name === (this.names.packageName(path) ?? path.split("/").at(-1));
    return isDefault ? quote(path) : `${name} ${quote(path)}`;
  }

  /** Reports whether a path is in the standard library. Having no dot is not enough: a module's path may have none. */
  isStandard(path: string, file: SourceFile): boolean {
    if (!looksStandard(path) || this.session.workspace.moduleOf(file.path).ownFolder(path) !== undefined) return false;
    return this.names.isOnDisk(path) || !this.names.isOnDisk("fmt");
  }

  /** Reports whether a name is predeclared, or declared at package level in the file's package. */
  isDeclared(name: string, file: SourceFile): boolean {
    return this.names.lookup(name, file.root).some(({ kind }) => kind !== "unknown" && kind !== "package");
  }

  hasQualifier(file: SourceFile, name: string): boolean {
    return some(qualifiersNamed(file, name), () => true);
  }

  /** Reports whether the compiler is certain to reject the import spec as unused. */
  isUnused(spec: SyntaxNode): boolean {
    const { file } = spec;
    const path = pathOf(spec);
    const name = spec.field("name")?.text ?? this.names.packageName(path);
    if (name === "_" || path === "C") return false;
    const mayBeMember = (node: SyntaxNode): boolean =>
      node.type === "ERROR" || (mayBeDotImported(node, path, this.names) && keyKindOf(node, this.names) !== "field");
    if (name === ".") return !some(identifiersIn(file), mayBeMember);
    if (name !== undefined) return !this.hasQualifier(file, name);
    // The package is not on disk, so any unresolved qualifier could be its name.
    const isOfPath = (node: SyntaxNode): boolean =>
      this.names.lookup(node.text, node).some((entity) => entity.kind === "package" && entity.path === path);
    return !some(qualifiersNamed(file, conventionalName(path)), isOfPath) && !this.hasUnexplainedQualifier(file);
  }

  private hasUnexplainedQualifier(file: SourceFile): boolean {
    const isUnexplained = (node: SyntaxNode): boolean =>
      node.type === "ERROR" ||
      (isQualifier(node) && this.names.lookup(node.text, node).some(({ kind }) => kind === "unknown"));
    return cached(this.unexplained, file, () => some(identifiersIn(file), isUnexplained));
  }

  /** Returns edits that rename the qualifier `from` to `to`, or undefined if `to` is taken or shadowed at a use. */
  renaming(file: SourceFile, from: string, to: string): Edits | undefined {
    const uses = [...qualifiersNamed(file, from)];
    if (this.isDeclared(to, file) || uses.some((use) => use.type === "ERROR" || lookupLocal(to, use))) return undefined;
    const edits = this.editsOf(file);
    for (const use of uses) edits.replace(use, [to]);
    return edits;
  }

  editsOf(file: SourceFile): Edits {
    return new Edits(file, this.session.history);
  }
}

export function isBlankOrDot(name: string | undefined): boolean {
  return name === "_" || name === ".";
}

export function isName(text: string): boolean {
  return /^[\w\u0080-\uffff]+$/.test(text) && tokenize(text)[0]!.kind === "name";
}

function some<T>(items: Iterable<T>, passes: (item: T) => boolean): boolean {
  for (const item of items) if (passes(item)) return true;
  return false;
}
