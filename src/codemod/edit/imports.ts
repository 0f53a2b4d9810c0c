// Imports are edited after everything else, on the edited text, so that "unused" is true of the result.
import { MigrateError } from "../../base/errors.js";
import { escapeRegExp, lineEnd, lineEndingAt } from "../../base/text.js";
import { conventionalName, looksStandard } from "../../go/packages/module.js";
import { isQualifier } from "../../go/semantics/names.js";
import { lookupLocal } from "../../go/semantics/scope.js";
import { quote, unquote } from "../../go/syntax/literals.js";
import { codeTokens, tokenize } from "../../go/syntax/scanner.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import { walk, type SyntaxNode } from "../../go/syntax/syntax-node.js";
import { search } from "../query/search.js";
import type { Session } from "../session.js";
import { insertion, REST_OF_LINE, type Side } from "./insertion.js";
import { indentationUnit } from "./layout.js";
import { Edits } from "./pending-edits.js";

interface Addition {
  readonly path: string;
  readonly name: string;
}

/** The pending import changes of one text. */
export class Imports {
  private readonly additions: Addition[] = [];
  private readonly candidates = new Set<string>();

  constructor(
    private readonly edits: Edits,
    private readonly session: Session,
  ) {}

  add(path: string, wanted: string | undefined, places: readonly SyntaxNode[]): string {
    if (typeof path !== "string" || !/^[^\s"'`\\\p{Cc}]+$/u.test(path))
      throw new MigrateError(`${JSON.stringify(path)} is not an import path`);
    const { file } = this.edits;
    const existing = file.imports.map((each) => ({ path: each.path, name: each.name ?? this.defaultName(each.path) }));
    const taken = [...existing, ...this.additions];
    const isUnnamed = (name: string | undefined): boolean => name === "_" || name === ".";
    const usable = taken.find(
      (each) =>
        each.path === path &&
        (isUnnamed(wanted) ? each.name === wanted : !isUnnamed(each.name) && !this.isShadowed(each.name, places)),
    );
    if (usable) return usable.name;

    const base = wanted ?? this.defaultName(path);
    if (base !== "." && !isName(base)) throw new MigrateError(`${JSON.stringify(base)} cannot name an import`);
    const isFree = (name: string): boolean =>
      !taken.some((each) => each.name === name) &&
      this.session.names.lookup(name, file.root).every(({ kind }) => kind === "unknown") &&
      !this.isShadowed(name, places);
    let name = base;
    for (let suffix = 2; !isUnnamed(name) && !isFree(name); suffix++) name = `${base}${suffix}`;
    this.additions.push({ path, name });
    return name;
  }

  removeIfUnused(path: string): void {
    this.candidates.add(path);
  }

  apply(text: string): string {
    const unused = new Set([...this.candidates].filter((path) => this.unusedSpecs(text, path).length > 0));
    for (const { path, name } of this.additions) {
      const isDefault = name === (this.session.names.packageName(path) ?? path.split("/").at(-1));
      text = this.withImport(text, path, isDefault ? quote(path) : `${name} ${quote(path)}`, unused);
    }
    for (const path of this.candidates) {
      const edits = new Edits(this.session.fileFor(text));
      for (const spec of this.unusedSpecs(text, path)) edits.remove(spec);
      text = edits.apply().text;
    }
    return text;
  }

  private defaultName(path: string): string {
    const name = this.session.names.packageName(path) ?? conventionalName(path);
    return isName(name) ? name : "pkg";
  }

  /** The root stands for every place in the file, unless edits already show where the name is used. */
  private isShadowed(name: string, places: readonly SyntaxNode[]): boolean {
    const { root } = this.edits.file;
    if (!places.includes(root)) return places.some((place) => lookupLocal(name, place));
    const written = this.edits.anchorsWriting(new RegExp(`(?<![\\w.])${escapeRegExp(name)}\\.`));
    if (written.length > 0) return written.some((place) => lookupLocal(name, place));
    let declared = false;
    search(root, { texts: [name] }, this.session, (node) => {
      declared ||= node.end - node.start === name.length && lookupLocal(name, node) === node;
    });
    return declared;
  }

  private unusedSpecs(text: string, path: string): SyntaxNode[] {
    const file = this.session.fileFor(text);
    return importSpecs(file).filter((spec) => {
      if (pathOf(spec) !== path || path === "C") return false;
      const name = spec.field("name")?.text ?? this.session.names.packageName(path);
      if (name === "_" || name === ".") return false;
      // With the package not on disk, any qualifier that nothing else explains could be its name.
      const couldBe = (node: SyntaxNode): boolean =>
        this.session.names
          .lookup(node.text, node)
          .some((entity) => entity.kind === "unknown" || (entity.kind === "package" && entity.path === path));
      return !hasQualifier(file, name, name === undefined ? couldBe : (node) => !lookupLocal(name, node));
    });
  }

  private withImport(text: string, path: string, spec: string, unused: ReadonlySet<string>): string {
    const file = this.session.fileFor(text);
    const insert = (node: SyntaxNode, side: Side, code: string, apart: boolean): string =>
      new Edits(file).add(insertion(node, side, [code], apart)).apply().text;
    // The comment above `import "C"` is C code, and belongs to that declaration alone.
    const specs = importSpecs(file).filter((each) => pathOf(each) !== "C");
    const grouped = specs.filter(
      ({ parent }) => parent!.type === "import_spec_list" && !parent!.children.some((each) => pathOf(each) === "C"),
    );
    if (grouped.length > 0) {
      const { neighbour, side, apart } = placeAmong(grouped, path);
      return insert(neighbour, side, spec, apart);
    }
    const singles = specs.filter(({ parent }) => parent!.type === "import_declaration");
    const declaration = singles[0]?.parent;
    const end = declaration ? lineEnd(text, declaration.end) : 0;
    if (!declaration || !REST_OF_LINE.test(text.slice(declaration.end, end))) {
      const last = file.declarations.findLast(({ keyword }) => keyword === "import" || keyword === "package");
      if (!last) throw new MigrateError("an import cannot be added to a file that has no package clause");
      return insert(file.nodeOf(last), "after", `import ${spec}`, true);
    }
    if (singles.length === 1 && !unused.has(pathOf(singles[0]!))) {
      const ending = lineEndingAt(text, 0);
      const group = `import (${ending}${indentationUnit(text)}${text.slice(singles[0]!.start, end)}${ending})`;
      const between = text.slice(declaration.start + "import".length, singles[0]!.start).trim();
      if (between === "")
        return this.withImport(text.slice(0, declaration.start) + group + text.slice(end), path, spec, unused);
    }
    const { neighbour, side } = placeAmong(singles, path);
    return insert(neighbour.parent!, side, `import ${spec}`, false);
  }
}

/** Beside the import that shares most of the path, in order within its paragraph. The standard library stands apart. */
function placeAmong(specs: readonly SyntaxNode[], path: string): { neighbour: SyntaxNode; side: Side; apart: boolean } {
  const alike = specs.filter((spec) => looksStandard(pathOf(spec)) === looksStandard(path));
  if (alike.length === 0) {
    return looksStandard(path)
      ? { neighbour: specs[0]!, side: "before", apart: true }
      : { neighbour: specs.at(-1)!, side: "after", apart: true };
  }
  const shared = (spec: SyntaxNode): number => {
    const elements = pathOf(spec).split("/");
    return [...path.split("/"), ""].findIndex((element, index) => element !== elements[index]);
  };
  const nearest = alike.reduce((best, spec) => (shared(spec) > shared(best) ? spec : best));
  const paragraph = specs.filter((spec) => {
    const between = spec.file.source.slice(Math.min(spec.start, nearest.start), Math.max(spec.start, nearest.start));
    return !/\n\s*\n/.test(between);
  });
  const next = paragraph.find((spec) => pathOf(spec) > path);
  return next
    ? { neighbour: next, side: "before", apart: false }
    : { neighbour: paragraph.at(-1)!, side: "after", apart: false };
}

/** In a declaration that does not parse, any `name.` counts. */
function hasQualifier(file: SourceFile, name: string | undefined, counts: (node: SyntaxNode) => boolean): boolean {
  return file.declarations.some((declaration) => {
    const tokens = codeTokens(file.source, declaration);
    const spelt = tokens.some(({ text }, index) => (name ?? text) === text && tokens[index + 1]?.text === ".");
    if (!spelt) return false;
    const root = file.nodeOf(declaration);
    let found = root.type === "ERROR";
    walk(root, (node) => {
      found ||=
        isQualifier(node) && node.type.endsWith("identifier") && (name ?? node.text) === node.text && counts(node);
      return !found;
    });
    return found;
  });
}

function importSpecs(file: SourceFile): SyntaxNode[] {
  const declarations = file.declarations.filter(({ keyword }) => keyword === "import").map((each) => file.nodeOf(each));
  return declarations.flatMap(({ children }) =>
    children.flatMap((child) => (child.type === "import_spec" ? [child] : child.children)),
  );
}

function pathOf(spec: SyntaxNode): string {
  return unquote(spec.field("path")!.text) ?? "";
}

function isName(text: string): boolean {
  return /^[\w\u0080-\uffff]+$/.test(text) && tokenize(text)[0]!.kind === "name";
}
