import type { Collection, Node, Options } from "stringer-migrate";
import { oneLine } from "../../src/go/syntax/one-line.js";
import {
  blanksIn,
  boundsIn,
  negatedOperand,
  normalizedText,
  sidesOf,
  subtracts,
  UNSIGNED_TYPES,
  usesIota,
  type Bound,
} from "../assertions/bounds/bounds.js";
import { nonVarGroupOf } from "../assertions/bounds/groups.js";
import { intentOf, plainlyClaimsEquality, speaksOfLimit } from "../assertions/bounds/intent.js";
import { arraysEquatedBy } from "../assertions/bounds/lengths.js";
import { canBeZero, keyOf, linearFormOf, negationOf, type LinearForm } from "../assertions/bounds/linear.js";
import { conjunctsOf } from "../assertions/conditions.js";
import { survey, type FileContext } from "../assertions/context.js";
import { equationIn } from "../assertions/forms/choose.js";
import { equationOf, zeroOf } from "../assertions/forms/form.js";
import { conditionIn } from "../assertions/forms/map.js";
import { isAtPackageLevel, valuesOf, withoutParentheses } from "../assertions/sites.js";
import { blankCandidates, mayHoldBlankAssertion, orderCandidates } from "../shortcuts/audits.js";
import { advisedLine, toWrite } from "./advice.js";
import type { Check } from "./check.js";
import { MAY_BE_LIMIT, NEEDS_TYPE, replacingFix, type Fix, type NoFix } from "./fix.js";

/** The most lines apart that assertions on `n - 16` and `20 - n` may be to count as the two ends of one range check. */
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
      const { statement, index, isEquality, mustBeConstant } = bound;
      // Ignored bounds are skipped here, so that they do not make Go load the package.
      if (isEquality || root.isIgnored(statement)) continue;
      const form = formOf(bound, root);
      if (!form || !isOpenEnded(form, index) || !seemsMeantAsEquality(bound, context)) continue;
      if (!mustBeConstant && root.constness(index).kind !== "constant") continue;
      const neighbours = [bounds[position - 1], bounds[position + 1]].filter((other) => other !== undefined);
      const isNear = (other: Bound): boolean => Math.abs(other.statement.line - statement.line) <= NEAR;
      if (neighbours.some((other) => isNear(other) && opposes(other, form, root))) continue;
      const otherWay = keyOf(negationOf(form));
      ownOrders ??= new Set(ordersIn(declarations));
      if (ownOrders.has(otherWay) || survey(context, ordersInPackage).has(otherWay)) continue;
      const advice = usesIota(index)
        ? toWrite(`_ = -uint(${index.text})`)
        : toWrite(advisedLine(zeroOf(bound), statement, context), nonVarGroupOf(statement) !== undefined);
      const { left, right } = equationOf(index);
      const message = `this does not check that ${oneLine(left.text)} equals ${oneLine(right?.text ?? "0")}, since any positive difference passes too; ${advice}`;
      yield { at: statement, message, fix: fixFor(bound, context) };
    }
  },
};

/** Returns the expression that an assertion limits, as a sum of terms. `_ = [a ^ b]struct{}{}` counts as `a - b`. */
function formOf({ index, hasLostType }: Bound, file: Collection): LinearForm | undefined {
  const sides = hasLostType ? sidesOf(index, "^") : undefined;
  return linearFormOf(sides?.[0] ?? index, sides?.[1], file);
}

/** Reports whether asserting `index >= 0` admits both 0 and positive values, and so does not assert equality. */
function isOpenEnded(form: LinearForm, index: Node): boolean {
  const factors = [...form.terms.values()];
  // A large factor, as in `uint8(256 * (a - b))`, may be there to make any positive difference overflow.
  const mayOverflow = !sidesOf(index, "-") && factors.every((factor) => factor >= 256n || factor <= -256n);
  // `0 - n` cannot be positive, if `n` is a size or a length.
  return canBeZero(form) && !mayOverflow && (form.number !== 0n || factors.some((factor) => factor > 0n));
}

