// Works out what an expression denotes (a constant, a value, a type, a built-in or a package) and its type.
// After `var t [3]int`, `t` is a variable of an array type, `t[:]` a value of a slice type, and `len` a built-in.
import path from "node:path";
import { cached } from "../../../base/cached.js";
import { calleeOf } from "../../syntax/callee.js";
import { oneLine } from "../../syntax/one-line.js";
import { BASIC_TYPES, CONSTANTS, INTERFACE_TYPES } from "../../syntax/predeclared.js";
import { unparen, type SyntaxNode } from "../../syntax/syntax-node.js";
import type { Declared, Entity, Names } from "../names/names.js";
import { typeParametersOf } from "../names/scope.js";
import { structOf } from "./structs.js";
import {
  allowed,
  BASIC,
  dereferenced,
  derive,
  elementOf,
  fieldOf,
  only,
  resultOf,
  unknownType,
  type Type,
  type Types,
} from "./types.js";

export type Operand =
  /** A value. Only a name or literal gets the mode `constant` here; constness.ts decides about `1 + 2` and the like. */
  | { readonly mode: "constant" | "variable" | "function" | "value"; readonly types: Types; readonly origin?: Declared }
  | { readonly mode: "type"; readonly types: Types; readonly generic?: SyntaxNode }
  | { readonly mode: "built-in"; readonly name: string }
  | { readonly mode: "package"; readonly path: string }
  | { readonly mode: "unknown"; readonly reason: string };

/** Thrown when declarations form a cycle, or a chain that is too long to follow. */
export class TooComplex extends Error {}

/** Calls `question` with a new evaluator of expression types. Returns undefined if the code is too complex for it. */
export function askOperands<T>(names: Names, question: (operands: Operands) => T): T | undefined {
  try {
    return question(new Operands(names));
  } catch (error) {
    if (error instanceof TooComplex) return undefined;
    throw error;
  }
}

/** The type arguments of one instantiation of generic code, and a cache of the types worked out under them. */
class Instantiation {
  readonly types = new Map<SyntaxNode, Types>();
  constructor(readonly typeArguments: ReadonlyMap<SyntaxNode, Types> = new Map()) {}
}

const MAX_DEPTH = 300;
const MAX_STEPS = 200_000;
export const COMPARISON = /^(?:[=!<>]=|[<>])$/;
const BASIC_RESULT = /^(?:len|cap|copy|real|imag|complex|unsafe\.(?:Sizeof|Alignof|Offsetof|String))$/;
const CONTAINERS = {
  array_type: "array",
  implicit_length_array_type: "array",
  slice_type: "slice",
  map_type: "map",
  channel_type: "channel",
} as const;

/** Resolves expressions to operands, with limits on depth and steps so that no input hangs or overflows the stack. */
export class Operands {
  private readonly plain = new Instantiation();
  private depth = 0;
  private steps = 0;

  constructor(private readonly names: Names) {}

  /** Returns what an expression denotes: one operand for each meaning that build tags can give it. */
  of(node: SyntaxNode, instance = this.plain): Operand[] {
    return this.limited(() => this.evaluate(unparen(node), instance));
  }

  /** Returns the types that an expression may have or, if the node is itself a type, the types that it may denote. */
  typesOf(node: SyntaxNode, instance = this.plain): Types {
    return cached(instance.types, node, () => {
      let known: readonly Type[] | undefined;
      const find = (): Type[] => {
        if (++this.steps > MAX_STEPS) throw new TooComplex();
        return [...new Set(this.of(node, instance).flatMap((operand) => typesOfOperand(operand)()))];
      };
      return () => (known ??= this.limited(find));
    });
  }

  private limited<T>(work: () => T): T {
    try {
      if (++this.depth > MAX_DEPTH) throw new TooComplex();
      return work();
    } finally {
      this.depth--;
    }
  }

