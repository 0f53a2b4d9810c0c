// Finds the `//go:generate` lines that still have a name which a rule has renamed, as `Stage -> Phase` leaves
// `stringer -type=Stage`. Nothing fails until the next `go generate`.
import path from "node:path";
import { displayPath } from "../../base/files/files.js";
import { escapeRegExp } from "../../base/text/text.js";
import type { Note } from "../../codemod/findings.js";
import { declarationsWith } from "../../codemod/query/name-index.js";
import { withDescendants } from "../../codemod/query/search.js";
import type { ParsedRule } from "../../codemod/rules/read/parse.js";
import { readBytes } from "../../go/packages/read-source.js";
import type { Workspace } from "../../go/packages/workspace.js";
import { lookupLocal } from "../../go/semantics/names/scope.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import { GENERATE, readDirectives } from "../../pin/directives/directives.js";
import type { Change, Input } from "../outcome.js";

/** A name that the run renames or removes, with the files that declared the name, as they were before the run. */
interface RemovedName {
  readonly name: string;
  readonly declaring: readonly SourceFile[];
}

/**
 * Warns of each `//go:generate` line that still uses a name which the rules renamed or removed. It searches the input
 * files and the package that declared the name.
 */
export function staleDirectives(
  rules: readonly ParsedRule[],
  inputs: readonly Input[],
  changes: readonly Change[],
  workspace: Workspace,
): Note[] {
  const removed = [...new Set(rules.flatMap(namesRemovedBy))].flatMap((name) => {
    const losing = changes.filter(({ before, after }) => countDeclared(name, before) > countDeclared(name, after));
    const declaring = losing.map(({ before, location }) => new SourceFile(before, location));
    return declaring.length > 0 ? { name, declaring } : [];
  });
  if (removed.length === 0) return [];

  const folders = new Set(removed.flatMap(({ declaring }) => declaring.flatMap(({ folder }) => folder ?? [])));
  const members = [...folders].flatMap((folder) => workspace.members(folder));
  const searched = new Map<string | undefined, Input>();
  for (const { path: file } of members.filter((member) => member.mentions(GENERATE)))
    searched.set(file, { path: displayPath(workspace.cwd, file), file, location: file });
  for (const input of inputs) searched.set(input.location, input);
  const newTexts = new Map(changes.map(({ location, after }) => [location, after]));
  return [...searched.values()].flatMap((input) => warningsIn(input, newTexts.get(input.location), removed));
}

function warningsIn(input: Input, newText: string | undefined, removed: readonly RemovedName[]): Note[] {
  const bytes = readBytes(input);
  if (!bytes.includes(GENERATE)) return [];
  const file = new SourceFile(bytes.toString(), input.location);
  return readDirectives(file).flatMap(({ start, end, words }) => {
    // A script of the same run may have changed the line.
    if (newText !== undefined && !newText.includes(file.source.slice(start, end))) return [];
    const named = removed.filter(({ name }) => words.slice(1).some((word) => mentions(word, name)));
    const stale = named.find(({ declaring }) => declaring.some((each) => mayConcern(words, file, each)));
    if (!stale) return [];
    const message = `this //go:generate line still says ${stale.name}, which the run renames or removes; change it by hand`;
    return { path: input.path, line: file.position(start).line, message, isWarning: true as const };
  });
}

/** Returns the names that a rule does away with: it renames them, or its replacement no longer declares them. */
function namesRemovedBy({ target, replacement }: ParsedRule): string[] {
  if (target.kind !== "pattern" || !replacement) return [];
  if (target.code.isName) return [...target.code.free];
  return target.code.outerNames.filter((name) => !replacement.outerNames.includes(name));
}

/** Counts the top-level declarations, fields and methods with this name. Generators cannot see local ones. */
function countDeclared(name: string, source: string): number {
  const file = new SourceFile(source);
  const nodes = declarationsWith(name, file).flatMap((declaration) => withDescendants(file.nodeOf(declaration)));
  const named = nodes.filter(
    ({ role, text, parent }) => role === "name" && text === name && parent!.type !== "qualified_type",
  );
  return named.filter((node) => node.type === "field_identifier" || !lookupLocal(name, node)).length;
}

/**
 * Reports whether a `//go:generate` line may read the `changed` file: the line is in that file's folder or above it, or
 * an argument contains `..` or the name of the file's package or folder.
 */
function mayConcern(words: readonly string[], { folder }: SourceFile, changed: SourceFile): boolean {
  const names = ["..", changed.header.packageName ?? "", path.basename(changed.folder ?? "")];
  const isBelow = changed.folder?.startsWith(folder + path.sep) === true;
  return folder === changed.folder || isBelow || words.some((word) => names.some((name) => word.includes(name)));
}

/** Reports whether an argument has `name` as a whole word: `-type=Kind` has Kind; `-Kind` and `Kind.go` do not. */
function mentions(argument: string, name: string): boolean {
  const character = String.raw`[\p{L}\p{N}_/-]`;
  return new RegExp(`(?<!${character})${escapeRegExp(name)}(?!${character}|\\.[a-z]+$)`, "u").test(argument);
}
