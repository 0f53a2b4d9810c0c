// Describes the edits that a plan's rules made, as far as is needed to tell which could have caused a compile error.
import { addTo } from "../../base/lists.js";
import { lineStart } from "../../base/text/text.js";
import { NodeFinder } from "../../codemod/edit/check/finder.js";
import type { SpannedFinding } from "../../codemod/findings.js";
import type { RuleEdit } from "../../codemod/rules/edit-log.js";
import { parseRule } from "../../codemod/rules/read/parse.js";
import type { RuleRecipe } from "../../codemod/rules/rule-api.js";
import { readBytes } from "../../go/packages/read-source.js";
import { lookupLocal } from "../../go/semantics/names/scope.js";
import { FUNCTIONS } from "../../go/syntax/node-types.js";
import { isExported, isPredeclared } from "../../go/syntax/predeclared.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { Input, Outcome } from "../outcome.js";

export interface PlacedEdit extends RuleEdit {
  /** Identifies the edit among all those of the run, in every plan. */
  readonly id: string;
  readonly input: Input;
  /** The file as it was before the run. */
  readonly file: SourceFile;
  /** Identifies the top-level declaration that has the edit. */
  readonly declaration: string;
  /** True if the edit is inside a function's body, and so cannot change what other declarations see. */
  readonly isInBody: boolean;
  /** The names in the old code and in the replacement, and those of the declarations that the edit is part of. */
  readonly names: ReadonlySet<string>;
  /** The names that the rule writes there, each with a prefix for its scope. */
  readonly written: readonly string[];
  /** The names among `written` that the edit declares. */
  readonly declared: readonly string[];
}

/** What a rule's replacement and imports say, whatever the match. */
interface RuleNames {
  readonly isRename: boolean;
  readonly written: readonly string[];
  readonly declared: readonly string[];
}

const KEYWORDS =
  /^(?:break|case|chan|const|continue|default|defer|else|for|func|go|if|import|in|interface|map|range|return|struct|switch|type|var|_)$/;

/** Returns the edits, made and skipped, that the outcomes have recorded. */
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
  const isRename = target.kind === "pattern" && target.code.isName && replacement?.isName === true;
  const written = namesIn([replacement?.text.replace(/\$+\w+/g, ""), ...imports.map(({ path }) => path)].join(" "));
  return { isRename, written: isRename ? [...replacement.free] : written, declared: replacement?.outerNames ?? [] };
}

function placed(edit: RuleEdit, input: Input, node: SyntaxNode, rule: RuleNames): PlacedEdit {
  const { file } = node;
  const around = [node];
  for (let each = node.parent; each?.parent; each = each.parent) around.push(each);
  const isInBody = around.some(({ role, parent }) => role === "body" && FUNCTIONS.has(parent!.type));
  const enclosing = isInBody ? [] : around.flatMap((each) => each.fields("name").map(({ text }) => text));
  const oldNames = namesIn(file.source.slice(lineStart(file.source, edit.start), edit.end));

  const local = rule.isRename && node.type !== "field_identifier" ? lookupLocal(node.text, node) : undefined;
  const withScope = (name: string): string => {
    if (local) return `${input.file}:${local.start} ${name}`;
    return isExported(name) ? name : `${file.folder} ${name}`;
  };
  const isDeclaringName = local ? local === node : node.role === "name" && node.parent!.type !== "qualified_type";
  const declared = rule.isRename ? (isDeclaringName ? rule.written : []) : isInBody ? [] : rule.declared;
  return {
    ...edit,
    id: `${input.file} ${edit.key}`,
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

/** Returns the words of a text that could be names which the user declared. */
export function namesIn(text: string): string[] {
  return (text.match(/[\p{L}_][\p{L}\p{N}_]*/gu) ?? []).filter((word) => !KEYWORDS.test(word) && !isPredeclared(word));
}

/**
 * Maps each edit to the group that must be made or skipped with it. An edit that declares a name is grouped with those
 * that write the name: without the declaration, they might still compile and mean another one.
 */
export function groupsOf(edits: readonly PlacedEdit[]): Map<PlacedEdit, PlacedEdit[]> {
  const writers = new Map<string, PlacedEdit[]>();
  for (const edit of edits) for (const name of edit.written) addTo(writers, name, edit);
  for (const [name, all] of writers) {
    const declarations = all.filter(({ declared }) => declared.includes(name));
    if (declarations.length === 0 || declarations.length === all.length) writers.delete(name);
  }
  const groups = new Map<PlacedEdit, PlacedEdit[]>();
  for (const edit of edits) {
    if (groups.has(edit)) continue;
    // The set grows while it is walked.
    const members = new Set([edit]);
    for (const { written } of members) {
      for (const writer of written.flatMap((name) => writers.get(name) ?? [])) members.add(writer);
      for (const name of written) writers.delete(name);
    }
    const group = [...members];
    for (const member of group) groups.set(member, group);
  }
  return groups;
}

export function findingAt({ input, file, start, end }: PlacedEdit, code: string, message: string): SpannedFinding {
  return { path: input.path, ...file.position(start), end: file.position(end), code, message };
}
