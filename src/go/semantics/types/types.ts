// Models as much of Go's type system as constness needs. Only underlying types are kept, since names do not matter.
import { isExported } from "../../syntax/predeclared.js";
import type { SyntaxNode } from "../../syntax/syntax-node.js";

export type Type =
  | {
      readonly kind: "basic" | "unsafe.Pointer";
      readonly isFloating?: true;
      readonly isUnsigned?: true;
      readonly isNonNumeric?: true;
    }
  /** An interface. If it is a type constraint, `terms` are the types that it allows. */
  | { readonly kind: "interface"; readonly terms?: Types }
  | {
      readonly kind: "array" | "slice" | "pointer" | "map" | "channel";
      readonly element: Types;
      readonly key?: Types;
      readonly syntax?: SyntaxNode;
    }
  | Struct
  | { readonly kind: "function"; readonly results: readonly Types[] }
  | { readonly kind: "type parameter"; readonly name: string; readonly terms: Types }
  | { readonly kind: "unknown"; readonly reason: string };

/** A function that returns every type that something has in some build. Lazy, since types refer to each other. */
export type Types = () => readonly Type[];

/** A struct type. Its fields are resolved on demand, since most callers need only one. */
export interface Struct {
  readonly kind: "struct";
  readonly named: (name: string) => Field | undefined;
  readonly embedded: () => readonly Field[];
  /** Returns the fields that may mention a type parameter: all if the struct is declared in generic code, else none. */
  readonly generic: () => readonly Field[];
}

export interface Field {
  /** The folder of the package that declares the field. An unexported field is visible only from there. */
  readonly folder: string | undefined;
  readonly types: Types;
}

export function only(type: Type): Types {
  const types = [type];
  return () => types;
}

export const BASIC: Types = only({ kind: "basic" });

export function isIntegerType(types: Types): boolean {
  return types().every((type) => type.kind === "basic" && !type.isFloating && !type.isNonNumeric);
}

export function unknownType(reason: string): Types {
  return only({ kind: "unknown", reason });
}

/** Maps each type through `step`. An unknown type, or one for which `step` returns undefined, gives an unknown type. */
export function derive(types: Types, step: (type: Type) => Types | undefined): Types {
  return () => {
    const derived = types().flatMap((type) =>
      type.kind === "unknown" ? [type] : (step(type) ?? unknownType("a type in it could not be worked out"))(),
    );
    return [...new Set(derived)];
  };
}

/** Replaces each type parameter with the types that its constraint allows, and keeps other types as they are. */
export function allowed(types: Types): Types {
  return derive(types, (type) => {
    if (type.kind !== "type parameter") return only(type);
    return type.terms().length > 0 ? type.terms : undefined;
  });
}

/** Replaces each pointer type with the type that it points to, as selectors, indexes, `len` and `range` do. */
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

/** Returns the type of the shallowest field `name`, promoted or not, that the package in `folder` can see. */
export function fieldOf(types: Types, name: string, folder: string | undefined): Types {
  const isVisible = (field: Field): boolean => isExported(name) || field.folder === folder;
  return derive(dereferenced(types), (type) => {
    const seen = new Set<Type>();
    for (let level = [type]; level.length > 0;) {
      const structs = level.filter((each) => each.kind === "struct");
      const field = structs.flatMap((each) => each.named(name) ?? []).find(isVisible);
      if (field) return field.types;
      if (level.some((each) => each.kind === "unknown")) return undefined;
      const embedded = structs.flatMap((each) => each.embedded()).map((each) => dereferenced(each.types)());
      // If an embedded type varies by build, the field's depth could vary too.
      if (embedded.some((variants) => variants.length > 1)) return undefined;
      level = [...new Set(embedded.flat())].filter((each) => !seen.has(each));
      for (const each of level) seen.add(each);
    }
    return undefined;
  });
}

/** Returns the type parameters and unknown types that a type holds by value, which make its size unknown. */
export function unsizedParts(types: Types): Type[] {
  const parts = new Set(types());
  for (const part of parts) {
    if (part.kind === "array") for (const type of part.element()) parts.add(type);
    if (part.kind === "struct") for (const type of part.generic().flatMap(({ types }) => types())) parts.add(type);
  }
  return [...parts].filter((part) => part.kind === "type parameter" || part.kind === "unknown");
}
