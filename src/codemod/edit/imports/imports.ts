// Imports are edited after everything else, on the edited text, so that "unused" is true of the result.
import { MigrateError } from "../../../base/errors.js";
import { lineEnd } from "../../../base/text.js";
import { conventionalName } from "../../../go/packages/module.js";
import { isExported } from "../../../go/semantics/names.js";
import { lookupLocal } from "../../../go/semantics/scope.js";
import { attachedDirectives } from "../../../go/syntax/attachments.js";
import { quote } from "../../../go/syntax/literals.js";
import { tokenize } from "../../../go/syntax/scanner.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { commentsAbove } from "../../query/search.js";
import type { Session } from "../../session.js";
import { importSpecs, pathOf, withImport } from "./placement.js";
import { REST_OF_LINE } from "../insert.js";
import { isDeclaredAround, qualifiersIn } from "./name-uses.js";
import { Edits, type Renamer } from "../pending.js";

interface Named {
  readonly path: string;
  readonly name: string;
}

interface Addition extends Named {
  /** The name that it would have if that were free. */
  readonly base: string;
}

/** These directives work only in a file that imports the package. */
const NEEDED_BY: Readonly<Record<string, string>> = { embed: "//go:embed", unsafe: "//go:linkname" };

/** The pending import changes of one text. */
export class Imports {
  private readonly additions: Addition[] = [];
  /** What the script asked for, and the names that it was given. */
  private readonly requests: (Addition & { readonly wanted: string | undefined })[] = [];
  private readonly candidates = new Set<string>();
  private readonly moves = new Map<string, string>();

  constructor(
    private readonly edits: Edits,
    private readonly session: Session,
  ) {}

  add(path: string, wanted: string | undefined, places: readonly SyntaxNode[]): string {
    checkImportPath(path);
    if (wanted !== undefined && wanted !== "." && !isName(wanted))
      throw new MigrateError(`${JSON.stringify(wanted)} cannot name an import`);
    const base = wanted ?? this.defaultName(path);
    const name = this.nameFor(path, wanted, (each) => this.isShadowed(each, base, places));
    if (!isUnnamed(name) && !this.requests.some((each) => each.path === path && each.name === name))
      this.requests.push({ path, name, base, wanted });
    return name;
  }

  removeIfUnused(path: string): void {
    this.candidates.add(path);
  }

  replace(oldPath: string, newPath: string): void {
    checkImportPath(newPath);
    if (oldPath !== newPath) this.moves.set(oldPath, newPath);
  }

  /** Makes a package's usual name in new code reach the package that the script imported. */
  renamer(): Renamer {
    const written = new Set(this.edits.qualifiers().map(({ qualifier }) => qualifier.name));
    return ({ name, member, otherwise }, at) => {
      const { names } = this.session;
      const asked = this.requests.filter(
        (each) => each.name === name || each.base === name || this.defaultName(each.path) === name,
      );
      // A script that writes the other name it was given knows that this one means something else.
      const request = asked.find((each) => each.name === name) ?? asked.find((each) => !written.has(each.name));
      if (!request || !isExported(member)) return undefined;
      // Text that a callback copied from the node means what it meant there.
      if (typeof otherwise === "string" && at.text.includes(`${name}.${member}`)) return undefined;
      const lacksMember =
        names.isOnDisk(request.path) && names.member(request.path, member, at.file)[0]!.kind === "unknown";
      if (lacksMember && names.lookup(name, at)[0]!.kind !== "unknown") return undefined;
      const isShadowed = (each: string): boolean => isDeclaredAround(each, at);
      const reaching = isShadowed(request.name) ? this.nameFor(request.path, request.wanted, isShadowed) : request.name;
      return reaching === name ? undefined : reaching;
    };
  }

