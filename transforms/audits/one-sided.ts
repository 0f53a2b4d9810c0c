import type { Collection, Node, Options } from "stringer-migrate";
import { oneLine } from "../../src/go/syntax/one-line.js";
import { boundsIn, negandOf, sidesOf, normalizedText, usesIota, type Bound } from "../assertions/bounds/bounds.js";
import { nonVarGroupOf } from "../assertions/bounds/groups.js";
import { intentOf, plainlyClaimsEquality } from "../assertions/bounds/intent.js";
import { survey, type FileContext } from "../assertions/context.js";
import { numberOf } from "../assertions/enums/enums.js";
import { equationIn } from "../assertions/forms/choose.js";
import { equationOf, zeroOf, type Equation } from "../assertions/forms/form.js";
import { isAtPackageLevel, oneElement, siteOn } from "../assertions/sites.js";
import { blankCandidates, mayHoldBlankAssertion } from "../shortcuts/audits.js";
import { advisedLine, toWrite } from "./advice.js";
import type { Check } from "./check.js";
import { replacingFix } from "./fix.js";

type OperandPair = readonly [Node, Node];

/** How many lines apart two bounds may be, and still be read as a pair however they are spelt. */
const NEAR = 2;
const HEADER = 'import "unsafe"\n\ntype header struct{ kind, size uint32 }\n\n// A header is exactly 8 bytes.\n';

export const oneSided: Check = {
  code: "one-sided",
  summary: "The assertion is meant as an equality, and holds for any difference in one direction.",
  reason:
    "An array's length must not be negative, and may well be positive. The comment says that the header has 8 bytes, and the code passes for any larger size too. In a function, `var _ = [a - b]struct{}{}` is reported with no comment, since it is most often the array form after a linter has dropped its type.",
  help: "Write it in the array form, as the message shows, or run `--audit --fix`.",
  example: {
    args: ["--audit"],
    failing: { "a.go": `${HEADER}var _ [unsafe.Sizeof(header{}) - 8]byte` },
    mended: { "a.go": `${HEADER}var _ [0]struct{} = [unsafe.Sizeof(header{}) - 8]struct{}{}` },
  },
  // The type checker can tell that a bound has room to spare.
  targets: "used",
  canFix: true,
  prefilter: mayHoldBlankAssertion,

  *find(context) {
    const { root, options } = context;
    const declarations = blankCandidates(root, options);
    const bounds = boundsIn(declarations);
    let ownOrders: ReadonlySet<string> | undefined;
    for (const [position, bound] of bounds.entries()) {
      const { statement, index, isEquality, hasLostType, mustBeConstant } = bound;
      const sides = hasLostType ? sidesOf(index, "-", "^") : sidesOf(index, "-");
      // An ignored bound must not have Go load its package.
      if (!sides || isEquality || root.isIgnored(statement)) continue;
      const [left, right] = sides;
      // A size or a length cannot be below zero either.
      if (left.text === "0" || !seemsMeantAsEquality(bound, context)) continue;
      if (!mustBeConstant && root.constness(index).kind !== "constant") continue;
      const neighbours = [bounds[position - 1], bounds[position + 1]].filter((other) => other !== undefined);
      const isNear = (other: Bound): boolean => Math.abs(other.statement.line - statement.line) <= NEAR;
      if (neighbours.some((other) => isNear(other) && opposes(other, sides))) continue;
      const otherWay = sumOrderOf(right, left);
      ownOrders ??= new Set(ordersIn(declarations));
      if (ownOrders.has(otherWay) || survey(context, ordersInPackage).has(otherWay)) continue;
      const advice = usesIota(index)
        ? toWrite(`_ = -uint(${index.text})`)
        : toWrite(advisedLine(zeroOf(bound), statement, context), nonVarGroupOf(statement) !== undefined);
      const message = `this does not check that ${oneLine(left.text)} equals ${oneLine(right.text)}, since any positive difference passes too; ${advice}`;
      const { api, source } = context;
      const isPlain =
        intentOf(statement, api.j, source) === "unstated" || plainlyClaimsEquality(statement, api.j, source);
      yield { at: statement, message, fix: isPlain ? replacingFix(statement, zeroOf(bound), context) : undefined };
    }
  },
};

function seemsMeantAsEquality(bound: Bound, { api, root, source, targets }: FileContext): boolean {
  const intent = intentOf(bound.statement, api.j, source);
  if (intent === "equality") return true;
  if (intent === "inequality") return false;
  // Linters drop a declaration's type only in a function.
  const mayHaveBeenFixed = bound.hasLostType && !isAtPackageLevel(bound.statement);
  if (intent === "unstated" && !mayHaveBeenFixed) return false;
  const hasRoomOn = (target: string): boolean => Number(root.valueOn(target, bound.index)) > 0;
  return !targets.some(hasRoomOn);
}

/** The other direction may be spelt another way, as in `uint(n - 16)` and `uint(17 - n - 1)`. */
function opposes({ index }: Bound, [left, right]: OperandPair): boolean {
  const mentions = (side: Node, part: Node): boolean =>
    !part.is("int_literal") && normalizedText(side).includes(normalizedText(part));
  let added = index;
  let sides = sidesOf(added, "-");
  while (sides) {
    if (mentions(sides[1], left)) return true;
    added = sides[0];
    sides = sidesOf(added, "-");
  }
  return mentions(added, right);
}

function ordersInPackage(files: readonly Collection[], options: Options): ReadonlySet<string> {
  return new Set(files.flatMap((file) => ordersIn(blankCandidates(file, options))));
}

/** Each order of two expressions that some declarations assert. An equality asserts both. */
function ordersIn(declarations: Collection): string[] {
  const orders: string[] = [];
  const addBothWays = (equation: Equation | undefined): void => {
    if (equation?.right)
      orders.push(sumOrderOf(equation.left, equation.right), sumOrderOf(equation.right, equation.left));
  };
  for (const { index, isEquality } of boundsIn(declarations)) {
    const sides = sidesOf(index, "-");
    if (isEquality) addBothWays(equationOf(index));
    else if (sides) orders.push(sumOrderOf(sides[0], sides[1]));
  }
  for (const literal of declarations.find("composite_literal").nodes()) {
    const site = oneElement(literal, declarations) && siteOn(literal);
    addBothWays(site ? equationOf(site.index) : equationIn(literal));
  }
  for (const unary of declarations.find("unary_expression").nodes()) {
    const operand = negandOf(unary);
    const sides = operand && sidesOf(operand, "-");
    if (sides) orders.push(sumOrderOf(sides[1], sides[0]));
  }
  return orders;
}

/** A key for the claim that one sum is at least another, the same wherever its terms stand: `a - b ≥ 1` is `a ≥ b + 1`. */
function sumOrderOf(greater: Node, lesser: Node): string {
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
    else terms.push(`${sign} ${normalizedText(node)}`);
  }
  return [number, ...terms.sort()].join("\n");
}
