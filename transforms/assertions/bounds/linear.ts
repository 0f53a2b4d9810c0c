// Reduces an expression to a sum of terms, so that bounds can be compared by what they check and not by their spelling.
// `2*(size - 8)`, `-16 + size<<1` and `int(size) + size - 16` are all 2·size − 16. `(a-b)*(a-b)` is not linear.
import type { Collection, Node } from "stringer-migrate";
import { someWithin, withoutParentheses } from "../sites.js";
import { negatedOperand, normalizedText, sidesOf } from "./bounds.js";

export interface LinearForm {
  /** The coefficient of each term, by the term's text. A term is a name, a size or a length. */
  readonly terms: ReadonlyMap<string, bigint>;
  readonly number: bigint;
}

type Multiple = readonly [factor: bigint, node: Node];

const MEASURES = /^(?:len|cap|(?:\w+\.)?(?:Sizeof|Alignof|Offsetof))$/;
/** The limit on the count of a left shift. The compiler limits constants to 512 bits. */
const MAX_SHIFT = 512n;

/** Returns the linear form of `left - right`, or of `left` alone, or undefined if that is not linear. */
export function linearFormOf(left: Node, right: Node | undefined, file: Collection): LinearForm | undefined {
  const terms = new Map<string, bigint>();
  let number = 0n;
  const pending: Multiple[] = [[1n, left]];
  if (right) pending.push([-1n, right]);
  // The list grows while it is walked.
  for (const [factor, outer] of pending) {
    const node = withoutParentheses(outer);
    const isSum = sidesOf(node, "+", "-") !== undefined;
    const value = isSum ? undefined : literalValueOf(node, file);
    if (value !== undefined) number += factor * value;
    else if (!isSum && isTerm(node)) {
      const term = normalizedText(node);
      const earlier = terms.get(term) ?? 0n;
      // A term that is both added and subtracted may be checked both ways, as in `uint(a-b) + 2*uint(b-a)`.
      if (factor === 0n || earlier * factor < 0n) return undefined;
      terms.set(term, earlier + factor);
    } else {
      const parts = partsOf(node, file);
      if (!parts) return undefined;
      for (const [inner, part] of parts) pending.push([factor * inner, part]);
    }
  }
  return { terms, number };
}

export function negationOf({ terms, number }: LinearForm): LinearForm {
  return { terms: new Map([...terms].map(([term, factor]) => [term, -factor])), number: -number };
}

/** Reports whether a linear expression has variables and is zero for some integers. `1 - 2*n` never is. */
export function canBeZero(form: LinearForm): boolean {
  return form.terms.size > 0 && form.number % divisorOf(form) === 0n;
}

/** Returns a key that equivalent integer inequalities `form >= 0` share, as `n-8 >= 0` and `2*n-15 >= 0` do. */
export function keyOf(form: LinearForm): string {
  const divisor = divisorOf(form) || 1n;
  const remainder = ((form.number % divisor) + divisor) % divisor;
  const terms = [...form.terms].map(([term, factor]) => `${factor / divisor} ${term}`);
  return [(form.number - remainder) / divisor, ...terms.sort()].join("\n");
}

/** Returns the greatest common divisor of the coefficients in a sum such as `2*a + 4*b`, or 0 if it has none. */
function divisorOf({ terms }: LinearForm): bigint {
  const gcd = (a: bigint, b: bigint): bigint => (b === 0n ? a : gcd(b, a % b));
  return [...terms.values()].map((factor) => (factor < 0n ? -factor : factor)).reduce(gcd, 0n);
}

/** Splits an expression into (factor, operand) pairs to add up: `a - b` is `1*a + -1*b`. Undefined if not linear. */
function partsOf(node: Node, file: Collection): Multiple[] | undefined {
  const negated = negatedOperand(node);
  const operand = negated ?? negatedOperand(node, "+");
  if (operand) return [[negated ? -1n : 1n, operand]];
  if (node.is("call_expression")) {
    // In a constant, any other call is a conversion, or a `min` or `max`, which can only rise with its operand.
    const operands = node.field("arguments").children.filter(hasName);
    return operands.length === 1 ? [[1n, operands[0]!]] : undefined;
  }
  if (!node.is("binary_expression")) return undefined;
  const operator = node.field("operator").text;
  const [left, right] = node.children as [Node, Node];
  if (operator === "+" || operator === "-")
    return [
      [1n, left],
      [operator === "+" ? 1n : -1n, right],
    ];
  const byRight = literalValueOf(right, file);
  if (operator === "<<") return byRight !== undefined && byRight < MAX_SHIFT ? [[1n << byRight, left]] : undefined;
  const factor = byRight ?? literalValueOf(left, file);
  return operator === "*" && factor !== undefined ? [[factor, byRight === undefined ? right : left]] : undefined;
}

function isTerm(node: Node): boolean {
  if (!node.is("call_expression")) return node.is("identifier", "selector_expression", "iota") || !hasName(node);
  return MEASURES.test(node.field("function").text) || !hasName(node.field("arguments"));
}

/** Returns the value of an integer expression that has only literals, such as `1 << 10`, or undefined. */
function literalValueOf(node: Node, file: Collection): bigint | undefined {
  return hasName(node) ? undefined : file.integerOf(node);
}

function hasName(expression: Node): boolean {
  return someWithin(expression, (node) => node.is("identifier", "type_identifier", "iota"));
}
