// Tells whether an expression has an unsigned type, or no type at all. An unsigned constant cannot be negative, so
// `Max - n` compiles only if `n <= Max`, with no conversion to `uint`. An untyped constant cannot overflow.
import { cached } from "../../../base/cached.js";
import { unparen, type SyntaxNode } from "../../syntax/syntax-node.js";
import { definitionOf } from "./definitions.js";
import type { Names } from "../names/names.js";
import {
  askOperands,
  COMPARISON,
  isCall,
  partsOfCall,
  TooComplex,
  type Operand,
  type Operands,
} from "../types/operands.js";
import type { Types } from "../types/types.js";

/** The signedness of an expression's type. An `untyped` constant may be negative, and adopts another operand's type. */
type Sign = "unsigned" | "signed" | "untyped" | "signed or untyped" | "unknown";

const MAX_CHAIN = 100;

/** Returns true if a well-typed number is unsigned in every build, false if in none, and otherwise undefined. */
export function isUnsigned(expression: SyntaxNode, names: Names): boolean | undefined {
  const sign = signOf(expression, names);
  return sign === "unknown" ? undefined : sign === "unsigned";
}

/** Returns true if a constant is untyped in every build, false if in none, and otherwise undefined. */
export function isUntyped(expression: SyntaxNode, names: Names): boolean | undefined {
  const sign = signOf(expression, names);
  return sign === "unknown" || sign === "signed or untyped" ? undefined : sign === "untyped";
}

function signOf(expression: SyntaxNode, names: Names): Sign {
  return askOperands(names, (operands) => new Signs(operands).of(expression, 0)) ?? "unknown";
}

class Signs {
  private readonly known = new Map<SyntaxNode, Sign>();

  constructor(private readonly operands: Operands) {}

  of(expression: SyntaxNode, depth: number): Sign {
    if (depth > MAX_CHAIN) throw new TooComplex();
    const ofTerm = (term: SyntaxNode): Sign => this.ofTerm(term, depth + 1);
    return cached(this.known, expression, () => signOfOperation(termsOf(expression).map(ofTerm)));
  }

  private ofTerm(term: SyntaxNode, depth: number): Sign {
    // cgo gives a size the type C.size_t.
    if (term.text.startsWith("C.sizeof_")) return "unsigned";
    if (!isCall(term)) return inEveryBuild(this.operands.of(term).map((operand) => this.ofOperand(operand, depth)));
    const { callee, args } = partsOfCall(term);
    return inEveryBuild(this.operands.of(callee).map((operand) => this.ofCall(operand, args, depth)));
  }

  private ofCall(callee: Operand, args: readonly SyntaxNode[], depth: number): Sign {
    if (callee.mode === "type") return signOfType(callee.types);
    if (callee.mode !== "built-in") return "unknown";
    if (callee.name === "min" || callee.name === "max")
      return signOfOperation(args.map((each) => this.of(each, depth)));
    if (callee.name === "len" || callee.name === "cap") return "signed";
    return /^unsafe\.(?:Sizeof|Alignof|Offsetof)$/.test(callee.name) ? "unsigned" : "unknown";
  }

  private ofOperand(operand: Operand, depth: number): Sign {
    // A variable's inferred type is precise enough to show that it is unsigned, but not that it is signed.
    if (operand.mode === "variable") return signOfType(operand.types) === "unsigned" ? "unsigned" : "unknown";
    if (operand.mode !== "constant") return "unknown";
    if (!operand.origin) return "untyped";
    const { type, value } = definitionOf(operand.origin);
    if (type) return signOfType(this.operands.typesOf(type));
    return value ? this.of(value, depth) : "unknown";
  }
}

/** Returns the operands that determine an expression's type: `a` and `b` for `a + b<<c`, and none for `a < b`. */
function termsOf(expression: SyntaxNode): SyntaxNode[] {
  const terms: SyntaxNode[] = [];
  const pending = [expression];
  while (pending.length > 0) {
    const node = unparen(pending.pop()!);
    const isOperation = node.type === "binary_expression" || node.type === "unary_expression";
    const operator = isOperation ? node.field("operator")!.text : undefined;
    const isIndirect = node.type === "unary_expression" && ["*", "&", "<-"].includes(operator!);
    if (!isOperation || isIndirect) terms.push(node);
    else if (operator === "<<" || operator === ">>") pending.push(node.children[0]!);
    else if (!COMPARISON.test(operator!)) pending.push(...node.children);
  }
  return terms;
}

function signOfType(types: Types): Sign {
  const signs = types().map((type): Sign => {
    if (type.kind !== "basic") return "unknown";
    return type.isUnsigned ? "unsigned" : "signed";
  });
  return inEveryBuild(signs);
}

/** Returns the sign of an operation from those of its operands. They share one type, so any typed operand decides. */
function signOfOperation(signs: readonly Sign[]): Sign {
  const strongestFirst = ["unsigned", "signed", "unknown", "signed or untyped"] as const;
  return strongestFirst.find((sign) => signs.includes(sign)) ?? "untyped";
}

function inEveryBuild(signs: readonly Sign[]): Sign {
  if (signs.length > 0 && signs.every((sign) => sign === signs[0])) return signs[0]!;
  const isNeverUnsigned = signs.length > 0 && !signs.includes("unsigned") && !signs.includes("unknown");
  return isNeverUnsigned ? "signed or untyped" : "unknown";
}
