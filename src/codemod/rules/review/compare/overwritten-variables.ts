// Finds variables that a `:=` in the replacement assigns, because their block already declares them. After
// `$V := must($X) -> $V, err := $X; …`, a `return err` further down no longer returns the earlier error.
import { contains } from "../../../../base/text/text.js";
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

/** Returns the nodes that may read the value which a `:=` gives to `name`, a reused variable. */
function readersAfter(name: SyntaxNode, variable: SyntaxNode, { session }: FileVersions): SyntaxNode[] {
  const statement = statementAssigning(name);
  const mentions = references(variable, session);
  const reads = mentions.filter((node) => !isOverwritten(node));
  const writes = mentions.filter((node) => node.start >= statement.end && isOverwritten(node)).map(statementAssigning);
  const isOverwrittenBefore = (offset: number): boolean =>
    writes.some(({ end, parent }) => end <= offset && contains(parent!, { start: offset, end: offset }));

  const func = functionAround(statement);
  const isResult = variable.parent!.parent!.role === "result";
  const nodes = withDescendants(func);
  const returns = isResult ? nodes.filter((node) => isBareReturnOf(func, node)) : [];
  // After a `goto`, any read may come next. After `recover`, a function returns its results as they were at the panic.
  if (nodes.some(({ type }) => type === "goto_statement"))
    return [...reads, ...returns].filter((node) => mayFollowLabel(node, statement));
  const wasAssigned = mentions.some((node) => node.start < statement.start && isAssigned(node));
  if (isResult && wasAssigned && nodes.some((node) => node.role === "function" && node.text === "recover"))
    return [variable];
  const later = [...reads, ...returns].filter(({ start }) => start >= statement.end && !isOverwrittenBefore(start));
  // A closure or a pointer from above may read it at any time. A deferred call sees a result as `return` leaves it.
  const isIndirect = (node: SyntaxNode): boolean =>
    functionAround(node) !== func || (node.role === "operand" && node.parent!.field("operator")?.text === "&");
  const isStillSet = !isResult && !isOverwrittenBefore(statement.parent!.end);
  return isStillSet ? [...later, ...reads.filter((node) => node.start < statement.start && isIndirect(node))] : later;
}

/** Reports whether a use of a variable only assigns it, unlike `n++` or `n += 1`, which read it too. */
function isOverwritten(use: SyntaxNode): boolean {
  if (!isAssigned(use) || use.parent!.role !== "left") return false;
  return /^:?=$/.test(statementAssigning(use).field("operator")?.text ?? "=");
}

/** Reports whether a node is below a statement, or below a label in the statement's block. */
function mayFollowLabel({ start }: SyntaxNode, statement: SyntaxNode): boolean {
  const label = statement.parent!.children.find(({ type }) => type === "labeled_statement");
  return start >= Math.min(statement.end, label?.start ?? Infinity);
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
