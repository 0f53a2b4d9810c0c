import type { Collection, Node, Options } from "stringer-migrate";
import { oneLine } from "../../src/go/syntax/one-line.js";
import {
  boundsIn,
  negatedOperand,
  sidesOf,
  normalizedText,
  usesIota,
  type Bound,
} from "../assertions/bounds/bounds.js";
import { nonVarGroupOf } from "../assertions/bounds/groups.js";
import { intentOf, plainlyClaimsEquality } from "../assertions/bounds/intent.js";
import { survey, type FileContext } from "../assertions/context.js";
import { numberOf } from "../assertions/enums/enums.js";
import { equationIn } from "../assertions/forms/choose.js";
import { equationOf, zeroOf } from "../assertions/forms/form.js";
import { isAtPackageLevel } from "../assertions/sites.js";
import { blankCandidates, mayHoldBlankAssertion } from "../shortcuts/audits.js";
import { advisedLine, toWrite } from "./advice.js";
import type { Check } from "./check.js";
import { replacingFix } from "./fix.js";

type OperandPair = readonly [Node, Node];

/** The most lines apart that two opposite bounds may be and count as a pair, even if they are written differently. */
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
    fixed: { "a.go": `${HEADER}var _ [0]struct{} = [unsafe.Sizeof(header{}) - 8]struct{}{}` },
  },
  // With a target, the type checker can tell that a difference is positive, so that the bound is a deliberate limit.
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
      // Ignored bounds are skipped here, so that they do not make Go load the package.
      if (!sides || isEquality || root.isIgnored(statement)) continue;
      const [left, right] = sides;
      // `0 - n` asserts that n is zero, since a size or a length cannot be negative.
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
      const isPlain = intentOf(statement, context) === "unstated" || plainlyClaimsEquality(statement, context);
      yield { at: statement, message, fix: isPlain ? replacingFix(statement, zeroOf(bound), context) : undefined };
    }
  },
};

function seemsMeantAsEquality(bound: Bound, context: FileContext): boolean {
  const { root, targets } = context;
  const intent = intentOf(bound.statement, context);
  if (intent === "equality") return true;
  if (intent === "inequality") return false;
  // Linters drop a declaration's type only in a function.
  const mayHaveBeenFixed = bound.hasLostType && !isAtPackageLevel(bound.statement);
  if (intent === "unstated" && !mayHaveBeenFixed) return false;
  const hasRoomOn = (target: string): boolean => Number(root.valueOn(target, bound.index)) > 0;
  return !targets.some(hasRoomOn);
}

/** Reports whether a bound seems to limit `left - right` from the other side, as `17 - n - 1` does for `n - 16`. */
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

/** Returns a key for each `a >= b` that the declarations assert. An equality gives a key for each direction. */
function ordersIn(declarations: Collection): string[] {
  const orders: string[] = [];
  const literals = declarations.find("composite_literal").nodes();
  const equations = literals.flatMap((literal) => equationIn(literal, declarations) ?? []);
  for (const { index, isEquality } of boundsIn(declarations)) {
    const sides = sidesOf(index, "-");
    if (isEquality) equations.push(equationOf(index));
    else if (sides) orders.push(sumOrderOf(sides[0], sides[1]));
  }
  for (const { left, right } of equations) if (right) orders.push(sumOrderOf(left, right), sumOrderOf(right, left));
  for (const unary of declarations.find("unary_expression").nodes()) {
    const operand = negatedOperand(unary);
    const sides = operand && sidesOf(operand, "-");
    if (sides) orders.push(sumOrderOf(sides[1], sides[0]));
  }
  return orders;
}

/** Returns a key for `greater >= lesser` that ignores where terms are: `a - b >= 1` and `a >= b + 1` share one. */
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
