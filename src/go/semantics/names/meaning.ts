// Classifies names as types, values and so on, for syntax/type-or-value.ts.
import { isExported, isPredeclaredType } from "../../syntax/predeclared.js";
import type { SyntaxNode } from "../../syntax/syntax-node.js";
import type { NameMeaning, MeaningOf } from "../../syntax/type-or-value.js";
import type { Entity, Names } from "./names.js";

/**
 * Returns a function that classifies names by looking them up in `names`. Do not inline it: V8 treats a function
 * literal assigned to a property as long-lived, and would keep each file's trees alive with it.
 */
export function meaningsFrom(names: Names): MeaningOf {
  return (name) => meaningOf(name, names);
}

/** Returns what `a` or `a.b` refers to. A field or a method counts as a value. */
function meaningOf(name: SyntaxNode, names: Names): NameMeaning {
  if (name.type !== "selector_expression") return commonMeaning(names.lookup(name.text, name));
  const qualifier = name.children[0]!;
  const member = name.children[1]!.text;
  const entities = names.lookup(qualifier.text, qualifier);
  const entity = entities[0]!;
  if (entity.kind === "package") return commonMeaning(names.member(entity.path, member, name.file));
  // An unknown qualifier may be a package, whose names are exported unless it is C.
  const couldBeImported = isExported(member) || qualifier.text === "C";
  return couldBeImported && entities.every(({ kind }) => kind === "unknown") ? "unknown" : "value";
}

/** Returns the meaning that all declarations of a name share, or "unknown" if they differ between builds. */
function commonMeaning(entities: readonly Entity[]): NameMeaning {
  const meanings = entities.map(meaningOfEntity);
  return meanings.every((meaning) => meaning === meanings[0]) ? meanings[0]! : "unknown";
}

function meaningOfEntity(entity: Entity): NameMeaning {
  if (entity.kind === "constant" || entity.kind === "variable") return "value";
  if (entity.kind !== "predeclared") return entity.kind;
  return isPredeclaredType(entity.name) || entity.name === "unsafe.Pointer" ? "type" : "predeclared";
}