  apply(text: string): string {
    const unused = new Set([...this.candidates].filter((path) => this.unusedSpecs(text, path).length > 0));
    for (const { path, name } of this.additions) {
      const isWanted = !this.candidates.has(path) || isUnnamed(name) || this.usesOf(text, name).length > 0;
      if (isWanted) text = withImport(text, path, this.specOf(path, name), unused, this.session.history);
    }
    for (const path of this.candidates) text = this.withoutUnused(text, path);
    for (const addition of this.additions) text = this.underFreedName(text, addition);
    for (const [oldPath, newPath] of this.moves) {
      for (let spec; (spec = importSpecs(this.session.fileFor(text)).find((each) => pathOf(each) === oldPath));)
        text = this.moved(spec, newPath);
    }
    return text;
  }

  /** The name of an import of the path that will do, which is added if there is none. */
  private nameFor(path: string, wanted: string | undefined, isShadowed: (name: string) => boolean): string {
    const { file } = this.edits;
    const staying = importSpecs(file).filter((spec) => !this.edits.isRemoved(spec));
    const taken = [...staying.map((spec) => this.named(spec)), ...this.additions];
    const base = wanted ?? this.defaultName(path);
    const fits = (each: Named): boolean =>
      wanted === undefined ? !isUnnamed(each.name) : each.name === wanted || (each as Addition).base === wanted;
    const usable = taken.find(
      (each) => each.path === path && fits(each) && (isUnnamed(each.name) || !isShadowed(each.name)),
    );
    if (usable) return usable.name;

    const isFree = (name: string): boolean =>
      !taken.some((each) => each.name === name) && !this.isDeclared(name, file) && !isShadowed(name);
    let name = base;
    for (let suffix = 2; !isUnnamed(name) && !isFree(name); suffix++) name = `${base}${suffix}`;
    this.additions.push({ path, name, base });
    return name;
  }

  private named(spec: SyntaxNode): Named {
    return { path: pathOf(spec), name: spec.field("name")?.text ?? this.defaultName(pathOf(spec)) };
  }

  private defaultName(path: string): string {
    const name = this.session.names.packageName(path) ?? conventionalName(path);
    return isName(name) ? name : "pkg";
  }

  private specOf(path: string, name: string): string {
    const isDefault = name === (this.session.names.packageName(path) ?? path.split("/").at(-1));
    return isDefault ? quote(path) : `${name} ${quote(path)}`;
  }

  /** Whether the package or the language declares a name. */
  private isDeclared(name: string, file: SourceFile): boolean {
    return this.session.names.lookup(name, file.root).some(({ kind }) => kind !== "unknown" && kind !== "package");
  }

  /** The root stands for every place in the file, unless edits already show where the package is used. */
  private isShadowed(name: string, base: string, places: readonly SyntaxNode[]): boolean {
    const { root } = this.edits.file;
    if (!places.includes(root)) return places.some((place) => lookupLocal(name, place));
    const written = this.edits
      .qualifiers()
      .filter(({ qualifier }) => qualifier.name === name || qualifier.name === base);
    return written.length > 0 ? written.some(({ at }) => isDeclaredAround(name, at)) : isDeclaredAround(name, root);
  }

  /** The qualifiers that are a file's own name for a package. In a declaration that does not parse, that is one. */
  private usesOf(text: string, name: string): SyntaxNode[] {
    return qualifiersIn(this.session.fileFor(text), name).filter(
      (node) => node.type === "ERROR" || !lookupLocal(name, node),
    );
  }

  private unusedSpecs(text: string, path: string): SyntaxNode[] {
    const file = this.session.fileFor(text);
    return importSpecs(file).filter((spec) => {
      if (pathOf(spec) !== path || path === "C") return false;
      const name = spec.field("name")?.text ?? this.session.names.packageName(path);
      if (name !== undefined) return !isUnnamed(name) && this.usesOf(text, name).length === 0;
      // With the package not on disk, any qualifier that nothing else explains could be its name.
      const couldBe = (node: SyntaxNode): boolean =>
        node.type === "ERROR" ||
        this.session.names
          .lookup(node.text, node)
          .some((entity) => entity.kind === "unknown" || (entity.kind === "package" && entity.path === path));
      return !qualifiersIn(file).some(couldBe);
    });
  }

