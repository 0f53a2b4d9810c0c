// Finds captures that leave a loop's condition although the loop assigns what they read. When
// `for i := 0; i < len(todo); i++` becomes `for i := range len(todo)`, it no longer sees what its body appends.
import { contains } from "../../../../base/text/text.js";
import { constness } from "../../../../go/semantics/constants/constness.js";
import { lookupLocal } from "../../../../go/semantics/names/scope.js";
import { isAssigned } from "../../../../go/semantics/types/mutations.js";
import { FUNCTIONS } from "../../../../go/syntax/node-types.js";
import { unparen, type SyntaxNode } from "../../../../go/syntax/syntax-node.js";
import type { Match } from "../../../query/match.js";
import { withDescendants } from "../../../query/search.js";
import { WrittenTypes } from "../../../query/written-types.js";
import { excerptOf } from "../../report/excerpt.js";
import { scopeOf } from "./changed-jumps.js";
import { DependenceFinder } from "./dependences.js";
import { capturedSpans, type Difference, type FileVersions } from "./versions.js";

export function hoistedBounds(versions: FileVersions): Difference[] {
  return versions.matches.flatMap((match) =>
    capturedSpans(match).flatMap(({ key, span, capture }) => {
      if (!capture) return [];
      const bound = versions.oldNodes.around(span);
      const loop = loopTesting(bound, match);
      if (!loop || versions.authorAt(loop) !== match) return [];
      const assigned = assignmentTo(bound, loop, match, versions);
      if (!assigned || !isEvaluatedOnce(key, match, versions)) return [];
      const cause = `line ${versions.lineOf(assigned)} assigns ${excerptOf(assigned.text)}`;
      return [{ match, message: `${excerptOf(capture.text)} is no longer tested each time round, and ${cause}` }];
    }),
  );
}

/** Returns the loop within a match that has a node in its condition, if there is one. */
function loopTesting(node: SyntaxNode, match: Match): SyntaxNode | undefined {
  for (let part = node; part.parent && contains(match.node, part.parent); part = part.parent) {
    const { parent, role, type } = part;
    if (parent.type === "for_clause") return role === "condition" ? parent.parent : undefined;
    if (parent.type === "for_statement") return role === "body" || type.endsWith("_clause") ? undefined : parent;
  }
  return undefined;
}

/** Finds an assignment in the user's loop that changes the loop's bound, such as `n--` in a loop on `i < n`. */
function assignmentTo(
  bound: SyntaxNode,
  loop: SyntaxNode,
  match: Match,
  versions: FileVersions,
): SyntaxNode | undefined {
  const { session } = versions;
  const types = new WrittenTypes(session);
  // `len(a)` is a constant if `a` is an array.
  const isInConstant = (node: SyntaxNode): boolean =>
    node.parent!.type === "argument_list" && constness(node.parent!.parent!, session.names).kind === "constant";
  const reads = withDescendants(bound).filter((node) => node.type !== "field_identifier" && !isInConstant(node));
  const changes = (assigned: SyntaxNode, read: SyntaxNode): boolean => {
    // Assigning `*q` or `q.Embedded` changes a bound that reads `q.n`, but not one that reads only the pointer `q`.
    const isIndirect = baseOf(assigned, types) !== unparen(assigned);
    if (isIndirect && read.role !== "operand" && baseOf(read, types) === unparen(read)) return false;
    return isSameOperand(assigned, read, types);
  };
  return withDescendants(loop).find((node) => {
    if (node.start < bound.end || !isAssigned(node) || !reads.some((read) => changes(node, read))) return false;
    const statement = node.parent!.role === "left" ? node.parent!.parent! : node.parent!;
    return versions.placeholderOn(statement, match) !== undefined && !leavesLoop(statement, loop);
  });
}

/** Strips the dereferences and embedded fields that a Go selector may omit: `(*q)` and `q.Embedded` give `q`. */
function baseOf(operand: SyntaxNode, types: WrittenTypes): SyntaxNode {
  const node = unparen(operand);
  const [inner, field] = node.children;
  if (node.type === "unary_expression" && node.field("operator")!.text === "*") return baseOf(inner!, types);
  const type = node.type === "selector_expression" ? types.ofExpression(inner!) : undefined;
  const selection = type && types.select(type, field!.text);
  return selection?.kind === "found" && !selection.declaration.field("name") ? baseOf(inner!, types) : node;
}

function isSameOperand(one: SyntaxNode, other: SyntaxNode, types: WrittenTypes): boolean {
  const a = baseOf(one, types);
  const b = baseOf(other, types);
  if (a.type !== b.type || a.children.length !== b.children.length) return false;
  if (a.type === "identifier") return a.text === b.text && lookupLocal(a.text, a) === lookupLocal(b.text, b);
  if (a.children.length === 0) return a.text === b.text;
  return a.children.every((child, index) => isSameOperand(child, b.children[index]!, types));
}

/** Reports whether a `return` or `break` always follows the statement before the loop's condition is tested again. */
function leavesLoop(statement: SyntaxNode, loop: SyntaxNode): boolean {
  if (statement.ancestor((node) => node === loop || FUNCTIONS.has(node.type)) !== loop) return false;
  for (let part = statement; part !== loop; part = part.parent!) {
    if (part.parent!.type !== "statement_list") continue;
    const rest = part.parent!.children.filter(({ start }) => start > statement.start);
    if (rest.flatMap(withDescendants).some((node) => node.is("continue_statement", "goto_statement"))) return false;
    if (rest.some((node) => node.type === "return_statement" || isBreakOf(loop, node))) return true;
  }
  return false;
}

function isBreakOf(loop: SyntaxNode, node: SyntaxNode): boolean {
  const target = node.type === "break_statement" ? scopeOf(node, "break") : undefined;
  return target !== undefined && contains(target, loop);
}

/** Reports whether the code captured as `key` is still there after the rewrite, outside any new loop or closure. */
function isEvaluatedOnce(key: string, match: Match, versions: FileVersions): boolean {
  const { after, trace } = versions;
  const starts = capturedSpans(match).flatMap((each) => (each.key === key ? each.span.start : []));
  const finder = new DependenceFinder((start) => versions.authorAt({ file: after, start }) === match);
  const places = [...trace.newOffsetsOf(starts).values()].flat();
  const dependences = places.flatMap((place) => finder.over(versions.newNodeAt(place), after.root));
  return places.length > 0 && !dependences.some(({ kind }) => kind === "loop" || kind === "closure");
}
