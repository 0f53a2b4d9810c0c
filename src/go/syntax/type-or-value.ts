// Some code is a type or a value depending on what its names refer to. The parser reads it all as values, in
// go/parser's shapes, and this file then decides which it is:
//
//	new(a.B)        the argument is a qualified_type if a is a package and B its type
//	f[T](x)         a call with type_arguments; a conversion if f is a type; a call of an element if T is a value
//	(*G[T])(x)      a conversion if G is a type
//	f[K, V]         a type_instantiation_expression, whose generic the grammar calls a type whatever it is
import { TYPE_NODES } from "./node-types.js";
import {
  asType,
  couldBeType,
  couldBeTypeName,
  hasBrackets,
  isNameNode,
  typeArgumentsOf,
  withoutStars,
} from "./parser/as-type.js";
import { reshape } from "./parser/comments.js";
import { isExported, isPredeclaredType } from "./predeclared.js";
import { unparen, type SyntaxNode } from "./syntax-node.js";

export type NameMeaning = "type" | "function" | "package" | "predeclared" | "value" | "unknown";

/** A function that returns what a name `a`, or a selector `a.b`, refers to. */
export type MeaningOf = (name: SyntaxNode) => NameMeaning;

/** Reports whether a call or index needs name lookup to parse, as `a` in `new(a)` or `f[a](x)` may be a type. */
export function isUndecided(node: SyntaxNode): boolean {
  if (node.type === "type_instantiation_expression") return true;
  if (node.type === "index_expression") return isAlwaysType(node.parts[1]!);
  const callee = node.parts[0]!;
  return isAllocator(callee) || hasBrackets(withoutStars(callee));
}

/**
 * Decides which parts of `f(x)` or `a[b]` are types, which syntax alone cannot tell, and changes those nodes in place.
 * Call it on outer nodes first, since that may decide inner ones.
 */
export function decide(node: SyntaxNode, meaningOf: MeaningOf): void {
  if (node.type === "call_expression") decideCall(node, meaningOf);
  else if (hasBrackets(node) && node.parent!.partAt(node.start) === node) decideInstantiation(node, meaningOf);
}

function decideCall(call: SyntaxNode, meaningOf: MeaningOf): void {
  const callee = call.children[0]!;
  const list = call.children[1]!;
  const first = list.children[0];
  if (isAllocator(callee)) {
    if (first && isAllocated(first, callee, meaningOf)) asType(first);
    return;
  }
  const indexed = withoutStars(callee);
  if (!holdsTypes(indexed, meaningOf)) return;
  const hasOneOperand = list.children.length === 1 && first!.type !== "variadic_argument";
  if (hasOneOperand && isGenericType(callee, meaningOf)) {
    reshape(call, "type_conversion_expression", [asType(callee).in("type"), first!.in("operand")], list);
  } else if (indexed === callee) {
    const generic = callee.children[0]!.in("function");
    reshape(call, "call_expression", [generic, typeArgumentsOf(callee), list], callee);
  }
}

function decideInstantiation(indexed: SyntaxNode, meaningOf: MeaningOf): void {
  if (!indexed.children.slice(1).every(couldBeType)) return;
  const generic = indexed.children[0]!;
  const isMethod = generic.type === "selector_expression" && meaningOf(generic) === "value";
  if (couldBeTypeName(generic) && !isMethod) asType(generic);
  const types = indexed.children.slice(1).map((argument) => asType(argument).in(undefined));
  reshape(indexed, "type_instantiation_expression", [generic.in("type"), ...types]);
}

function isAllocator(callee: SyntaxNode): boolean {
  return callee.type === "identifier" && (callee.text === "new" || callee.text === "make");
}

/** Reports whether the `x` of `new(x)` or `make(x)` is a type. A name that cannot be resolved is taken for one. */
function isAllocated(argument: SyntaxNode, allocator: SyntaxNode, meaningOf: MeaningOf): boolean {
  if (!couldBeType(argument)) return false;
  const known = isType(argument, meaningOf);
  if (known !== undefined) return known;
  const inner = withoutStars(argument);
  if (hasBrackets(inner) && !holdsTypes(inner, meaningOf)) return false;
  const meaning = meaningOf(allocator);
  return meaning === "predeclared" || meaning === "unknown";
}

/** Reports whether the brackets of `a[b]` hold type arguments rather than an index. */
function holdsTypes(indexed: SyntaxNode, meaningOf: MeaningOf): boolean {
  const inside = indexed.children.slice(1);
  if (!inside.every(couldBeType)) return false;
  if (inside.length > 1) return true;
  const known = isType(inside[0]!, meaningOf);
  if (known !== undefined) return known;
  const generic = indexed.children[0]!;
  const meaning = couldBeTypeName(generic) ? meaningOf(generic) : "value";
  if (meaning === "type" || meaning === "function") return true;
  if (meaning === "value") return false;
  return looksLikeType(inside[0]!, meaningOf);
}

/** Reports whether a callee with type arguments is a type. `(*G[T])` is, since no generic function is a pointer. */
function isGenericType(callee: SyntaxNode, meaningOf: MeaningOf): boolean {
  if (!couldBeType(callee)) return false;
  const indexed = withoutStars(callee);
  return indexed !== unparen(callee) || meaningOf(indexed.children[0]!) === "type";
}

/** Reports whether code that may be a type or a value, like `*a` or `a[b]`, is a type. Undefined if `a` is unknown. */
function isType(node: SyntaxNode, meaningOf: MeaningOf): boolean | undefined {
  if (isAlwaysType(node)) return true;
  const inner = withoutStars(node);
  const name = hasBrackets(inner) ? inner.children[0]! : inner;
  const meaning = meaningOf(name);
  return meaning === "unknown" ? undefined : meaning === "type";
}

/** Reports whether code used as an index is a type whatever its names refer to, as `[]T` and `G[K, V]` are. */
function isAlwaysType(node: SyntaxNode): boolean {
  const inner = withoutStars(node);
  if (TYPE_NODES.has(inner.type) || inner.type === "type_instantiation_expression") return true;
  return inner.type === "index_expression" && isAlwaysType(inner.children[1]!);
}

/** Guesses whether an index whose name cannot be resolved is a type: yes if it is exported or a predeclared type. */
function looksLikeType(node: SyntaxNode, meaningOf: MeaningOf): boolean {
  const inner = withoutStars(node);
  if (hasBrackets(inner)) return holdsTypes(inner, meaningOf);
  const { text } = isNameNode(inner) ? inner : inner.children[1]!;
  return isExported(text) || isPredeclaredType(text);
}
