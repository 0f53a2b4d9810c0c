// Evaluates integer constants, and the lengths of arrays and strings, where they are the same in every build.
// After `const (A = 1 << iota; B; C)`, `C - 1` is 3. `unsafe.Sizeof(x)` and `^uint(0)` are undefined.
import { bytesOf } from "../../syntax/literals.js";
import { unparen, type SyntaxNode } from "../../syntax/syntax-node.js";
import { definitionOf } from "./definitions.js";
import type { Names } from "../names/names.js";
import { askOperands, isCall, partsOfCall, TooComplex, type Operand, type Operands } from "../types/operands.js";
import { dereferenced, isIntegerType } from "../types/types.js";

type Operation = (a: bigint, b: bigint) => bigint | undefined;

/** The limit on the count of a left shift. The compiler limits constants to 512 bits. */
const MAX_SHIFT = 512n;
const MAX_DEPTH = 200;

const OPERATIONS: Readonly<Record<string, Operation | undefined>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0n ? undefined : a / b),
  "%": (a, b) => (b === 0n ? undefined : a % b),
  "|": (a, b) => a | b,
  "&": (a, b) => a & b,
  "^": (a, b) => a ^ b,
  "&^": (a, b) => a & ~b,
  "<<": (a, b) => (b >= 0n && b < MAX_SHIFT ? a << b : undefined),
  ">>": (a, b) => (b >= 0n ? a >> b : undefined),
};

/** Returns an integer constant's value. Undefined for other code, or if it depends on a type's size or a build tag. */
export function integerOf(expression: SyntaxNode, names: Names): bigint | undefined {
  return askOperands(names, (operands) => evaluate((evaluator) => evaluator.integer(expression), operands));
}

/** Returns the length of an array, a pointer to an array or a constant string, or undefined if it is not known. */
export function lengthOf(expression: SyntaxNode, names: Names): bigint | undefined {
  return askOperands(names, (operands) => evaluate((evaluator) => evaluator.length(expression), operands));
}

type Question = (evaluator: Evaluator) => bigint | undefined;

/** Thrown when a named constant must be evaluated first, so that a long chain of constants needs no deep recursion. */
class Postponed {
  constructor(
    readonly name: SyntaxNode,
    readonly question: Question,
  ) {}
}

/** Computes a constant's value. Named constants that it needs are computed first in a loop, to avoid deep recursion. */
function evaluate(question: Question, operands: Operands): bigint | undefined {
  const waiting: Postponed[] = [];
  for (;;) {
    const next = waiting.at(-1);
    try {
      const answer = (next?.question ?? question)(new Evaluator(operands));
      if (!next) return answer;
      valuesIn(next.name).set(next.name, answer);
      waiting.pop();
    } catch (error) {
      if (!(error instanceof Postponed)) throw error;
      // The value stays undefined if the constant is part of a cycle.
      valuesIn(error.name).set(error.name, undefined);
      waiting.push(error);
    }
  }
}

function valuesIn({ file }: SyntaxNode): Map<SyntaxNode, bigint | undefined> {
  return file.memoize(newValues, file);
}

function newValues(): Map<SyntaxNode, bigint | undefined> {
  return new Map();
}

class Evaluator {
  private depth = 0;

  constructor(private readonly operands: Operands) {}

  /** Returns an expression's integer value, or undefined. `iota` is the value of `iota` in the enclosing constant. */
  integer(expression: SyntaxNode, iota?: number): bigint | undefined {
    return this.nested(() => {
      const node = unparen(expression);
      if (node.type === "int_literal") return valueOfInteger(node.text);
      if (node.type === "rune_literal") return valueOfRune(node.text);
      if (node.type === "binary_expression" || node.type === "unary_expression") return this.operation(node, iota);
      if (isCall(node)) return this.call(node, iota);
      return commonValue(this.operands.of(node).map((operand) => this.named(operand, node, iota)));
    });
  }