function fixFor(bound: Bound, context: FileContext): Fix | NoFix {
  const { statement } = bound;
  const isUnstated = intentOf(statement, context) === "unstated" && !speaksOfLimit(statement, context);
  if (!isUnstated && !plainlyClaimsEquality(statement, context)) return MAY_BE_LIMIT;
  return bound.needsElement ? NEEDS_TYPE : replacingFix(statement, zeroOf(bound), context);
}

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

/** Reports whether `bound` may give a linear inequality its opposite limit, as `20 - n >= 0` does for `n - 16 >= 0`. */
function opposes(bound: Bound, { terms }: LinearForm, file: Collection): boolean {
  const other = formOf(bound, file);
  if (!other) return [...terms.keys()].some((term) => normalizedText(bound.index).includes(term));
  return [...terms].some(([term, factor]) => factor * (other.terms.get(term) ?? 0n) < 0n);
}

function ordersInPackage(files: readonly Collection[], options: Options): ReadonlySet<string> {
  return new Set(files.flatMap((file) => ordersIn(orderCandidates(file, options))));
}

/** Returns a key for each `a >= b` that the declarations assert. An equality gives a key for each direction. */
function ordersIn(declarations: Collection): string[] {
  const forms: LinearForm[] = [];
  const add = (left: Node, operator: string, right?: Node): void => {
    const form = linearFormOf(left, right, declarations);
    if (!form || operator === "!=") return;
    const margin = operator.endsWith("=") ? 0n : 1n;
    if (!operator.startsWith("<")) forms.push({ ...form, number: form.number - margin });
    if (!operator.startsWith(">")) forms.push(negationOf({ ...form, number: form.number + margin }));
  };
  for (const literal of declarations.find("composite_literal").nodes()) {
    const equation = equationIn(literal, declarations);
    if (equation) add(equation.left, "==", equation.right);
    const condition = conditionIn(literal);
    for (const part of condition ? conjunctsOf(condition, true, declarations) : [])
      if (part.kind === "comparison") add(part.node.field("left"), part.operator, part.node.field("right"));
  }
  for (const { declared, assigned } of blanksIn(declarations).flatMap((each) => arraysEquatedBy(each) ?? []))
    add(declared.field("length"), "==", assigned.field("length"));
  for (const { index, isEquality } of boundsIn(declarations)) {
    const { left, right } = isEquality ? equationOf(index) : { left: index, right: undefined };
    add(left, isEquality ? "==" : ">=", right);
  }
  const named = declarations.nodes().filter((each) => each.is("const_declaration", "type_declaration"));
  const assertions = declarations.at(0).map((): Node[] => [...named, ...blanksIn(declarations)]);
  for (const operand of nonNegativeIn(assertions)) add(operand, ">=");
  for (const unary of declarations.find("unary_expression").nodes()) {
    const operand = negatedOperand(unary);
    if (operand && sidesOf(operand, "-")) add(operand, "<=");
  }
  return forms.map(keyOf);
}

/** Returns the subtractions that cannot be negative: array lengths, indexes, shift counts and unsigned constants. */
function nonNegativeIn(declarations: Collection): Node[] {
  const lengths = declarations.find("array_type").map((array) => array.field("length"));
  const indexes = declarations.find("index_expression").map((access) => access.field("index"));
  const counts = declarations.find("binary_expression").map((operation) => sidesOf(operation, "<<", ">>")?.[1]);
  const unsigned = declarations.find("const_spec").map((spec) => {
    const values = valuesOf(spec).filter(subtracts);
    return UNSIGNED_TYPES.includes(spec.field("type")?.text ?? "")
      ? values
      : values.filter((each) => declarations.isUnsigned(each));
  });
  return [lengths, indexes, counts, unsigned]
    .flatMap((found) => found.nodes().map(withoutParentheses))
    .filter(subtracts);
}