  // Syntax cannot tell types from values, so each form of expression is handled with the form of type it resembles.
  private evaluate(node: SyntaxNode, instance: Instantiation): Operand[] {
    const [first, ...rest] = node.children as [SyntaxNode, ...SyntaxNode[]];
    const types = (child: SyntaxNode): Types => this.typesOf(child, instance);
    switch (node.type) {
      case "identifier":
      case "type_identifier":
      case "package_identifier":
      case "true":
      case "false":
      case "iota":
      case "nil":
        return this.names.lookup(node.text, node).map((entity) => this.named(entity, node, instance));
      case "int_literal":
      case "float_literal":
      case "imaginary_literal":
      case "rune_literal":
      case "raw_string_literal":
      case "interpreted_string_literal":
        return [{ mode: "constant", types: BASIC }];
      case "selector_expression":
      case "qualified_type":
        return this.of(first, instance).flatMap((base) => this.select(base, rest[0]!, instance));
      case "index_expression":
      case "type_instantiation_expression":
      case "generic_type": {
        const indexes = node.type === "generic_type" ? rest[0]!.children : rest;
        return this.of(first, instance).map((base) => this.index(base, indexes.map(types)));
      }
      case "call_expression":
      case "type_conversion_expression":
        return [value(this.result(node, 0, instance))];
      case "pointer_type":
        return this.of(first, instance).map(star);
      case "unary_expression": {
        const operator = node.field("operator")!.text;
        if (operator === "*") return this.of(first, instance).map(star);
        if (operator === "&") return [value(only({ kind: "pointer", element: types(first) }))];
        return [value(operator === "<-" ? elementOf(types(first)) : types(first))];
      }
      case "binary_expression": {
        const operator = node.field("operator")!.text;
        if (COMPARISON.test(operator)) return [value(BASIC)];
        // An untyped operand takes the type of the other, so the result may have the type of either.
        return (operator === "<<" || operator === ">>" ? [first] : node.children).map((side) => value(types(side)));
      }
      case "slice_expression":
        return [value(derive(types(first), sliceOf))];
      case "composite_literal":
      case "type_assertion_expression":
        return [value(types(node.field("type") ?? first))];
      case "func_literal":
        return [value(this.signature(node, instance))];
      case "type_elem":
        return this.of(first, instance);
      default:
        return [this.typeLiteral(node, instance)];
    }
  }

  private typeLiteral(node: SyntaxNode, instance: Instantiation): Operand {
    const type = (literal: Type): Operand => ({ mode: "type", types: only(literal) });
    if (node.type in CONTAINERS) {
      const kind = CONTAINERS[node.type as keyof typeof CONTAINERS];
      const element = this.typesOf(node.children.at(-1)!, instance);
      if (kind !== "map") return type({ kind, element, syntax: node });
      return type({ kind, element, key: this.typesOf(node.field("key")!, instance), syntax: node });
    }
    if (node.type === "interface_type")
      return type({ kind: "interface", terms: this.termsOf(node.children, instance) });
    if (node.type === "function_type") return { mode: "type", types: this.signature(node, instance) };
    if (node.type !== "struct_type") return { mode: "unknown", reason: `${excerpt(node)} is not understood` };
    return type(structOf(node, (written) => this.typesOf(written, instance)));
  }

  /** Returns the types that the elements of a type constraint allow. The list is empty if they allow any type. */
  private termsOf(elements: readonly SyntaxNode[], instance: Instantiation): Types {
    const ofTerm = (term: SyntaxNode): readonly Type[] =>
      this.typesOf(term.type === "negated_type" ? term.children[0]! : term, instance)().flatMap((type) =>
        type.kind === "interface" ? (type.terms?.() ?? []) : type,
      );
    const ofElement = (element: SyntaxNode): Type[] =>
      element.type === "method_elem" ? [] : element.children.flatMap(ofTerm);
    return () =>
      this.limited(() => {
        const unions = elements.map(ofElement).filter((union) => union.length > 0);
        return unions.length > 1 ? unknownType("its constraint is an intersection")() : (unions[0] ?? []);
      });
  }

  /** Returns the types that a type parameter's constraint allows. For `func (l List[T])`, it is `List`'s constraint. */
  private constraintOf(parameter: SyntaxNode, instance: Instantiation): Types {
    const parent = parameter.parent!;
    if (parent.type === "type_parameter_declaration") return this.termsOf([parent.field("type")!], instance);
    return () => {
      const own = parent.parent!.children;
      const [base, ...variants] = this.of(parent.parent!.parent!.field("type")!);
      const declared =
        base?.mode === "type" && base.generic && variants.length === 0 ? typeParametersOf(base.generic) : [];
      if (declared.length !== own.length) return [];
      const renamed = new Instantiation(new Map(declared.map((each, at) => [each, this.typesOf(own[at]!, instance)])));
      return this.constraintOf(declared[own.indexOf(parent)]!, renamed)();
    };
  }

