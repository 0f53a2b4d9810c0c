// Finds names that an edit keeps but binds to another declaration, or to none. When `for i := 0; i < 2; i++` becomes
// `for range 2`, an `i` in the body now means an outer `i`.
import { goVersionOf } from "../../../../go/packages/go-version.js";
import { lookupLocal } from "../../../../go/semantics/names/scope.js";
import { keyKindOf } from "../../../../go/semantics/types/literal-keys.js";
import type { SyntaxNode } from "../../../../go/syntax/syntax-node.js";
import type { Match } from "../../../query/match.js";
import { NAME_TYPE } from "../../../query/name-index.js";
import type { Difference, FileVersions } from "./versions.js";

/** The minor version of Go from which each iteration of a loop has its own variables. */
const FRESH_LOOP_VARIABLES = 22;

/** An identifier that the edit kept: its node in each tree, and the local declaration that it resolves to in each. */
interface KeptName {
  readonly old: SyntaxNode;
  readonly now: SyntaxNode;
  readonly oldBinding: SyntaxNode | undefined;
  readonly newBinding: SyntaxNode | undefined;
}

export function changedNames(versions: FileVersions): Difference[] {
  const names = versions.nodes.flatMap((node) => keptName(node, versions) ?? []);
  const declaring = new Map<SyntaxNode, number>();
  for (const { old, now, newBinding } of names)
    if (now === newBinding) declaring.set(old, (declaring.get(old) ?? 0) + 1);
  const changed = names.filter((name) => !resolvesAlike(name, declaring, versions) && isReportable(name, versions));
  return changed.map((name) => differenceOf(name, versions));
}

function keptName(now: SyntaxNode, versions: FileVersions): KeptName | undefined {
  const old = isInScopes(now) ? versions.oldNodeAt(now.start) : undefined;
  if (!old || old.text !== now.text || !isInScopes(old)) return undefined;
  return { old, now, oldBinding: lookupLocal(old.text, old), newBinding: lookupLocal(now.text, now) };
}

/** Reports whether a node is a name looked up by lexical scope, unlike a field, a label or the `X` of `pkg.X`. */
function isInScopes(node: SyntaxNode): boolean {
  if (!NAME_TYPE.test(node.type) || node.text === "_") return false;
  return node.role !== "name" || lookupLocal(node.text, node) === node;
}

/**
 * Reports whether a name refers to the same variable before and after the edits. `declaring` maps an identifier in the
 * old text to the number of its copies that are declarations in the new text.
 */
function resolvesAlike(name: KeptName, declaring: ReadonlyMap<SyntaxNode, number>, versions: FileVersions): boolean {
  const { oldBinding, newBinding } = name;
  if (!oldBinding || !newBinding) return oldBinding === newBinding;
  const source = versions.oldNodeAt(newBinding.start);
  if (source === oldBinding) return true;
  const isGone = !declaring.has(oldBinding);
  const match = versions.matchAt(oldBinding);
  // Another use of the variable has become its declaration. A `:=` that reused the variable assigned it anyway.
  if (source && lookupLocal(source.text, source) === oldBinding)
    return isGone || (match !== undefined && isLeftOfDefinition(source));
  if (!isGone) return false;
  if (source && source === loopVariableCopiedBy(oldBinding, versions)) return true;
  const isAnotherVariable = source !== undefined && declaring.get(source) === 1;
  return !isAnotherVariable && match === versions.matchAt(newBinding);
}

export function isLeftOfDefinition({ parent }: SyntaxNode): boolean {
  return parent!.role === "left" && parent!.parent!.type === "short_var_declaration";
}

/** Returns the range loop's own `v` for the copy `v := v` in its body, if the Go version makes the copy redundant. */
function loopVariableCopiedBy(copy: SyntaxNode, { before, session }: FileVersions): SyntaxNode | undefined {
  if (!isLeftOfDefinition(copy)) return undefined;
  const statement = copy.parent!.parent!;
  const value = statement.field("right")!.children[copy.parent!.children.indexOf(copy)];
  const variable = value?.text === copy.text ? lookupLocal(value.text, value) : undefined;
  const clause = variable?.parent!.parent;
  if (clause?.type !== "range_clause" || clause.parent !== statement.parent!.parent!.parent) return undefined;
  return goVersionOf(before, session.workspace.moduleOf(before.path)) >= FRESH_LOOP_VARIABLES ? variable : undefined;
}

function isReportable({ old, now, oldBinding, newBinding }: KeptName, versions: FileVersions): boolean {
  const { session } = versions;
  if (now !== newBinding && versions.authorAt(old)) return false;
  if ([old, now].some((name) => keyKindOf(name, session.names) === "field")) return false;
  // A name that was undeclared may be just what the rule sets out to declare.
  return oldBinding !== undefined || session.names.isKnown(old.text, old);
}

function differenceOf({ old, now, oldBinding, newBinding }: KeptName, versions: FileVersions): Difference {
  const { session, trace } = versions;
  const matchOf = (node: SyntaxNode | undefined): Match | undefined => node && versions.matchAt(node);
  const { text } = old;
  const subject = `${text} on line ${versions.lineOf(old)}`;
  const origin = newBinding && trace.originOf(newBinding.start);
  const isHidden = origin !== undefined && (!oldBinding || origin.end > oldBinding.start);
  const match = (isHidden ? matchOf(newBinding) : undefined) ?? matchOf(oldBinding) ?? matchOf(now);
  if (now === newBinding) return { match, message: `${subject} now declares a new ${text}` };
  if (isHidden) return { match, message: `${subject} now means the ${text} that this declares` };
  const isDeclared = newBinding !== undefined || session.names.isKnown(text, now);
  return { match, message: isDeclared ? `${subject} now means an outer ${text}` : `${subject} is no longer declared` };
}
