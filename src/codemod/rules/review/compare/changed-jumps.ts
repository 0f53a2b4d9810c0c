// Finds each kept jump, `defer` and `recover` that now belongs to another statement or function. When `if $C { $$$B }`
// becomes a `switch`, a `break` in `$$$B` leaves that `switch` and no longer the loop around it.
import { lookupLocal } from "../../../../go/semantics/names/scope.js";
import type { SyntaxNode } from "../../../../go/syntax/syntax-node.js";
import type { Difference, FileVersions } from "./versions.js";

type JumpScope = "function" | "loop" | "switch";

const KINDS: Readonly<Record<string, JumpScope | undefined>> = {
  function_declaration: "function",
  method_declaration: "function",
  func_literal: "function",
  for_statement: "loop",
  expression_switch_statement: "switch",
  type_switch_statement: "switch",
  select_statement: "switch",
};

/** For each jump, `defer` and `recover`, the kinds of enclosing construct that it can belong to. */
const SCOPES: Readonly<Record<string, readonly JumpScope[]>> = {
  break: ["loop", "switch"],
  continue: ["loop"],
  fallthrough: ["switch"],
  goto: ["function"],
  return: ["function"],
  defer: ["function"],
  recover: ["function"],
};

export function changedJumps(versions: FileVersions): Difference[] {
  const differences: Difference[] = [];
  for (const now of versions.nodes) {
    const word = wordOf(now);
    const old = word === undefined ? undefined : versions.oldNodeAt(now.start);
    if (!old || wordOf(old) !== word || versions.authorAt(old)) continue;
    const was = scopeOf(old, word!);
    const is = scopeOf(now, word!);
    if (!was || (is && isSameScope(was, is, versions))) continue;
    const authors = [is, was].map((scope) => scope && versions.authorAt(scope));
    // If two matches are involved, the inner one added or removed the construct around the jump.
    const [inner] = authors.filter((each) => each !== undefined).sort((a, b) => b.node.start - a.node.start);
    const scope = `${is ? "another" : "no"} ${KINDS[was.type] === "function" ? "function" : "statement"}`;
    differences.push({
      match: inner ?? versions.matchAt(old),
      message: `the ${word} on line ${versions.lineOf(old)} now belongs to ${scope}`,
    });
  }
  return differences;
}

function wordOf(node: SyntaxNode): string | undefined {
  if (node.type !== "identifier")
    return /^(break|continue|fallthrough|goto|return|defer)_statement$/.exec(node.type)?.[1];
  return node.role === "function" && node.text === "recover" && !lookupLocal("recover", node) ? "recover" : undefined;
}

/** Returns the loop, `switch`, `select` or function that a jump, `defer` or `recover` belongs to, if any. */
export function scopeOf(jump: SyntaxNode, word: string): SyntaxNode | undefined {
  const kinds = SCOPES[word]!;
  const label = word === "break" || word === "continue" ? jump.children[0]?.text : undefined;
  for (let node = jump.outer; node; node = node.outer) {
    const kind = KINDS[node.type];
    if (kind && kinds.includes(kind) && (label === undefined || hasLabel(node, label))) return node;
    if (kind === "function") break;
  }
  return undefined;
}

function hasLabel(statement: SyntaxNode, label: string): boolean {
  for (let node = statement.parent!; node.type === "labeled_statement"; node = node.parent!)
    if (node.field("label")!.text === label) return true;
  return false;
}

/** Reports whether the loop, switch or function that a jump such as `break` exits is the same after the edits. */
function isSameScope(was: SyntaxNode, is: SyntaxNode, versions: FileVersions): boolean {
  const author = versions.authorAt(was);
  if (author !== versions.authorAt(is)) return false;
  if (!author) return versions.trace.originOf(is.start)?.start === was.start;
  const depthOf = (scope: SyntaxNode): number => {
    const outer = scope.ancestor(({ type }) => KINDS[type] === KINDS[scope.type]);
    return outer && versions.authorAt(outer) === author ? depthOf(outer) + 1 : 0;
  };
  return KINDS[was.type] === KINDS[is.type] && depthOf(was) === depthOf(is);
}
