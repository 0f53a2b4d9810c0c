// Describes the edits that a plan's rules made, as far as is needed to tell which could have caused a compile error.
import { addTo } from "../../base/lists.js";
import { lineStart } from "../../base/text/text.js";
import { NodeFinder } from "../../codemod/edit/check/finder.js";
import type { FindingCode } from "../../codemod/findings.js";
import type { RuleEdit } from "../../codemod/rules/edit-log.js";
import { parseRule } from "../../codemod/rules/read/parse.js";
import type { RuleRecipe } from "../../codemod/rules/rule-api.js";
import { readBytes } from "../../go/packages/read-source.js";
import { lookupLocal } from "../../go/semantics/names/scope.js";
import { FUNCTIONS } from "../../go/syntax/node-types.js";
import { isExported, isPredeclared } from "../../go/syntax/predeclared.js";
import { KEYWORDS } from "../../go/syntax/scanner.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { Input, Outcome } from "../outcome.js";

export interface PlacedEdit extends RuleEdit {
  readonly input: Input;
  /** The file as it was before the run. */
  readonly file: SourceFile;
  /** Identifies the top-level declaration that has the edit. */
  readonly declaration: string;
  /** True if the edit is inside a function's body, and so cannot change what other declarations see. */
  readonly isInBody: boolean;
  /** The names that link a compile error to this edit: in its old code, its new code or an enclosing declaration. */
  readonly names: ReadonlySet<string>;
  /** The names in the edit's new code, each prefixed with its scope so that equal names in two scopes differ. */
  readonly written: readonly string[];
  /** The names that the edit's new code declares, each prefixed with its scope. */
  readonly declared: readonly string[];
}

/** The identifiers that a rule's own replacement code uses and declares, which are the same for every match. */
interface RuleNames {
  readonly isRename: boolean;
  readonly written: readonly string[];
  readonly declared: readonly string[];
}

/** Lists the rules' edits in all files, skipped ones too, with their original positions, to blame compile errors on. */
export function placedEdits(outcomes: readonly Outcome[], rules: readonly RuleRecipe[]): PlacedEdit[] {
  const namesByRule = new Map(rules.map((recipe) => [recipe.id, namesOfRule(recipe)]));
  return outcomes.flatMap(({ input, change, edits = [] }) => {
    if (edits.length === 0) return [];
    const finder = new NodeFinder(new SourceFile(change?.before ?? readBytes(input).toString(), input.location));
    return edits.map((edit) => placed(edit, input, finder.around(edit), namesByRule.get(edit.rule)!));
  });
}

function namesOfRule({ rule }: RuleRecipe): RuleNames {
  const { target, replacement, imports } = parseRule(rule);
  if (target.kind === "pattern" && target.code.isName && replacement?.isName)
    return { isRename: true, written: [...replacement.free], declared: [] };
  const ownCode = replacement?.text.replace(/\$+\w+/g, "") ?? "";
  const written = [ownCode, ...imports.map(({ path }) => path)].flatMap(possibleNames);
  return { isRename: false, written, declared: replacement?.outerNames ?? [] };
}

function placed(edit: RuleEdit, input: Input, node: SyntaxNode, rule: RuleNames): PlacedEdit {
  const { file } = node;
  const around = [node];
  for (let each = node.parent; each?.parent; each = each.parent) around.push(each);
  const isInBody = around.some(({ role, parent }) => role === "body" && FUNCTIONS.has(parent!.type));
  const enclosing = isInBody ? [] : around.flatMap((each) => each.fields("name").map(({ text }) => text));
  const oldNames = possibleNames(file.source.slice(lineStart(file.source, edit.start), edit.end));

  const local = rule.isRename && node.type !== "field_identifier" ? lookupLocal(node.text, node) : undefined;
  const withScope = (name: string): string => {
    if (local) return `${input.file}:${local.start} ${name}`;
    return isExported(name) ? name : `${file.folder} ${name}`;
  };
  const isDeclaringName = local ? local === node : node.role === "name" && node.parent!.type !== "qualified_type";
  let declared = isInBody ? [] : rule.declared;
  if (rule.isRename && isDeclaringName) declared = rule.written;
  return {
    ...edit,
    input,
    file,
    declaration: declarationKey(file, edit.start),
    isInBody,
    names: new Set([...oldNames, ...enclosing, ...rule.written]),
    written: rule.written.map(withScope),
    declared: declared.map(withScope),
  };
}

/** Returns a key that is equal for all offsets in one top-level declaration. */
export function declarationKey(file: SourceFile, offset: number): string {
  return `${file.path}:${file.declarationAt(offset)?.start}`;
}

/** Returns the words of a message or of code that could be names which the user declared. */
export function possibleNames(text: string): string[] {
  const words = text.match(/[\p{L}_][\p{L}\p{N}_]*/gu) ?? [];
  return words.filter((word) => word !== "_" && !KEYWORDS.has(word) && !isPredeclared(word));
}

/**
 * Maps each edit to the group that must be made or skipped with it. An edit that declares a name is grouped with those
 * that write the name: without the declaration, they might still compile and mean another one.
 */
export function groupsOf(edits: readonly PlacedEdit[]): Map<PlacedEdit, PlacedEdit[]> {
  const writersOf = new Map<string, PlacedEdit[]>();
  for (const edit of edits) for (const name of edit.written) addTo(writersOf, name, edit);
  const groups = new Map(edits.map((edit) => [edit, [edit]]));
  for (const [name, writers] of writersOf) {
    const declarations = writers.filter(({ declared }) => declared.includes(name));
    if (declarations.length === 0 || declarations.length === writers.length) continue;
    const merged = [...new Set(writers.map((edit) => groups.get(edit)!))].flat();
    for (const edit of merged) groups.set(edit, merged);
  }
  return groups;
}

/** Adds a finding for each edit in `reasons` to the files' results, merging those with the same place and code. */
export function withFindingsAt(
  outcomes: readonly Outcome[],
  reasons: ReadonlyMap<PlacedEdit, string>,
  code: FindingCode,
  opening: string,
): Outcome[] {
  const editsOf = new Map<string, PlacedEdit[]>();
  for (const edit of reasons.keys()) addTo(editsOf, edit.input.file, edit);
  return outcomes.map((outcome) => {
    const { input, findings: earlier = [] } = outcome;
    const findings = [...earlier];
    for (const edit of editsOf.get(input.file) ?? []) {
      const { line, column } = edit.file.position(edit.start);
      const place = { path: input.path, line, column, end: edit.file.position(edit.end) };
      const index = earlier.findIndex((each) => each.code === code && each.line === line && each.column === column);
      const known = findings[index];
      if (known) findings[index] = { ...known, message: `${known.message}; and ${reasons.get(edit)}` };
      else findings.push({ ...place, code, message: `${opening}: ${reasons.get(edit)}` });
    }
    return { ...outcome, findings };
  });
}
