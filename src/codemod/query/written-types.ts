// Finds an expression's type without the type checker, as the node that some declaration writes for it. Given `var m
// map[string]*T`, the type of `m["a"]` is the node `*T`. A type keeps its name, and so its methods and its package. An
// answer is undefined where the declarations on disk do not determine it.
import { cached } from "../../base/cached.js";
import { addTo } from "../../base/lists.js";
import { words } from "../../base/text/text.js";
import { bracesAround } from "../../go/semantics/types/literal-keys.js";
import { partsOfCall, resultTypesOf } from "../../go/semantics/types/operands.js";
import { typeParametersOf } from "../../go/semantics/names/scope.js";
import { embeddedName } from "../../go/semantics/types/structs.js";
import { TYPE_NODES } from "../../go/syntax/node-types.js";
import type { Declaration } from "../../go/syntax/outline.js";
import { Scanner } from "../../go/syntax/scanner.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import { unparen, type SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { Session } from "../session.js";
import { NAME_TYPE } from "./name-index.js";

export interface WrittenType {
  /** The syntax that gives the type: a type expression, or the declaration of a function or variadic parameter. */
  readonly node: SyntaxNode;
  /** The type arguments for the type parameters in `node`, keyed by the identifiers that declare those. */
  readonly args?: ReadonlyMap<SyntaxNode, WrittenType | undefined> | undefined;
}

export type Selection =
  /** The field or method was found, and `declaration` declares it. */
  | { readonly kind: "found"; readonly declaration: SyntaxNode; readonly type: WrittenType }
  /** No such field or method was found, but the `unseen` types, whose declarations are unavailable, may have it. */
  | { readonly kind: "missing"; readonly unseen: readonly WrittenType[] };

/** The most steps spent on finding one expression's type, so that a cycle of declarations cannot loop forever. */
const MAX_STEPS = 500;
const WRAPPERS = words("parenthesized_type parenthesized_expression type_elem type_constraint negated_type");
const INSTANCES = words("generic_type index_expression type_instantiation_expression");
const FUNCTIONS = words("function_type func_literal function_declaration method_declaration method_elem");

/** Infers types from declarations. Use a new instance for each expression: each has a work limit, to stop cycles. */
export class WrittenTypes {
  private steps = 0;

  constructor(private readonly session: Session) {}

  /** Returns an expression's type; a type is returned as it is. May give `T` for `*T`, which has the same members. */
  ofExpression(expression: SyntaxNode, resultIndex = 0): WrittenType | undefined {
    const node = unparen(expression);
    if (++this.steps > MAX_STEPS) return undefined;
    if (this.isType(node) || node.type === "func_literal") return { node };
    const declared = this.declarationOf(node);
    if (declared) return this.ofDeclared(declared, node);
    const [first] = node.children as [SyntaxNode];
    switch (node.type) {
      case "composite_literal":
      case "type_assertion_expression":
      case "type_conversion_expression":
        return { node: node.field("type") ?? first };
      case "selector_expression": {
        const base = this.ofExpression(first);
        const selection = base && this.select(base, node.children[1]!.text);
        return selection?.kind === "found" ? selection.type : undefined;
      }
      case "call_expression":
        return this.ofCall(node, resultIndex);
      case "index_expression":
        return this.partOf(this.ofExpression(first), "value");
      case "unary_expression":
        return node.text.startsWith("<-") ? this.partOf(this.ofExpression(first), "value") : this.ofExpression(first);
      case "slice_expression":
        return this.ofExpression(first);
      default:
        return undefined;
    }
  }

  /** Returns a composite literal's type, given its braces. For the inner `{…}` of `[]*T{{…}}` that is `*T`. */
  ofBraces(braces: SyntaxNode): WrittenType | undefined {
    const parent = braces.parent!;
    if (parent.type === "composite_literal") return { node: parent.field("type")! };
    if (++this.steps > MAX_STEPS) return undefined;
    return this.partOf(this.ofBraces(bracesAround(parent)), parent.role === "key" ? "key" : "value");
  }

  pointee(type: WrittenType): WrittenType | undefined {
    const { node, args } = this.underlying(type);
    const isPointer = node.type === "pointer_type" || node.type === "unary_expression";
    return isPointer ? this.substituted({ node: node.children[0]!, args }) : undefined;
  }

  /** Returns a type's underlying type, or the last name on the way whose declaration is unavailable. */
  underlying(type: WrittenType): WrittenType {
    return this.definitionsOf(type).at(-1)!;
  }