  private withoutUnused(text: string, path: string): string {
    const file = this.session.fileFor(text);
    const edits = new Edits(file, this.session.history);
    const unused = this.unusedSpecs(text, path);
    const isLast = unused.length === file.imports.filter((each) => each.path === path).length;
    const isNeeded =
      isLast && attachedDirectives(file).some(({ comment }) => comment.text.startsWith(`${NEEDED_BY[path]} `));
    for (const spec of unused) {
      if (isNeeded && spec === unused[0]) edits.replace(spec, [`_ ${quote(path)}`]);
      else edits.remove(spec);
    }
    return edits.apply().text;
  }

  /** An import that had to take another name gets its own back, if the import that had that name has gone. */
  private underFreedName(text: string, { path, name, base }: Addition): string {
    const hasBase = (file: SourceFile): boolean => importSpecs(file).some((spec) => this.named(spec).name === base);
    const file = this.session.fileFor(text);
    if (name === base || !hasBase(this.edits.file) || hasBase(file)) return text;
    const spec = importSpecs(file).find((each) => pathOf(each) === path && this.named(each).name === name);
    return (
      (spec &&
        this.renamed(file, name, base)
          ?.replace(spec, [this.specOf(path, base)])
          .apply().text) ??
      text
    );
  }

  /** Edits that give each use of a package another name, if that name reaches it from all of them. */
  private renamed(file: SourceFile, from: string, to: string): Edits | undefined {
    const uses = this.usesOf(file.source, from);
    if (this.isDeclared(to, file) || uses.some((use) => use.type === "ERROR" || lookupLocal(to, use))) return undefined;
    return uses.reduce((edits, use) => edits.replace(use, [to]), new Edits(file, this.session.history));
  }

  /** The text with one spec moved to another path. Its uses take the new package's name where they can. */
  private moved(spec: SyntaxNode, path: string): string {
    const { file } = spec;
    const old = this.named(spec);
    const others = importSpecs(file)
      .filter((each) => each !== spec)
      .map((each) => this.named(each));
    const existing = others.find(
      (each) => each.path === path && (isUnnamed(old.name) ? each.name === old.name : !isUnnamed(each.name)),
    );
    const wanted = isUnnamed(old.name)
      ? old.name
      : (existing?.name ?? (spec.field("name") ? old.name : this.defaultName(path)));
    const isOpen = wanted !== old.name && (existing !== undefined || !others.some(({ name }) => name === wanted));
    const renaming = isOpen ? this.renamed(file, old.name, wanted) : undefined;
    const [edits, name] = renaming ? [renaming, wanted] : [new Edits(file, this.session.history), old.name];
    if (existing?.name === name) return edits.remove(spec).apply().text;
    if (spec.parent!.children.length === 1) return edits.replace(spec, [this.specOf(path, name)]).apply().text;

    const above = commentsAbove(spec);
    const rest = file.source.slice(spec.end, lineEnd(file.source, spec.end));
    const lines = [...above.map(({ text }) => text), this.specOf(path, name) + (REST_OF_LINE.test(rest) ? rest : "")];
    for (const node of [...above, spec]) edits.remove(node);
    return withImport(edits.apply().text, path, lines.join("\n"), new Set(), this.session.history);
  }
}

export function checkImportPath(path: string): void {
  if (typeof path !== "string" || !/^[^\s"'`\\\p{Cc}]+$/u.test(path))
    throw new MigrateError(`${JSON.stringify(path)} is not an import path`);
}

function isUnnamed(name: string | undefined): boolean {
  return name === "_" || name === ".";
}

function isName(text: string): boolean {
  return /^[\w\u0080-\uffff]+$/.test(text) && tokenize(text)[0]!.kind === "name";
}
