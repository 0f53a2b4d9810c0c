// Changes an import's path or name, and keeps its uses working. Moving "a/log" to "b/slog" also turns `log.Print` into
// `slog.Print`, or gives `import log "b/slog"` if the name `slog` is taken.
import { lineEnd } from "../../../base/text/text.js";
import { lastElementOf } from "../../../go/packages/module.js";
import { quote } from "../../../go/syntax/literals.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { commentsAbove } from "../../query/search.js";
import type { Session } from "../../session.js";
import { isLastOnLine } from "../insert.js";
import { importSpecs, pathOf, withImport } from "./placement.js";
import { isBlankOrDot, type NamedImport, type Specs } from "./specs.js";

/** The new path and name of an import spec. An undefined name means the package's default name. */
export interface Destination {
  readonly path: string;
  readonly name: string | undefined;
}

export class Mover {
  constructor(
    private readonly specs: Specs,
    private readonly session: Session,
  ) {}

  /** Returns the file's text with each import spec in `moves` changed to its new import path and name. */
  moveAll(file: SourceFile, moves: ReadonlyMap<SyntaxNode, Destination>): string {
    const imported = new Set(file.imports.map(({ path }) => path));
    const edits = this.specs.editsOf(file);
    const others: [string, Destination][] = [];
    for (const [spec, to] of moves) {
      const isSimple = !imported.has(to.path) && this.keepsName(spec, to) && this.keepsGroup(spec, to.path);
      if (isSimple) edits.replace(spec.field("path")!, [quote(to.path)]);
      else others.push([specKey(spec), to]);
    }
    let { text } = edits.apply();
    // When a folder moves up, an import may take the old path of another. Move the shorter path first.
    for (const [key, to] of others.sort((a, b) => a[1].path.length - b[1].path.length)) {
      const spec = importSpecs(this.session.fileFor(text)).find((each) => specKey(each) === key);
      if (spec) text = this.move(spec, to, { writesName: true });
    }
    return text;
  }

  /** Reports whether an import and all its uses in the file can be renamed to `name` without a clash. */
  canRename(spec: SyntaxNode, { path, name }: NamedImport): boolean {
    const old = this.specs.named(spec);
    if (name === old.name) return true;
    const sameName = this.othersOf(spec).find((each) => each.name === name);
    return (!sameName || sameName.path === path) && this.specs.renaming(spec.file, old.name, name) !== undefined;
  }

  /**
   * Returns the file's text with an import changed to the path `to`, and its uses renamed if possible. `writesName`
   * writes the import's name even where it is the default.
   */
  move(spec: SyntaxNode, to: Destination, { writesName = false } = {}): string {
    const { file } = spec;
    const { path } = to;
    const old = this.specs.named(spec);
    const isRenamed = to.name !== undefined && to.name !== old.name;
    const existing = this.othersOf(spec).find(
      (each) =>
        each.path === path && (isBlankOrDot(old.name) || isRenamed ? each.name === to.name : !isBlankOrDot(each.name)),
    );
    const name = existing?.name ?? to.name ?? this.specs.defaultName(path);
    const takesName = name !== old.name && this.canRename(spec, { path, name });
    const edits = takesName ? this.specs.renaming(file, old.name, name)! : this.specs.editsOf(file);
    if (existing && (takesName || name === old.name)) return edits.remove(spec).apply().text;

    const given = takesName ? name : old.name;
    const code = writesName && given === to.name ? `${given} ${quote(path)}` : this.specs.format({ path, name: given });
    if (this.keepsGroup(spec, path)) return edits.replace(spec, [code]).apply().text;
    const above = commentsAbove(spec);
    const rest = file.source.slice(spec.end, lineEnd(file.source, spec.end));
    const lines = [...above.map(({ text }) => text), code + (isLastOnLine(file.source, spec.end) ? rest : "")];
    for (const node of [...above, spec]) edits.remove(node);
    return withImport(edits.apply().text, path, lines.join("\n"), new Set(), this.session.history);
  }

  /** Reports whether code can refer to an imported package by the same name after its import path is changed. */
  private keepsName(spec: SyntaxNode, { path, name }: Destination): boolean {
    const written = spec.field("name")?.text;
    if (name !== undefined || written !== undefined) return name === written;
    const old = this.specs.named(spec);
    const known = this.session.names.packageName(path);
    if (known !== undefined) return known === old.name;
    const last = lastElementOf(path);
    return last === lastElementOf(old.path) || last.split(/\W/).includes(old.name);
  }

  /** Reports whether an import changed to `path` keeps its group. Joining or leaving the standard library moves it. */
  private keepsGroup(spec: SyntaxNode, path: string): boolean {
    const { specs } = this;
    const isAlone = spec.parent!.children.length === 1 || spec.parent!.type === "import_declaration";
    return isAlone || specs.isStandard(pathOf(spec), spec.file) === specs.isStandard(path, spec.file);
  }

  private othersOf(spec: SyntaxNode): NamedImport[] {
    const others = importSpecs(spec.file).filter((each) => each !== spec);
    return others.map((each) => this.specs.named(each));
  }
}

/** Returns a key, made of name and path, that identifies a spec in its file before and after an edit. */
export function specKey(spec: SyntaxNode): string {
  return `${spec.field("name")?.text ?? ""} ${pathOf(spec)}`;
}
