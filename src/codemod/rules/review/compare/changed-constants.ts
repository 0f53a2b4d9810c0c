// Finds captured untyped constants that get another type in the new code. After `math.Pow($X, 2) -> $X * $X`,
// `math.Pow(3, 2) / 2`, which is 4.5, becomes the integer division `3 * 3 / 2`, which is 4.
import { constness } from "../../../../go/semantics/constants/constness.js";
import { TERMS } from "../../../../go/syntax/node-types.js";
import type { SyntaxNode } from "../../../../go/syntax/syntax-node.js";
import type { Checked, TypeInference } from "../../../../go/toolchain/checker.js";
import { membersOf } from "../../../edit/template/words.js";
import type { Match } from "../../../query/match.js";
import { excerptOf } from "../../report/excerpt.js";
import { capturedSpans, type Difference, type FileVersions } from "./versions.js";

/** Matches the node types that can be an untyped constant. A call can, if it is of `min` or `max`. */
const MAY_BE_UNTYPED =
  /^(?:identifier|(?:int|float|imaginary|rune|\w+_string)_literal|(?:selector|binary|unary|parenthesized|call)_expression)$/;

export function changedConstants(versions: FileVersions): Difference[] {
  const { before, after, matches, session, trace } = versions;
  const captured = matches.flatMap((match) => expressionsOf(match).map((node) => ({ match, node })));
  if (captured.length === 0 || !session.wantsChecker()) return [];
  const places = trace.newOffsetsOf(captured.flatMap(({ node }) => [node.start, node.end - 1]));
  const candidates = captured.filter(
    ({ node }) => places.has(node.start) && constness(node, session.names).kind !== "not-constant",
  );
  if (candidates.length === 0) return [];
  // The checker holds one text at a time, so ask everything about the old text first.
  const checked = session.types.quietly(before);
  const untyped = candidates.flatMap(({ match, node }) => {
    const was = checked.ask("inference", node);
    return was?.isUntyped ? [{ match, node, was, oldType: typeOfMatch(match, checked) }] : [];
  });
  return untyped.flatMap(({ match, node, was, oldType }) => {
    const ends = places.get(node.end - 1) ?? [];
    return places.get(node.start)!.flatMap((start, index) => {
      const is = session.types.quietly(after).ask("inference", { start, end: (ends[index] ?? start) + 1 });
      if (!is) return [];
      const subject = `the constant ${excerptOf(node.text)}`;
      if (was.isFractional && is.dropsRemainder && !was.dropsRemainder)
        return [{ match, message: `${subject} was a ${was.type}, and is now in a division of integers` }];
      const replaced = is.isDeclared ? was.type : isResultOf(match, is, versions) ? oldType : undefined;
      if (replaced === undefined || is.type === replaced || is.type === was.type) return [];
      return [{ match, message: `${subject} now gives the type ${is.type} to what was ${replaced}` }];
    });
  });
}

function expressionsOf(match: Match): SyntaxNode[] {
  const members = capturedSpans(match).flatMap(({ capture }) => (capture ? membersOf(capture) : []));
  const terms = members.flatMap((node) => (node.type === "expression_list" ? node.children : [node]));
  return [...new Set(terms)].filter(({ type }) => MAY_BE_UNTYPED.test(type));
}

function typeOfMatch({ node }: Match, checked: Checked): string | undefined {
  return TERMS.has(node.type) ? checked.ask("inference", node)?.type : undefined;
}

/** Reports whether an expression covers all of a match's new code, with no token of the rule's beside it. */
function isResultOf(match: Match, { start, end }: TypeInference, versions: FileVersions): boolean {
  const { after } = versions;
  let previous = start - 1;
  while (after.source[previous]! <= " ") previous--;
  return [previous, after.tokenAfter(end)].every(
    (offset) => versions.authorAt({ file: after, start: offset }) !== match,
  );
}
