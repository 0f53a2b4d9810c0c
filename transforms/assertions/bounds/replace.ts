// Puts an assertion in place of the specs or statements that said something like it.
import type { Node } from "stringer-migrate";
import type { Context } from "../context.js";
import type { AssertionForm, Subject } from "../forms/form.js";
import { joinPieces, type Piece } from "../forms/index-text.js";
import { isAtPackageLevel } from "../sites.js";
import { isInGroup, statementOf, type Blank } from "./bounds.js";
import { commentsOnLinesOf, foreignGroupOf } from "./groups.js";

export interface HolderReplacement {
  /** The assertion takes the place of the first, and the others go. */
  readonly holders: readonly Blank[];
  readonly subject: Subject;
  readonly form: AssertionForm;
  /** Whether a `var` in a function stays one. */
  readonly keepsVar: boolean;
}

/** A `const` or `type` group becomes a `var` group if all of it goes, and otherwise the assertion moves out. */
export function replaceHolders(replacements: readonly HolderReplacement[], context: Context): void {
  const { j } = context.api;
  const going = new Set<Node>(replacements.flatMap(({ holders }) => holders));
  const groups = new Set(replacements.flatMap(({ holders }) => foreignGroupOf(holders[0]!) ?? []));
  const converted = new Set([...groups].filter((group) => group.children.every((spec) => going.has(spec))));
  for (const replacement of replacements) {
    const [first, ...others] = replacement.holders as [Blank, ...Blank[]];
    const group = foreignGroupOf(first);
    const stays = !group || converted.has(group);
    const code = codeFor(replacement, stays, context);
    if (stays) {
      j(statementOf(first)).replaceWith(code);
      j(others.map(statementOf)).remove({ keepComments: true });
    } else moveOut(replacement.holders, group, joinPieces(code, context.source), context);
  }
  j([...converted]).replaceWith(asVarGroup);
}

function codeFor(
  { holders, subject, form, keepsVar }: HolderReplacement,
  staysInPlace: boolean,
  context: Context,
): Piece[] {
  const holder = holders[0]!;
  const isTopLevel = isAtPackageLevel(holder);
  const isSpecOfGroup = staysInPlace && isInGroup(holder);
  const needsVar = !isSpecOfGroup && (isTopLevel || (keepsVar && holder.is("var_spec")));
  return [needsVar ? "var " : "", ...form.spell(subject, isTopLevel, context)];
}

function asVarGroup({ type, start, end }: Node): Piece[] {
  const keyword = type === "const_declaration" ? "const" : "type";
  return ["var", { start: start + keyword.length, end }];
}

/** Writes the assertion below its group, with the comments that were on its lines. */
function moveOut(holders: readonly Blank[], group: Node, code: string, context: Context): void {
  const { j } = context.api;
  const above = j(holders).commentsAbove();
  const onLines = holders.flatMap((holder) => commentsOnLinesOf(holder, group, context));
  const comments = [...new Set([...above.nodes(), ...onLines])]
    .filter(({ text }) => !code.includes(text))
    .sort((a, b) => a.start - b.start);
  j(group).insertAfter([...comments.map(({ text }) => text), code].join("\n"));
  j([...above.nodes(), ...holders.map(statementOf)]).remove();
}
