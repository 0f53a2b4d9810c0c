// An edit that changes what its block declares changes what the names below it mean.
import { specsOf } from "../../../go/semantics/scope.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { membersOf } from "../../edit/template/words.js";
import type { Match } from "../../query/match.js";
import { nameOf, type Fragment } from "../fragment.js";

export interface BlockChange {
  readonly block: SyntaxNode;
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

/** Nothing for a match that is no statement of a block or a case, or a replacement that is no Go on its own. */
export function blockChangeAt({ node, captures }: Match, replacement: Fragment): BlockChange | undefined {
  const block = node.parent?.type === "expression_statement" ? node.parent.parent : node.parent;
  const isRead = replacement.elements.length > 0 || replacement.text === "";
  if (block?.type !== "statement_list" || !isRead) return undefined;
  const filledIn = (each: SyntaxNode): readonly SyntaxNode[] =>
    /^\$+\w+$/.test(each.text) ? membersOf(captures[nameOf(each.text)]!) : [each];
  const before = membersOf(node).flatMap(namesDeclaredBy);
  const after = replacement.elements.flatMap((element) => filledIn(element).flatMap(namesDeclaredBy).flatMap(filledIn));
  return { block, added: namesOnlyIn(after, before), removed: namesOnlyIn(before, after) };
}

function namesDeclaredBy(statement: SyntaxNode): readonly SyntaxNode[] {
  if (statement.type === "short_var_declaration") return statement.field("left")!.children;
  if (!/^(?:const|type|var)_declaration$/.test(statement.type)) return [];
  return specsOf(statement).flatMap((spec) => spec.fields("name"));
}

function namesOnlyIn(names: readonly SyntaxNode[], others: readonly SyntaxNode[]): string[] {
  const known = new Set(["_", ...others.map(({ text }) => text)]);
  return names.map(({ text }) => text).filter((name) => !known.has(name));
}
