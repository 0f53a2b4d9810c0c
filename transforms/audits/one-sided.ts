// // header is exactly 16 bytes.
// var _ [16 - unsafe.Sizeof(header{})]byte
//
// is reported, since it holds for any smaller size too. So is `var _ = [a - b]struct{}{}` in a function, where it is
// most often the array form after a linter has dropped its type.
import type { Collection, Node, Transform } from "stringer-migrate";
import { auditMessages } from "../assertions/audit-messages.js";
import { boundsIn, negandOf, sidesOf, spellingOf, type Bound } from "../assertions/bounds/bounds.js";
import { contextOf, report, type Context } from "../assertions/context.js";
import { numberOf } from "../assertions/enums/enums.js";
import { advisedLine, FORMS } from "../assertions/forms/choose.js";
import { foreignGroupOf } from "../assertions/bounds/groups.js";
import { intentOf } from "../assertions/bounds/intent.js";
import { isAtPackageLevel, oneElement, siteOn } from "../assertions/sites.js";
import { blankCandidates, candidatesIn, mayHoldBlankAssertion } from "../shortcuts/audits.js";

type Sides = readonly [Node, Node];

/** How many lines apart two bounds may be, and still be read as a pair however they are spelt. */
const NEAR = 2;

export const oneSided: Transform = ({ source }, api, options) => audit(contextOf(source, api, options), []);

oneSided.includeGenerated = true;
oneSided.prefilter = mayHoldBlankAssertion;

/** The same, where the type checker can tell that a bound has room to spare. */
export const oneSidedOnTargets: Transform = ({ source }, api, options) =>
  audit(contextOf(source, api, options), options.targets as readonly string[]);

oneSidedOnTargets.includeGenerated = true;
oneSidedOnTargets.needsTypes = true;
oneSidedOnTargets.prefilter = mayHoldBlankAssertion;

function audit(context: Context, targets: readonly string[]): void {
  const { root } = context;
  const declarations = blankCandidates(context);
  const bounds = boundsIn(declarations);
  let ownOrders: ReadonlySet<string> | undefined;

  for (const [position, bound] of bounds.entries()) {
    const { holder, index, isEquality, hasLostType, mustBeConstant } = bound;
    const sides = hasLostType ? sidesOf(index, "-", "^") : sidesOf(index, "-");
    if (!sides || isEquality || root.isIgnored(holder)) continue;
    const [left, right] = sides;
    // A size or a length cannot be below zero either.
    if (left.text === "0" || !seemsMeantAsEquality(bound, targets, context)) continue;
    if (!mustBeConstant && root.constness(index).kind !== "constant") continue;

    const neighbours = [bounds[position - 1], bounds[position + 1]].filter((other) => other !== undefined);
    const isNear = (other: Bound): boolean => Math.abs(other.holder.line - holder.line) <= NEAR;
    if (neighbours.some((other) => isNear(other) && opposes(other, sides))) continue;
    const otherWay = orderOf(right, left);
    ownOrders ??= new Set(ordersIn(declarations));
    if (ownOrders.has(otherWay) || root.survey(ordersInPackage).has(otherWay)) continue;
    const isAfterGroup = foreignGroupOf(holder) !== undefined && !usesIota(index);
    const line = lineFor(bound, sides, context);
    report(context, auditMessages.oneSided(left.text, right.text, line, isAfterGroup), holder);
  }
}

function seemsMeantAsEquality(bound: Bound, targets: readonly string[], { api, root, source }: Context): boolean {
  const intent = intentOf(bound.holder, api.j, source);
  if (intent === "equality") return true;
  if (intent === "inequality") return false;
  // Linters drop a declaration's type only in a function.
  const mayHaveBeenFixed = bound.hasLostType && !isAtPackageLevel(bound.holder);
  if (intent === "unsaid" && !mayHaveBeenFixed) return false;
  const hasRoomOn = (target: string): boolean => Number(root.valueOn(target, bound.index)) > 0;
  return !targets.some(hasRoomOn);
}

/** The other direction may be spelt another way, as in `uint(n - 16)` and `uint(17 - n - 1)`. */
function opposes({ index }: Bound, [left, right]: Sides): boolean {
  const mentions = (side: Node, part: Node): boolean =>
    !part.is("int_literal") && spellingOf(side).includes(spellingOf(part));
  let added = index;
  let sides = sidesOf(added, "-");
  while (sides) {
    if (mentions(sides[1], left)) return true;
    added = sides[0];
    sides = sidesOf(added, "-");
  }
  return mentions(added, right);
}

function ordersInPackage(files: readonly Collection[]): ReadonlySet<string> {
  return new Set(files.flatMap((file) => ordersIn(candidatesIn(file))));
}

/** Each order of two expressions that some declarations assert. An equality asserts both. */
function ordersIn(declarations: Collection): string[] {
  const orders: string[] = [];
  const add = (difference: Node | undefined, ways: "as written" | "reversed" | "both"): void => {
    const sides = difference && (ways === "both" ? sidesOf(difference, "-", "^", "==") : sidesOf(difference, "-"));
    if (!sides) return;
    if (ways !== "reversed") orders.push(orderOf(sides[0], sides[1]));
    if (ways !== "as written") orders.push(orderOf(sides[1], sides[0]));
  };
  for (const { index, isEquality } of boundsIn(declarations)) add(index, isEquality ? "both" : "as written");
  for (const literal of declarations.find("composite_literal").nodes()) {
    add(FORMS.array.recognise(literal)?.index, "both");
    add(FORMS.map.conditionOf(literal), "both");
    if (oneElement(literal, declarations)) add(siteOn(literal)?.index, "both");
  }
  for (const unary of declarations.find("unary_expression").nodes()) add(negandOf(unary), "reversed");
  return orders;
}

/** A key for the claim that one sum is at least another, the same wherever its terms stand: `a - b ≥ 1` is `a ≥ b + 1`. */
function orderOf(greater: Node, lesser: Node): string {
  const terms: string[] = [];
  let number = 0n;
  const pending = [
    { node: greater, sign: 1n },
    { node: lesser, sign: -1n },
  ];
  // The list grows while it is walked.
  for (const { node, sign } of pending) {
    const added = sidesOf(node, "+");
    const sides = added ?? sidesOf(node, "-");
    const value = numberOf(node);
    if (sides) pending.push({ node: sides[0], sign }, { node: sides[1], sign: added ? sign : -sign });
    else if (value !== undefined) number += sign * value;
    else terms.push(`${sign} ${spellingOf(node)}`);
  }
  return [number, ...terms.sort()].join("\n");
}

function usesIota(index: Node): boolean {
  return /\biota\b/.test(index.text);
}

function lineFor({ holder, index, conversion }: Bound, [left, right]: Sides, { root, source }: Context): string {
  if (usesIota(index)) return `_ = -uint(${left.text} - ${right.text})`;
  return advisedLine(conversion && !root.isIntegral(index) ? conversion : index, holder, source);
}
