// Finds variables that a `:=` in the replacement assigns, because their block already declares them. After
// `$V := must($X) -> $V, err := $X; …`, a `return err` further down no longer returns the earlier error.
import { lookupLocal } from "../../../../go/semantics/names/scope.js";
import { isAssigned } from "../../../../go/semantics/types/mutations.js";
import { FUNCTIONS } from "../../../../go/syntax/node-types.js";
import type { SyntaxNode } from "../../../../go/syntax/syntax-node.js";
import { references } from "../../../query/bindings.js";
import { withDescendants } from "../../../query/search.js";
import { isLeftOfDefinition } from "./changed-names.js";
import type { Difference, FileVersions } from "./versions.js";

export function overwrittenVariables(versions: FileVersions): Difference[] {
  return versions.nodes.filter(isLeftOfDefinition).flatMap((name) => {
    const match = versions.authorAt(name);
    // A name that is in the pattern too is one that the rule's author has thought of.
    if (!match || match.items?.some(({ key }) => key === name.text)) return [];
    const variable = lookupLocal(name.text, name);
    if (!variable || variable === name || !versions.oldNodeAt(variable.start)) return [];
    const reader = readersAfter(name, variable, versions).find((node) => versions.oldNodeAt(node.start));
    if (!reader) return [];
    const line = versions.lineOf(versions.oldNodeAt(reader.start)!);
    return [{ match, message: `${name.text} on line ${line} now has the value that this gives it` }];
  });
}

/** Returns the nodes that may read the value assigned to `name` by a `:=` that reuses an existing `variable`. */
function readersAfter(name: SyntaxNode, variable: SyntaxNode, { session }: FileVersions): SyntaxNode[] {
  const statement = statementAssigning(name);
  const block = statement.parent!;
  const func = functionAround(statement);
  const nodes = withDescendants(func);
  const uses = references(variable, session);
  const isResult = variable.parent!.parent!.role === "result";
  // After `recover`, a function returns its results as they were at the panic.
  const recovers = nodes.some(({ role, text }) => role === "function" && text === "recover");
  if (isResult && recovers && uses.some((use) => use.start < statement.start && isAssigned(use))) return [variable];

  // A `goto` may jump back to a label of the block, or past any assignment.
  const hasGoto = nodes.some(({ type }) => type === "goto_statement");
  const label = hasGoto ? block.children.find(({ type }) => type === "labeled_statement") : undefined;
  const from = Math.min(statement.end, label?.start ?? Infinity);
  const writes = hasGoto ? [] : uses.filter((use) => use.start >= from && isOverwritten(use)).map(statementAssigning);
  const keepsValueAt = (offset: number): boolean =>
    offset >= from && !writes.some(({ end, parent }) => end <= offset && offset <= parent!.end);

  const reads = uses.filter((use) => !isOverwritten(use));
  const returns = isResult ? nodes.filter((node) => isBareReturnOf(func, node)) : [];
  const direct = [...reads, ...returns].filter(({ start }) => keepsValueAt(start));
  // A closure or a pointer from above may read the variable at any time, but sees a result as `return` has set it.
  if (isResult || !keepsValueAt(block.end)) return direct;
  return [...direct, ...reads.filter((use) => use.start < from && (functionAround(use) !== func || isAddressed(use)))];
}

function isAddressed({ role, parent }: SyntaxNode): boolean {
  return role === "operand" && parent!.field("operator")?.text === "&";
}

/** Reports whether a use of a variable only assigns it, unlike `n++` or `n += 1`, which read it too. */
function isOverwritten(use: SyntaxNode): boolean {
  if (!isAssigned(use) || use.parent!.role !== "left") return false;
  return /^:?=$/.test(statementAssigning(use).field("operator")?.text ?? "=");
}

function statementAssigning(name: SyntaxNode): SyntaxNode {
  return name.parent!.parent!;
}

function isBareReturnOf(func: SyntaxNode, node: SyntaxNode): boolean {
  return node.type === "return_statement" && node.children.length === 0 && functionAround(node) === func;
}

function functionAround(node: SyntaxNode): SyntaxNode {
  return node.ancestor(({ type }) => FUNCTIONS.has(type))!;
}