  length(expression: SyntaxNode): bigint | undefined {
    const types = dereferenced(this.operands.typesOf(expression))();
    if (types.every(({ kind }) => kind === "basic")) return this.lengthOfString(expression);
    const arrays = types.map((type) => (type.kind === "array" ? type.syntax : undefined));
    return commonValue(arrays.map((array) => array && this.lengthOfArray(array)));
  }

  private operation(node: SyntaxNode, iota: number | undefined): bigint | undefined {
    const operator = node.field("operator")!.text;
    const isUnary = node.type === "unary_expression";
    // The complement of an unsigned number depends on its width.
    if (isUnary && operator !== "-" && operator !== "+") return undefined;
    const left = isUnary ? 0n : this.integer(node.children[0]!, iota);
    const right = this.integer(node.children.at(-1)!, iota);
    return left === undefined || right === undefined ? undefined : OPERATIONS[operator]?.(left, right);
  }

  private call(node: SyntaxNode, iota: number | undefined): bigint | undefined {
    const { callee, args } = partsOfCall(node);
    const [argument] = args;
    const resultOfCalling = (operand: Operand): bigint | undefined => {
      if (operand.mode === "type") return isIntegerType(operand.types) ? this.integer(argument!, iota) : undefined;
      return operand.mode === "built-in" && operand.name === "len" ? this.length(argument!) : undefined;
    };
    return argument && commonValue(this.operands.of(callee).map(resultOfCalling));
  }

  private named(operand: Operand, use: SyntaxNode, iota: number | undefined): bigint | undefined {
    if (operand.mode !== "constant") return undefined;
    if (!operand.origin) return use.text === "iota" && iota !== undefined ? BigInt(iota) : undefined;
    const name = operand.origin.identifier();
    const { type, value, iota: ownIota } = definitionOf(operand.origin);
    if (!name || !value || (type && !isIntegerType(this.operands.typesOf(type)))) return undefined;
    if (!valuesIn(name).has(name)) throw new Postponed(name, (evaluator) => evaluator.integer(value, ownIota));
    return valuesIn(name).get(name);
  }

  private lengthOfArray(type: SyntaxNode): bigint | undefined {
    if (type.type === "array_type") return this.integer(type.field("length")!);
    // In `[...]T{…}`, an element with no key has the index after the previous element's.
    let next = 0n;
    let length = 0n;
    for (const element of type.parent!.field("body")?.children ?? []) {
      const index = element.type === "keyed_element" ? this.integer(element.field("key")!.children[0]!) : next;
      if (index === undefined) return undefined;
      next = index + 1n;
      if (next > length) length = next;
    }
    return length;
  }

  private lengthOfString(expression: SyntaxNode): bigint | undefined {
    const node = unparen(expression);
    if (node.type.endsWith("string_literal")) return BigInt(bytesOf(node.text).length);
    const lengthOfConstant = (operand: Operand): bigint | undefined => {
      const value = operand.mode === "constant" && operand.origin ? definitionOf(operand.origin).value : undefined;
      return value && this.nested(() => this.lengthOfString(value));
    };
    return commonValue(this.operands.of(node).map(lengthOfConstant));
  }

  private nested<T>(work: () => T): T {
    if (++this.depth > MAX_DEPTH) throw new TooComplex();
    const result = work();
    this.depth--;
    return result;
  }
}

/** Returns undefined for a malformed literal such as `09`, which the parser leaves for the compiler to reject. */
function valueOfInteger(literal: string): bigint | undefined {
  const digits = literal.replaceAll("_", "").replace(/^0(?=\d)/, "0o");
  return /^(?:\d+|0b[01]+|0o[0-7]+|0x[\da-f]+)$/i.test(digits) ? BigInt(digits) : undefined;
}

function valueOfRune(literal: string): bigint {
  const inside = literal.slice(1, -1);
  const asString = inside.endsWith('"') || inside.endsWith("'") ? `\`${inside.at(-1)}\`` : `"${inside}"`;
  const bytes = bytesOf(asString);
  return BigInt(bytes.length === 1 ? bytes[0]! : bytes.toString().codePointAt(0)!);
}

function commonValue(values: readonly (bigint | undefined)[]): bigint | undefined {
  return values.every((value) => value === values[0]) ? values[0] : undefined;
}