  private signature(fn: SyntaxNode, instance: Instantiation): Types {
    return only({ kind: "function", results: resultTypesOf(fn).map((type) => this.typesOf(type, instance)) });
  }

  private named(entity: Entity, use: SyntaxNode, instance: Instantiation): Operand {
    if (entity.kind === "unknown") return { mode: "unknown", reason: entity.reason };
    if (entity.kind === "package") return { mode: "package", path: entity.path };
    if (entity.kind === "predeclared") return predeclared(entity.name);
    if (entity.kind === "constant") return { mode: "constant", types: BASIC, origin: entity };

    const scope = entity.local ? instance : this.plain;
    const unparsed = (): Types =>
      unknownType(`a declaration in ${path.basename(entity.file.path ?? "it")} does not parse`);
    if (entity.kind !== "type") {
      const types: Types = () => {
        const identifier = entity.identifier();
        return (identifier ? this.declaredTypes(identifier, use, scope) : unparsed())();
      };
      return { mode: entity.kind, types, origin: entity };
    }
    const identifier = entity.identifier();
    if (!identifier) return { mode: "type", types: unparsed() };
    const spec = identifier.parent!;
    if (spec.type === "type_spec" || spec.type === "type_alias") {
      return { mode: "type", types: this.typesOf(spec.field("type")!, scope), generic: spec };
    }
    const terms = this.constraintOf(identifier, instance);
    const parameter = only({ kind: "type parameter", name: identifier.text, terms });
    return { mode: "type", types: instance.typeArguments.get(identifier) ?? parameter };
  }

  /** Returns the possible types of the variable or function that `identifier` declares, as seen at `use`. */
  private declaredTypes(identifier: SyntaxNode, use: SyntaxNode, instance: Instantiation): Types {
    const parent = identifier.parent!;
    if (parent.type === "function_declaration") {
      const inferred = unknownType("a type argument is inferred");
      const typeArguments = new Map(typeParametersOf(parent).map((each) => [each, inferred]));
      return this.signature(parent, typeArguments.size > 0 ? new Instantiation(typeArguments) : instance);
    }
    const written = parent.field("type");
    if (written) {
      const types = this.typesOf(written, instance);
      return parent.type === "variadic_parameter_declaration" ? only({ kind: "slice", element: types }) : types;
    }
    const statement = parent.type === "var_spec" ? parent : parent.parent!;
    const index = parent.children.indexOf(identifier);
    const right = statement.field("right") ?? statement.field("value")!;
    if (statement.type === "type_switch_statement") {
      // In a clause of one type the variable has that type, and in any other the type of the switched value.
      const [listed, ...more] = use.ancestor(({ parent }) => parent === statement)?.fields("type") ?? [];
      return this.typesOf(listed && more.length === 0 && listed.text !== "nil" ? listed : right, instance);
    }
    if (statement.type === "range_clause" && index === 0) {
      return unknownType(`the type of ${identifier.text} could not be worked out`);
    }
    if (statement.type === "range_clause") return elementOf(this.typesOf(right, instance));
    const values = right.type === "expression_list" ? right.children : [right];
    if (values[index]) return this.typesOf(values[index], instance);
    // A single expression with several values is a call, or else its second value is the boolean "ok".
    const source = unparen(values[0]!);
    return isCall(source) ? this.result(source, index, instance) : BASIC;
  }

  private select(base: Operand, selector: SyntaxNode, instance: Instantiation): Operand[] {
    if (base.mode === "unknown") return [base];
    if (base.mode === "package") {
      const entities = this.names.member(base.path, selector.text, selector.file);
      return entities.map((entity) => this.named(entity, selector, instance));
    }
    // Methods are not tracked, and one could hide a promoted field that holds a function.
    const field = fieldOf(typesOfOperand(base), selector.text, selector.file.folder);
    return [value(derive(field, (type) => only(type.kind === "function" ? { kind: "function", results: [] } : type)))];
  }

