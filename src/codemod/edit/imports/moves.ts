// Giving an import another path or another name, with its uses still working.
import { lineEnd } from "../../../base/text/text.js";
import { quote } from "../../../go/syntax/literals.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { commentsAbove } from "../../query/search.js";
import type { Session } from "../../session.js";
import { REST_OF_LINE } from "../insert.js";
import { importSpecs, pathOf, withImport } from "./placement.js";
import { isUnnamed, type Specs } from "./specs.js";

/** What a spec is to become. With no name, it takes the package's own. */
export interface Destination {
  readonly path: string;
  readonly name: string | undefined;
}

export class Mover {
  constructor(
    private readonly specs: Specs,
    private readonly session: Session,
  ) {}

  /** The text with some of its specs moved. Most change only their path, and those take one pass together. */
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
    // Where a tree moves up, one import may take the place of another, which has the shorter path and goes first.
    for (const [key, to] of others.sort((a, b) => a[1].path.length - b[1].path.length)) {
      const spec = importSpecs(this.session.fileFor(text)).find((each) => specKey(each) === key);
      if (spec) text = this.move(spec, to, { spellsName: true });
    }
    return text;
  }

  /** Whether a spec and its uses can take a name. */
  canRename(spec: SyntaxNode, { path, name }: Destination & { readonly name: string }): boolean {
    const old = this.specs.named(spec);
    if (name === old.name) return true;
    const holder = this.othersOf(spec).find((each) => each.name === name);
    return (!holder || holder.path === path) && this.specs.renaming(spec.file, old.name, name) !== undefined;
  }

  /** The text with one spec moved. Its uses take the new name where they can. `spellsName` writes even a name that is the package's own. */
  move(spec: SyntaxNode, to: Destination, { spellsName = false } = {}): string {
    const { file } = spec;
    const { path } = to;
    const old = this.specs.named(spec);
    const isRenamed = to.name !== undefined && to.name !== old.name;
    const existing = this.othersOf(spec).find(
      (each) =>
        each.path === path && (isUnnamed(old.name) || isRenamed ? each.name === to.name : !isUnnamed(each.name)),
    );
    const name = existing?.name ?? to.name ?? this.specs.defaultName(path);
    const takesName = name !== old.name && this.canRename(spec, { path, name });
    const edits = takesName ? this.specs.renaming(file, old.name, name)! : this.specs.editsOf(file);
    if (existing && (takesName || name === old.name)) return edits.remove(spec).apply().text;

    const given = takesName ? name : old.name;
    const code = spellsName && given === to.name ? `${given} ${quote(path)}` : this.specs.spell({ path, name: given });
    if (this.keepsGroup(spec, path)) return edits.replace(spec, [code]).apply().text;
    const above = commentsAbove(spec);
    const rest = file.source.slice(spec.end, lineEnd(file.source, spec.end));
    const lines = [...above.map(({ text }) => text), code + (REST_OF_LINE.test(rest) ? rest : "")];
    for (const node of [...above, spec]) edits.remove(node);
    return withImport(edits.apply().text, path, lines.join("\n"), new Set(), this.session.history);
  }

  /** A package that is not on disk is taken to have the old one's name if its path has that word. */
  private keepsName(spec: SyntaxNode, { path, name }: Destination): boolean {
    const written = spec.field("name")?.text;
    if (name !== undefined || written !== undefined) return name === written;
    const old = this.specs.named(spec);
    const known = this.session.names.packageName(path);
    if (known !== undefined) return known === old.name;
    const last = lastElementOf(path);
    return last === lastElementOf(old.path) || last.split(/\W/).includes(old.name);
  }

  /** Only the standard library is sure to have a group of its own. Any other is the file's choice. */
  private keepsGroup(spec: SyntaxNode, path: string): boolean {
    const { specs } = this;
    const isAlone = spec.parent!.children.length === 1 || spec.parent!.type === "import_declaration";
    return isAlone || specs.isStandard(pathOf(spec), spec.file) === specs.isStandard(path, spec.file);
  }

  private othersOf(spec: SyntaxNode): { path: string; name: string }[] {
    const others = importSpecs(spec.file).filter((each) => each !== spec);
    return others.map((each) => this.specs.named(each));
  }
}

/** What tells a spec from the others of its file, and finds it again after an edit. */
export function specKey(spec: SyntaxNode): string {
  return `${spec.field("name")?.text ?? ""} ${pathOf(spec)}`;
}

/** Before any major version. */
function lastElementOf(path: string): string {
  return path
    .replace(/\/v(?![01]$)\d+$/, "")
    .split("/")
    .at(-1)!;
}
