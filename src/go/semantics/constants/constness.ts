// Proves that an expression is constant, by "Constant expressions" and "Length and capacity" in the Go specification.
// `len(names) - 1` is constant if `names` is an array, not constant if it is a slice, and unknown if its declaration
// cannot be found.
import path from "node:path";
import { unparen, walk, type SyntaxNode } from "../../syntax/syntax-node.js";
import type { Names } from "../names/names.js";
import {
  askOperands,
  excerpt,
  isCall,
  partsOfCall,
  typesOfOperand,
  type Operand,
  type Operands,
} from "../types/operands.js";
import { inGenericCode } from "../names/scope.js";
import { dereferenced, unsizedParts, type Type } from "../types/types.js";
import type { Verdict } from "./verdict.js";

/** Whether code is constant. `namesFile` means that the reason cites a file, as in "x is a variable in a_linux.go". */
type DetailedVerdict = Verdict & { readonly namesFile?: true };

const CONSTANT: Verdict = { kind: "constant" };
const FOLDING_BUILT_INS = new Set(["min", "max", "real", "imag", "complex"]);

/** Returns whether an expression is constant in every build. Assumes that the code has no type errors. */
export function constness(expression: SyntaxNode, names: Names): DetailedVerdict {
  const verdict = askOperands(names, (operands) => new Proof(operands).verdict(expression));
  return verdict ?? unknown("its declarations form a cycle, or too long a chain");
}

class Proof {
  private readonly verdicts = new Map<SyntaxNode, Verdict>();

  constructor(private readonly operands: Operands) {}

  verdict(expression: SyntaxNode): Verdict {
    let verdict = this.verdicts.get(expression);
    if (verdict) return verdict;
    verdict = CONSTANT;
    // A work list avoids recursion, since a sum may have thousands of terms.
    const pending = [expression];
    while (pending.length > 0 && verdict.kind !== "not-constant") {
      verdict = weakest([verdict, this.step(unparen(pending.pop()!), pending)]);
    }
    this.verdicts.set(expression, verdict);
    return verdict;
  }

  /** Judges whether a node is constant, apart from its operands. Those that must be constant too go in `pending`. */
  private step(node: SyntaxNode, pending: SyntaxNode[]): Verdict {
    const operator = node.type === "unary_expression" ? node.field("operator")!.text : "";
    if (node.type === "binary_expression" || /^[-+^!]$/.test(operator)) {
      pending.push(...node.children.toReversed());
      return CONSTANT;
    }
    if (isCall(node)) {
      const { callee, args } = partsOfCall(node);
      const callees = this.operands.of(callee);
      if (!callees.every(inspectsTypes)) for (const argument of args.toReversed()) pending.push(argument);
      return weakest(callees.map((operand) => this.call(node, operand, args[0])));
    }
    const operands = this.operands.of(node);
    return weakest(operands.map((operand) => operandVerdict(node, operand, operands.length > 1)));
  }

  private call(node: SyntaxNode, callee: Operand, argument: SyntaxNode | undefined): Verdict {
    if (callee.mode === "unknown") return unknown(callee.reason);
    if (callee.mode === "type") return weakest(callee.types().map((type) => conversionVerdict(node, type)));
    if (callee.mode === "built-in" && argument) {
      if (FOLDING_BUILT_INS.has(callee.name)) return CONSTANT;
      if (callee.name === "len" || callee.name === "cap") return this.length(argument);
      if (inspectsTypes(callee)) return this.layout(node, callee.name, unparen(argument));
    }
    return notConstant(`${excerpt(node)} is a function call`);
  }

  /** Decides whether `len` or `cap` of `argument` is constant, as it is for a constant string or a call-free array. */
  private length(argument: SyntaxNode): Verdict {
    const own = this.verdict(argument);
    if (own.kind === "constant") return own;
    const subject = excerpt(argument);
    const ofType = (type: Type): Verdict => {
      if (type.kind === "array") return this.freeOfCalls(argument);
      if (type.kind === "unknown") return unknown(type.reason);
      if (type.kind === "basic") return own;
      if (type.kind === "type parameter")
        return notConstant(`the type of ${subject} is the type parameter ${type.name}`);
      if (type.kind !== "slice") return notConstant(`${subject} is a ${type.kind}`);
      const array = `[...]${elementName(argument, this.operands)}`;
      return notConstant(`${subject} is a slice, and an array (${array}) would make the check static`);
    };
    const types = this.operands.of(argument).flatMap((operand) => dereferenced(typesOfOperand(operand))());
    return weakest(types.map(ofType));
  }

