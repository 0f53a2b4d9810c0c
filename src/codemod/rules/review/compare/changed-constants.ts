// Finds captured untyped constants that get another type in the new code. After `math.Pow($X, 2) -> $X * $X`,
// `math.Pow(3, 2) / 2`, which is 4.5, becomes the integer division `3 * 3 / 2`, which is 4. It also finds
// arguments that give a call another type: after `ptr($X) -> new($X)`, `ptr(42)`, an *int64, becomes an *int.
import { contains, type Span } from "../../../../base/text/text.js";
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
  /^(?:identifier|true|false|iota|(?:int|float|imaginary|rune|\w+_string)_literal|(?:selector|binary|unary|parenthesized|call)_expression)$/;

/** A captured expression, with what the type checker says of it and of its whole match in the old text. */
interface TypedCapture {
  readonly match: Match;
  readonly node: SyntaxNode;
  readonly was: TypeInference;
  readonly oldType: string | undefined;
}

export function changedConstants(versions: FileVersions): Difference[] {
  const { before, after, matches, session, trace } = versions;
  const captured = matches.flatMap((match) => expressionsOf(match).map((node) => ({ match, node })));
  if (captured.length === 0 || !session.wantsChecker()) return [];
  const places = trace.newOffsetsOf(captured.flatMap(({ node }) => [node.start, node.end - 1]));
  const mayBeConstant = (node: SyntaxNode): boolean =>
    MAY_BE_UNTYPED.test(node.type) && constness(node, session.names).kind !== "not-constant";
  const candidates = captured.filter(({ node }) => places.has(node.start) && (isArgument(node) || mayBeConstant(node)));
  if (candidates.length === 0) return [];
  // The checker holds one text at a time, so ask everything about the old text first.
  const checked = session.types.quietly(before);
  const typed = candidates.flatMap(({ match, node }): TypedCapture[] => {
    const was = checked.ask("inference", node);
    if (!was || !(was.isUntyped || mayChangeResult(node, was))) return [];
    return [{ match, node, was, oldType: typeOfMatch(match, checked) }];
  });
  return typed.flatMap((capture) => {
    const { match, node, was } = capture;
    const ends = places.get(node.end - 1) ?? [];
    return places.get(node.start)!.flatMap((start, index) => {
      const is = session.types.quietly(after).ask("inference", { start, end: (ends[index] ?? start) + 1 });
      if (!is) return [];
      const change = (was.isUntyped && changeOfConstant(capture, is, versions)) || changeOfCall(capture, is, versions);
      const subject = `the ${was.isUntyped ? "constant" : "argument"} ${excerptOf(node.text)}`;
      return change ? [{ match, message: `${subject} ${change}` }] : [];
    });
  });
}

function changeOfConstant(capture: TypedCapture, is: TypeInference, versions: FileVersions): string | undefined {
  const { match, was, oldType } = capture;
  if (was.isFractional && is.dropsRemainder && !was.dropsRemainder)
    return `was a ${was.type}, and is now in a division of integers`;
  const replaced = is.isDeclared || is.isInInterface ? was.type : isResultOf(match, is, versions) ? oldType : undefined;
  if (replaced === undefined || is.type === replaced || is.type === was.type) return undefined;
  return `now gives the type ${is.type} to what was ${replaced}`;
}

/** Returns a warning if a call's result type, inferred from the captured argument, is changed by the rewrite. */
function changeOfCall(capture: TypedCapture, is: TypeInference, versions: FileVersions): string | undefined {
  const { match, node, was, oldType } = capture;
  if (!is.call || !(is.call.isInferred || was.call?.isInferred)) return undefined;
  const { parameter, result = oldType } = was.call ?? { parameter: was.type };
  if (result === undefined || parameter === is.call.parameter || result === is.call.result) return undefined;
  // The replacement may convert the call's result back to the type that the whole match had.
  const whole = node.parent!.parent === match.node ? replacementAround(is, match, versions) : undefined;
  const newType = whole && versions.session.types.quietly(versions.after).ask("inference", whole)?.type;
  return whole && newType === oldType ? undefined : `now gives the type ${is.call.result} to what was ${result}`;
}

/**
 * Reports whether a call's result type may be inferred from this argument, as in `ptr(a < b)` for a generic `ptr`. It
 * is asked only of arguments that are not untyped constants.
 */
function mayChangeResult(argument: SyntaxNode, { type, call }: TypeInference): boolean {
  if (!call) return false;
  const isConverted = call.parameter !== type || argument.type === "binary_expression";
  return call.isInferred || (isConverted && call.result.includes(call.parameter));
}

/** Returns the outermost expression around `span`, in the edited file, that is part of the replacement for `match`. */
function replacementAround(span: Span, match: Match, versions: FileVersions): SyntaxNode | undefined {
  const origins = ({ start, end }: Span): Span[] => [start, end - 1].flatMap((at) => versions.trace.originOf(at) ?? []);
  let whole: SyntaxNode | undefined;
  let node: SyntaxNode | undefined = versions.newNodeAt(span.start);
  for (; node && origins(node).every((origin) => contains(match.node, origin)); node = node.parent)
    if (TERMS.has(node.type)) whole = node;
  return whole;
}

function expressionsOf(match: Match): SyntaxNode[] {
  const members = capturedSpans(match).flatMap(({ capture }) => (capture ? membersOf(capture) : []));
  const terms = members.flatMap((node) => (node.type === "expression_list" ? node.children : [node]));
  return [...new Set(terms)].filter((node) => MAY_BE_UNTYPED.test(node.type) || isArgument(node));
}

function isArgument({ parent }: SyntaxNode): boolean {
  return parent?.type === "argument_list";
}

function typeOfMatch({ node }: Match, checked: Checked): string | undefined {
  return TERMS.has(node.type) ? checked.ask("inference", node)?.type : undefined;
}

/** Reports whether an expression is a match's whole replacement, judged by who wrote the tokens on either side. */
function isResultOf(match: Match, { start, end }: TypeInference, versions: FileVersions): boolean {
  const { after } = versions;
  let previous = start - 1;
  while (after.source[previous]! <= " ") previous--;
  return [previous, after.tokenAfter(end)].every(
    (offset) => versions.authorAt({ file: after, start: offset }) !== match,
  );
}
