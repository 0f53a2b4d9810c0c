// As much of Go's type system as constness depends on. Only underlying types are kept; names make no difference to it.
import { isExported } from "../../syntax/predeclared.js";
import type { SyntaxNode } from "../../syntax/syntax-node.js";

export type Type =
  | {
      readonly kind: "basic" | "unsafe.Pointer";
      readonly isFloating?: true;
      readonly isUnsigned?: true;
      readonly isNoNumber?: true;
    }
  /** `terms` are the types that it is restricted to, if it is a constraint. */
  | { readonly kind: "interface"; readonly terms?: Types }
  | {
      readonly kind: "array" | "slice" | "pointer" | "map" | "channel";
      readonly element: Types;
      /** The key type, if this is a map. */
      readonly key?: Types;
      readonly spelling?: SyntaxNode;
    }
  | Struct
  | { readonly kind: "function"; readonly results: readonly Types[] }
  | { readonly kind: "type parameter"; readonly name: string; readonly terms: Types }
  | { readonly kind: "unknown"; readonly reason: string };

/** Every type that something has under some build tags. Lazy, since types refer to each other and to other files. */
export type Types = () => readonly Type[];

/** A question is about one field or few, so they are worked out when asked for. */
export interface Struct {
  readonly kind: "struct";
  readonly named: (name: string) => Field | undefined;
  readonly embedded: () => readonly Field[];
  /** The fields that could hold a type parameter. There are none outside generic code. */
  readonly generic: () => readonly Field[];
}

export interface Field {
  /** The folder of the declaring package, which tells unexported names apart. */
  readonly home: string | undefined;
  readonly types: Types;
}

export function only(type: Type): Types {
  const types = [type];
  return () => types;
}

export const BASIC: Types = only({ kind: "basic" });

export function isIntegerType(types: Types): boolean {
  return types().every((type) => type.kind === "basic" && !type.isFloating && !type.isNoNumber);
}

export function unknownType(reason: string): Types {
  return only({ kind: "unknown", reason });
}

/** Derives types from types. Where `step` has no answer, the result is unknown. */
export function derive(types: Types, step: (type: Type) => Types | undefined): Types {
  return () => {
    const derived = types().flatMap((type) =>
      type.kind === "unknown" ? [type] : (step(type) ?? unknownType("a type in it could not be worked out"))(),
    );
    return [...new Set(derived)];
  };
}

/** An operation on a value of a type parameter works on each type that its constraint allows. */
export function allowed(types: Types): Types {
  return derive(types, (type) => {
    if (type.kind !== "type parameter") return only(type);
    return type.terms().length > 0 ? type.terms : undefined;
  });
}

/** Selectors, indexes, `len` and `range` all look through one pointer. */
export function dereferenced(types: Types): Types {
  return derive(types, (type) => (type.kind === "pointer" ? type.element : only(type)));
}

export function elementOf(types: Types): Types {
  return derive(dereferenced(allowed(types)), (type) =>
    type.kind === "basic" ? BASIC : "element" in type ? type.element : undefined,
  );
}

export function resultOf(types: Types, index: number): Types {
  return derive(allowed(types), (type) => (type.kind === "function" ? type.results[index] : undefined));
}

/** The type of the field `name` as the package in `home` sees it: the shallowest one, through embedded structs. */
export function fieldOf(types: Types, name: string, home: string | undefined): Types {
  const isVisible = (field: Field): boolean => isExported(name) || field.home === home;
  return derive(dereferenced(types), (type) => {
    const seen = new Set<Type>();
    for (let level = [type]; level.length > 0;) {
      const structs = level.filter((each) => each.kind === "struct");
      const field = structs.flatMap((each) => each.named(name) ?? []).find(isVisible);
      if (field) return field.types;
      if (level.some((each) => each.kind === "unknown")) return undefined;
      const embedded = structs.flatMap((each) => each.embedded()).map((each) => dereferenced(each.types)());
      // With variants, the field could be at one depth in one build and at another in the next.
      if (embedded.some((variants) => variants.length > 1)) return undefined;
      level = [...new Set(embedded.flat())].filter((each) => !seen.has(each));
      for (const each of level) seen.add(each);
    }
    return undefined;
  });
}

/** The parts of a type that keep its size from being known: type parameters held by value, and unknown types. */
export function unsizedParts(types: Types): Type[] {
  const parts = new Set(types());
  for (const part of parts) {
    const inner =
      part.kind === "struct" ? part.generic().map((field) => field.types) : part.kind === "array" ? [part.element] : [];
    for (const type of inner.flatMap((each) => each())) parts.add(type);
  }
  return [...parts].filter((part) => part.kind === "type parameter" || part.kind === "unknown");
}
