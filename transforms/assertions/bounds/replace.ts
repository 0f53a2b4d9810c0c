// Replaces specs or statements with one assertion in a form. In a `const` group, the assertion moves out:
//
// const ( n = 4; _ = -uint(n - 4) )   becomes   const ( n = 4 ); var _ [0]struct{} = [n - 4]struct{}{}
import type { Node } from "stringer-migrate";
import type { FileContext } from "../context.js";
import { joinPieces, type CodePiece } from "../forms/index-text.js";
import { isAtPackageLevel } from "../sites.js";
import { isInGroup, declarationOrSelf, type Blank } from "./bounds.js";
import { commentsOnLinesOf, nonVarGroupOf } from "./groups.js";

export interface StatementReplacement {
  /** The old assertions. The new assertion takes the place of the first, and the others are removed. */
  readonly statements: readonly Blank[];
  /** The new assertion, as a spec or statement without the `var` keyword. */
  readonly code: readonly CodePiece[];
  /** Whether a `var _ = …` in a function keeps its `var`. If not, it becomes the assignment `_ = …`. */
  readonly keepsVar: boolean;
}

/** Makes the replacements. A `const` or `type` group becomes a `var` group if all its specs are replaced. */
export function replaceStatements(replacements: readonly StatementReplacement[], context: FileContext): void {
  const { j } = context.api;
  const removed = new Set<Node>(replacements.flatMap(({ statements }) => statements));
  const groups = new Set(replacements.flatMap(({ statements }) => nonVarGroupOf(statements[0]!) ?? []));
  const converted = new Set([...groups].filter((group) => group.children.every((spec) => removed.has(spec))));
  for (const replacement of replacements) {
    const [first, ...others] = replacement.statements as [Blank, ...Blank[]];
    const group = nonVarGroupOf(first);
    const stays = !group || converted.has(group);
    const code = codeFor(replacement, stays);
    if (stays) {
      j(declarationOrSelf(first)).replaceWith(code);
      j(others.map(declarationOrSelf)).remove({ keepComments: true });
    } else moveOut(replacement.statements, group, joinPieces(code, context.source), context);
  }
  j([...converted]).replaceWith(asVarGroup);
}

function codeFor({ statements, code, keepsVar }: StatementReplacement, staysInPlace: boolean): CodePiece[] {
  const statement = statements[0]!;
  const isTopLevel = isAtPackageLevel(statement);
  const isSpecOfGroup = staysInPlace && isInGroup(statement);
  const needsVar = !isSpecOfGroup && (isTopLevel || (keepsVar && statement.is("var_spec")));
  return [needsVar ? "var " : "", ...code];
}

function asVarGroup({ type, start, end }: Node): CodePiece[] {
  const keyword = type === "const_declaration" ? "const" : "type";
  return ["var", { start: start + keyword.length, end }];
}

/** Removes specs from a group such as `const ( … )`, and writes `code` below it with the comments that they had. */
function moveOut(statements: readonly Blank[], group: Node, code: string, context: FileContext): void {
  const { j } = context.api;
  const above = j(statements).commentsAbove();
  const onLines = statements.flatMap((statement) => commentsOnLinesOf(statement, group, context));
  const comments = [...new Set([...above.nodes(), ...onLines])]
    .filter(({ text }) => !code.includes(text))
    .sort((a, b) => a.start - b.start);
  j(group).insertAfter([...comments.map(({ text }) => text), code].join("\n"));
  j([...above.nodes(), ...statements.map(declarationOrSelf)]).remove();
}