  /** Finds a type's field or method by name, searching embedded types from the shallowest down. */
  select(type: WrittenType, name: string): Selection {
    const unseen: WrittenType[] = [];
    const queue = [type];
    const seen = new Set<SyntaxNode>();
    for (const each of queue) {
      const definitions = this.definitionsOf(this.pointee(each) ?? each);
      const method = this.methodOf(definitions, name);
      if (method) return method;
      const { node, args } = definitions.at(-1)!;
      if (seen.has(node)) continue;
      seen.add(node);
      if (typeNameIn(node)) unseen.push({ node, args });
      for (const declaration of elementsOf(node)) {
        const type = { node: declaration.field("type") ?? declaration, args };
        if (namesOfMember(declaration).includes(name)) return { kind: "found", declaration, type };
        if (!declaration.field("name")) queue.push(type);
      }
    }
    return { kind: "missing", unseen };
  }

  /** Returns the import path of the package in a qualified name, or undefined for any other node. */
  packageOf(name: SyntaxNode): string | undefined {
    const [qualifier] = name.type === "qualified_type" || name.type === "selector_expression" ? name.children : [];
    const [entity] =
      qualifier && NAME_TYPE.test(qualifier.type) ? this.session.names.lookup(qualifier.text, qualifier) : [];
    return entity?.kind === "package" ? entity.path : undefined;
  }

  /** Returns the identifier that declares a name, qualified or not. Undefined if unknown or if builds differ. */
  declarationOf(name: SyntaxNode): SyntaxNode | undefined {
    const { names } = this.session;
    const path = this.packageOf(name);
    if (path === undefined && !NAME_TYPE.test(name.type)) return undefined;
    const [entity, ...variants] =
      path === undefined ? names.lookup(name.text, name) : names.member(path, name.children[1]!.text, name.file);
    return entity && "identifier" in entity && variants.length === 0 ? entity.identifier() : undefined;
  }

  private isType(expression: SyntaxNode): boolean {
    const node = unparen(expression);
    if (TYPE_NODES.has(node.type) && node.type !== "generic_type") return true;
    if (INSTANCES.has(node.type) || (node.type === "unary_expression" && node.text.startsWith("*")))
      return ++this.steps <= MAX_STEPS && this.isType(node.children[0]!);
    return this.declarationOf(node)?.type === "type_identifier";
  }

  private ofDeclared(name: SyntaxNode, use: SyntaxNode): WrittenType | undefined {
    const parent = name.parent!;
    if (parent.type === "function_declaration") return { node: parent, args: bound(typeParametersOf(parent), []) };
    if (parent.type === "variadic_parameter_declaration") return { node: parent };
    const written = parent.field("type");
    if (written) return { node: written };
    const statement = parent.type.endsWith("_spec") ? parent : parent.parent!;
    const right = statement.field("right") ?? statement.field("value");
    const index = parent.children.indexOf(name);
    if (!right) return undefined;
    if (statement.type === "type_switch_statement") {
      const listed = use.ancestor((clause) => clause.parent === statement)?.fields("type") ?? [];
      return listed.length === 1 ? { node: listed[0]! } : this.ofExpression(right);
    }
    if (statement.type === "range_clause") return this.partOf(this.ofExpression(right), index === 0 ? "key" : "value");
    const values = right.type === "expression_list" ? right.children : [right];
    return values[index] ? this.ofExpression(values[index]) : this.ofExpression(values[0]!, index);
  }

  private ofCall(call: SyntaxNode, index: number): WrittenType | undefined {
    const { callee, args } = partsOfCall(call);
    if (this.isType(callee)) return { node: callee };
    const isBuiltIn = /^(?:new|make|append)$/.test(callee.text) && !this.declarationOf(callee);
    if (isBuiltIn) return args[0] && this.ofExpression(args[0]);
    const type = this.ofExpression(callee);
    const signature = type && this.underlying(type);
    const results = signature && FUNCTIONS.has(signature.node.type) ? resultTypesOf(signature.node) : [];
    return results[index] && this.substituted({ node: results[index], args: signature!.args });
  }

  /** Returns a container's key or element type. A channel's "key" is its element type, as in a `range` clause. */
  private partOf(container: WrittenType | undefined, part: "key" | "value"): WrittenType | undefined {
    if (!container) return undefined;
    const { node, args } = this.underlying(this.pointee(container) ?? container);
    if (!isContainer(node)) return undefined;
    const element = part === "value" || node.type === "channel_type" ? node.children.at(-1) : node.field("key");
    return element && this.substituted({ node: element, args });
  }

  private substituted(type: WrittenType): WrittenType | undefined {
    const node = unwrappedType(type.node);
    const parameter = type.args?.size ? this.declarationOf(node) : undefined;
    return parameter && type.args!.has(parameter) ? type.args!.get(parameter) : { node, args: type.args };
  }

  /** Returns a type, the type that it is declared as, and so on. A type parameter leads to its constraint. */
  private definitionsOf(type: WrittenType): WrittenType[] {
    const definitions: WrittenType[] = [];
    for (let next: WrittenType | undefined = type; next;) {
      const current: WrittenType = { node: unwrappedType(next.node), args: next.args };
      definitions.push(current);
      next = ++this.steps > MAX_STEPS ? undefined : this.definitionOf(current);
    }
    return definitions;
  }