  /** Returns "constant" if an expression has no channel receive and no non-constant call. Conversions are allowed. */
  private freeOfCalls(expression: SyntaxNode): Verdict {
    const verdicts: Verdict[] = [];
    const visit = (node: SyntaxNode): boolean => {
      if (node.type === "unary_expression" && node.field("operator")!.text === "<-") {
        verdicts.push(notConstant(`${excerpt(node)} receives from a channel`));
      } else if (node.type === "selector_expression" && node.children[0]!.text === "C" && node.role !== "function") {
        // cgo turns a macro that is not constant into a call.
        const [operand] = this.operands.of(node);
        if (operand?.mode === "unknown") verdicts.push(unknown(operand.reason));
      } else if (isCall(node)) {
        const callees = this.operands.of(partsOfCall(node).callee);
        const unresolved = callees.find((callee) => callee.mode === "unknown");
        if (unresolved) verdicts.push(unknown(unresolved.reason));
        else if (callees.some((callee) => callee.mode !== "type")) verdicts.push(this.verdict(node));
      }
      return node.type !== "func_literal";
    };
    if (visit(expression)) walk(expression, visit);
    return weakest(verdicts);
  }

  /** Decides whether a call like `unsafe.Sizeof(x)` is constant: it is unless x's size depends on a type parameter. */
  private layout(call: SyntaxNode, name: string, argument: SyntaxNode): Verdict {
    if (!inGenericCode(call)) return CONSTANT;
    const struct = name === "unsafe.Offsetof" ? argument.field("operand") : undefined;
    const types = struct ? dereferenced(this.operands.typesOf(struct)) : this.operands.typesOf(argument);
    const ofPart = (part: Type): Verdict => {
      if (part.kind === "type parameter")
        return notConstant(`${excerpt(call)} depends on the type parameter ${part.name}`);
      return part.kind === "unknown" ? unknown(part.reason) : CONSTANT;
    };
    return weakest(unsizedParts(types).map(ofPart));
  }
}

/** Reports whether a callee may be a built-in that is constant even if its argument is not, such as `len`. */
function inspectsTypes(callee: Operand): boolean {
  if (callee.mode === "unknown") return true;
  return callee.mode === "built-in" && /^(?:len|cap|unsafe\.(?:Sizeof|Alignof|Offsetof))$/.test(callee.name);
}

function operandVerdict(node: SyntaxNode, operand: Operand, hasVariants: boolean): DetailedVerdict {
  if (operand.mode === "constant") return CONSTANT;
  if (operand.mode === "unknown") return unknown(operand.reason);
  if (operand.mode === "value") return notConstant(`${excerpt(node)} is computed at run time`);
  const file = hasVariants && "origin" in operand ? operand.origin?.file.path : undefined;
  const reason = `${excerpt(node)} is a ${operand.mode}`;
  return file ? { ...notConstant(`${reason} in ${path.basename(file)}`), namesFile: true } : notConstant(reason);
}

function conversionVerdict(node: SyntaxNode, type: Type): Verdict {
  if (type.kind === "basic") return CONSTANT;
  if (type.kind === "unknown") return unknown(type.reason);
  return notConstant(`${excerpt(node)} converts to a type that has no constants (${type.kind})`);
}

/** Returns the element type written in a slice variable's declaration, or "T" if none is found, for a message. */
function elementName(slice: SyntaxNode, operands: Operands): string {
  const [operand] = operands.of(slice);
  const identifier = operand && "origin" in operand ? operand.origin?.identifier() : undefined;
  const declaration = identifier?.file.source.slice(identifier.start, identifier.end + 80) ?? "";
  return /^\S+\s*(?::?=\s*)?\[\]([\w.*]+)(?:\{|\s|$)/.exec(declaration)?.[1] ?? "T";
}

/** Combines the verdicts on an expression's parts: "not-constant" wins over "unknown", and that over "constant". */
function weakest(verdicts: readonly Verdict[]): Verdict {
  const find = (kind: Verdict["kind"]): Verdict | undefined => verdicts.find((verdict) => verdict.kind === kind);
  return find("not-constant") ?? find("unknown") ?? CONSTANT;
}

function notConstant(reason: string): Verdict {
  return { kind: "not-constant", reason };
}

function unknown(reason: string): Verdict {
  return { kind: "unknown", reason };
}
