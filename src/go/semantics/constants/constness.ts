// The proof that an expression is constant, after "Constant expressions" and "Length and capacity" in the Go specification.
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

/** A reason may name the file that makes the expression no constant, where other files declare it otherwise. */
type Proven = Verdict & { readonly namesFile?: true };

const CONSTANT: Verdict = { kind: "constant" };
const FOLDING_BUILT_INS = new Set(["min", "max", "real", "imag", "complex"]);

/** Assumes that the code compiles: it tells constants from values, and does not look for type errors. */
export function constness(expression: SyntaxNode, names: Names): Proven {
  const verdict = askOperands(names, (operands) => new Proof(operands).verdict(expression));
  return verdict ?? unknown("its declarations form a cycle, or too long a chain");
}

class Proof {
  private readonly settled = new Map<SyntaxNode, Verdict>();

  constructor(private readonly operands: Operands) {}

  verdict(expression: SyntaxNode): Verdict {
    let verdict = this.settled.get(expression);
    if (verdict) return verdict;
    verdict = CONSTANT;
    // A list in place of recursion, for sums of thousands of terms.
    const pending = [expression];
    while (pending.length > 0 && verdict.kind !== "not-constant") {
      verdict = weakest([verdict, this.step(unparen(pending.pop()!), pending)]);
    }
    this.settled.set(expression, verdict);
    return verdict;
  }

  /** Judges a node on the condition that all it adds to `pending` is constant. */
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

  /** `len` is constant for a constant string, and for an array whose expression need not be evaluated. */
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
      const advice =
        type.kind === "slice"
          ? `, and an array ([...]${elementName(argument, this.operands)}) would make the check static`
          : "";
      return notConstant(`${subject} is a ${type.kind}${advice}`);
    };
    return weakest(
      this.operands.of(argument).flatMap((operand) => dereferenced(typesOfOperand(operand))().map(ofType)),
    );
  }

  /** No channel receive and no call that is not constant. Conversions are not calls. */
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
        const doubt = callees.find((callee) => callee.mode === "unknown");
        if (doubt) verdicts.push(unknown(doubt.reason));
        else if (callees.some((callee) => callee.mode !== "type")) verdicts.push(this.verdict(node));
      }
      return node.type !== "func_literal";
    };
    if (visit(expression)) walk(expression, visit);
    return weakest(verdicts);
  }

  /** Sizes and offsets are constant unless the type holds a type parameter by value. */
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

/** These built-ins can be constant when their argument is not. */
function inspectsTypes(callee: Operand): boolean {
  if (callee.mode === "unknown") return true;
  return callee.mode === "built-in" && /^(?:len|cap|unsafe\.(?:Sizeof|Alignof|Offsetof))$/.test(callee.name);
}

function operandVerdict(node: SyntaxNode, operand: Operand, hasVariants: boolean): Proven {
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

/** The element type as the declaration of a slice variable spells it, for the advice. */
function elementName(slice: SyntaxNode, operands: Operands): string {
  const [operand] = operands.of(slice);
  const identifier = operand && "origin" in operand ? operand.origin?.identifier() : undefined;
  return (
    /^\S+\s*(?::?=\s*)?\[\]([\w.*]+)(?:\{|\s|$)/.exec(
      identifier?.file.source.slice(identifier.start, identifier.end + 80) ?? "",
    )?.[1] ?? "T"
  );
}

/** One part that is not constant settles the whole, whatever else is unknown. */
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