  private index(base: Operand, indexes: readonly Types[]): Operand {
    if (base.mode === "unknown" || base.mode === "function") return base;
    if (base.mode !== "type") return value(elementOf(typesOfOperand(base)));
    if (!base.generic) return { mode: "type", types: unknownType("a type in it could not be worked out") };
    const missing = unknownType("a type argument is missing");
    const bound = typeParametersOf(base.generic).map((parameter, at) => [parameter, indexes[at] ?? missing] as const);
    return { mode: "type", types: this.typesOf(base.generic.field("type")!, new Instantiation(new Map(bound))) };
  }

  private result(call: SyntaxNode, index: number, instance: Instantiation): Types {
    const { callee, args } = partsOfCall(call);
    const argumentTypes: Types = () => args.flatMap((argument) => this.typesOf(argument, instance)());
    const resultFor = (operand: Operand): Types => {
      if (operand.mode === "type") return operand.types;
      if (operand.mode !== "built-in") return resultOf(typesOfOperand(operand), index);
      if (BASIC_RESULT.test(operand.name)) return BASIC;
      if (operand.name === "min" || operand.name === "max") return argumentTypes;
      if (operand.name === "new") return only({ kind: "pointer", element: argumentTypes });
      if (args[0] && (operand.name === "make" || operand.name === "append")) return this.typesOf(args[0], instance);
      return unknownType(`the type of ${excerpt(call)} could not be worked out`);
    };
    return () => this.of(callee, instance).flatMap((operand) => resultFor(operand)());
  }
}

export function isCall(node: SyntaxNode): boolean {
  return node.type === "call_expression" || node.type === "type_conversion_expression";
}

export function partsOfCall(call: SyntaxNode): { callee: SyntaxNode; args: readonly SyntaxNode[] } {
  return { callee: calleeOf(call), args: call.field("arguments")?.children ?? call.children.slice(1) };
}

/** Returns the type of each result of a function: `int` twice for `(a, b int)`. */
export function resultTypesOf(fn: SyntaxNode): SyntaxNode[] {
  const result = fn.field("result");
  if (result?.type !== "parameter_list") return result ? [result] : [];
  return result.children.flatMap((each) =>
    Array<SyntaxNode>(each.fields("name").length || 1).fill(each.field("type")!),
  );
}

export function typesOfOperand(operand: Operand): Types {
  if ("types" in operand) return operand.types;
  return unknownType(operand.mode === "unknown" ? operand.reason : `a ${operand.mode} is used as a value`);
}

export function excerpt(node: SyntaxNode): string {
  const text = oneLine(node.text.slice(0, 200));
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}

function predeclared(name: string): Operand {
  if (/^(?:float|complex)\d+$/.test(name)) return { mode: "type", types: only({ kind: "basic", isFloating: true }) };
  if (name === "byte" || name.startsWith("uint"))
    return { mode: "type", types: only({ kind: "basic", isUnsigned: true }) };
  if (name === "string" || name === "bool") return { mode: "type", types: only({ kind: "basic", isNonNumeric: true }) };
  if (BASIC_TYPES.has(name)) return { mode: "type", types: BASIC };
  if (INTERFACE_TYPES.has(name)) return { mode: "type", types: only({ kind: "interface" }) };
  if (name === "unsafe.Pointer") return { mode: "type", types: only({ kind: name }) };
  if (CONSTANTS.has(name)) return { mode: "constant", types: BASIC };
  return name === "nil" ? value(unknownType("nil has no type")) : { mode: "built-in", name };
}

function star(operand: Operand): Operand {
  if (operand.mode === "unknown") return operand;
  if (operand.mode === "type") return { mode: "type", types: only({ kind: "pointer", element: operand.types }) };
  const pointers = allowed(typesOfOperand(operand));
  return value(derive(pointers, (type) => (type.kind === "pointer" ? type.element : undefined)));
}

function sliceOf(type: Type): Types {
  if (type.kind === "type parameter")
    return derive(allowed(only(type)), (term) =>
      term.kind === "array" || term.kind === "pointer" ? sliceOf(term) : only(type),
    );
  if (type.kind !== "array" && type.kind !== "pointer") return only(type);
  return only({ kind: "slice", element: elementOf(dereferenced(only(type))) });
}

function value(types: Types): Operand {
  return { mode: "value", types };
}
