// Places a new import among a file's others. Adding "fmt" to `import "os"` gives a group with "fmt" above "os".
import { MigrateError } from "../../../base/errors.js";
import { revise } from "../../../base/text/revision.js";
import { lineEnd, lineEndingAt } from "../../../base/text/text.js";
import { looksStandard } from "../../../go/packages/module.js";
import { specsOf } from "../../../go/semantics/names/scope.js";
import { unquote } from "../../../go/syntax/literals.js";
import { SourceFile } from "../../../go/syntax/source-file.js";
import { isLineOfGroup, type SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { History } from "../../history.js";
import { insertion, isLastOnLine, type Side } from "../insert.js";
import { indentationUnit, layOut } from "../indentation.js";
import { Edits } from "../pending.js";

/** Returns the text with an import spec added. `unused` holds the paths of imports that are about to be removed. */
export function withImport(
  text: string,
  path: string,
  spec: string,
  unused: ReadonlySet<string>,
  history: History,
): string {
  const file = new SourceFile(text);
  const insert = (node: SyntaxNode, side: Side, code: string, apart: boolean): string =>
    new Edits(file, history).add(insertion(node, side, [layOut(code, text, node.start)], apart)).apply().text;
  // The comment above `import "C"` is C code, and belongs to that declaration alone.
  const specs = importSpecs(file).filter((each) => pathOf(each) !== "C");
  const grouped = specs.filter(
    (each) => isLineOfGroup(each) && !each.parent!.children.some((other) => pathOf(other) === "C"),
  );
  if (grouped.length > 0) {
    const { neighbour, side, apart } = placeAmong(grouped, path);
    return insert(neighbour, side, spec, apart);
  }
  const singles = specs.filter(({ parent }) => parent!.type === "import_declaration");
  const declaration = singles[0]?.parent;
  if (!declaration || !isLastOnLine(text, declaration.end)) {
    const last = file.declarations.findLast(({ keyword }) => keyword === "import" || keyword === "package");
    if (!last) throw new MigrateError("an import cannot be added to a file that has no package clause");
    return insert(file.nodeOf(last), "after", `import ${spec}`, true);
  }
  const { start } = singles[0]!;
  const keywordEnd = declaration.start + "import".length;
  if (singles.length === 1 && !unused.has(pathOf(singles[0]!)) && text.slice(keywordEnd, start).trim() === "") {
    const ending = lineEndingAt(text, 0);
    const opener = { start: keywordEnd, end: start, text: ` (${ending}${indentationUnit(text)}` };
    const end = lineEnd(text, declaration.end);
    const closer = { start: end, end, text: `${ending})` };
    const grouping = revise(text, [opener, closer]);
    history.record(grouping);
    return withImport(grouping.after, path, spec, unused, history);
  }
  const { neighbour, side } = placeAmong(singles, path);
  return insert(neighbour.parent!, side, `import ${spec}`, false);
}

/** Returns the source with a lone `import ("a")` made `import "a"`, unless the group has a comment on its own line. */
export function withoutGroupOfOne(file: SourceFile, history: History): string {
  const { source } = file;
  const [spec, ...others] = importSpecs(file).filter(isLineOfGroup);
  if (!spec || others.length > 0) return source;
  const group = spec.parent!;
  const opener = { start: group.start, end: spec.start, text: "" };
  const closer = { start: Math.min(lineEnd(source, spec.end), group.end - 1), end: group.end, text: "" };
  if (![opener, closer].every(({ start, end }) => /^[\s()]*$/.test(source.slice(start, end)))) return source;
  const revision = revise(source, [opener, closer]);
  history.record(revision);
  return revision.after;
}

/** Returns where a new import goes: in sorted order, in the group of imports that has the most similar path. */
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

export function importSpecs(file: SourceFile): SyntaxNode[] {
  return file.declarations.flatMap((each) => (each.keyword === "import" ? specsOf(file.nodeOf(each)) : []));
}

export function pathOf(spec: SyntaxNode): string {
  return unquote(spec.field("path")!.text) ?? "";
}