  private definitionOf(type: WrittenType): WrittenType | undefined {
    const name = typeNameIn(type.node);
    const declared = name && this.declarationOf(name);
    if (declared && type.args?.has(declared)) return type.args.get(declared);
    const node = declared?.parent!.field("type");
    return node && { node, args: bound(typeParametersOf(declared!.parent!), this.argumentsOf(type)) };
  }

  private argumentsOf({ node, args }: WrittenType): (WrittenType | undefined)[] {
    return typeArgumentsIn(node).map((each) => this.substituted({ node: each, args }));
  }

  /** Finds a method of `definitions[0]`, looking through aliases only: `type A B` inherits no methods from B. */
  private methodOf(definitions: readonly WrittenType[], name: string): Selection | undefined {
    for (const type of definitions) {
      const typeName = typeNameIn(type.node);
      const declared = typeName && this.declarationOf(typeName);
      if (declared?.parent!.type !== "type_spec") continue;
      const declaration = methodsNamed(name, declared, this.session).get(declared.text);
      if (!declaration) return undefined;
      const args = bound(typeArgumentsIn(receiverOf(declaration)), this.argumentsOf(type));
      return { kind: "found", declaration, type: { node: declaration, args } };
    }
    return undefined;
  }
}

const methodsBySession = new WeakMap<Session, Map<string, Map<string, SyntaxNode>>>();

/** Returns the methods with a given name in a node's package, keyed by the name of the receiver's type. */
function methodsNamed(name: string, { file }: SyntaxNode, session: Session): Map<string, SyntaxNode> {
  const known = cached(methodsBySession, session, () => new Map<string, Map<string, SyntaxNode>>());
  return cached(known, `${name} ${file.path}`, () => {
    const methods = new Map<string, SyntaxNode>();
    for (const each of [file, ...session.siblingsOf(file, name)]) {
      const declarations = each.memoize(methodsIn, each).get(name) ?? [];
      for (const node of declarations.map((declaration) => each.nodeOf(declaration)))
        if (node.type === "method_declaration") methods.set(typeNameIn(receiverOf(node))?.text ?? "", node);
    }
    return methods;
  });
}

/** Returns a file's method declarations by their names, which are read from the tokens so that no body is parsed. */
function methodsIn({ source, declarations }: SourceFile): Map<string, Declaration[]> {
  const methods = new Map<string, Declaration[]>();
  for (const declaration of declarations.filter(({ keyword }) => keyword === "func")) {
    const scanner = new Scanner(source, declaration.start + "func".length);
    scanner.nextCode();
    const hasReceiver = scanner.atOpener() && scanner.skipBrackets() !== undefined;
    if (hasReceiver && scanner.nextCode() === "name") addTo(methods, scanner.text, declaration);
  }
  return methods;
}

function isContainer({ type }: SyntaxNode): boolean {
  return /^(?:(?:map|slice|array|implicit_length_array|channel)_type|variadic_parameter_declaration)$/.test(type);
}

/** Returns a named type's name without type arguments, as `p.List` for `p.List[T]`. Otherwise undefined. */
export function typeNameIn(type: SyntaxNode): SyntaxNode | undefined {
  const name = INSTANCES.has(type.type) ? type.children[0]! : type;
  return NAME_TYPE.test(name.type) || /^(?:qualified_type|selector_expression)$/.test(name.type) ? name : undefined;
}

/** Returns the names that a struct or interface element declares. An embedded field has the name of its type. */
export function namesOfMember(declaration: SyntaxNode): string[] {
  const names = declaration.fields("name");
  if (names.length > 0 || declaration.type !== "field_declaration") return names.map(({ text }) => text);
  return [embeddedName(declaration.field("type")!)];
}

function elementsOf(type: SyntaxNode): readonly SyntaxNode[] {
  if (type.type === "struct_type") return type.children[0]!.children;
  return type.type === "interface_type" ? type.children : [];
}

export function receiverOf(method: SyntaxNode): SyntaxNode {
  const type = unwrappedType(method.field("receiver")!.children[0]?.field("type") ?? method);
  return type.type === "pointer_type" ? unwrappedType(type.children[0]!) : type;
}

function typeArgumentsIn(type: SyntaxNode): SyntaxNode[] {
  if (!INSTANCES.has(type.type)) return [];
  return (type.type === "generic_type" ? type.children[1]!.children : type.children.slice(1)).map(unwrappedType);
}

function unwrappedType(node: SyntaxNode): SyntaxNode {
  while (WRAPPERS.has(node.type) && node.children.length === 1) node = node.children[0]!;
  return node;
}

function bound(parameters: readonly SyntaxNode[], args: readonly (WrittenType | undefined)[]): WrittenType["args"] {
  return new Map(parameters.map((parameter, index) => [parameter, args[index]]));
}
