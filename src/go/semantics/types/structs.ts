// Builds the type of a struct from its syntax. Fields are indexed once, so looking up each in turn takes linear time.
import type { SyntaxNode } from "../../syntax/syntax-node.js";
import { inGenericCode } from "../names/scope.js";
import { only, type Field, type Struct, type Types } from "./types.js";

interface FieldIndex {
  readonly byName: Map<string, SyntaxNode>;
  readonly embedded: SyntaxNode[];
}

export function structOf(struct: SyntaxNode, typesOf: (type: SyntaxNode) => Types): Struct {
  const list = struct.children[0]!;
  const { byName, embedded } = struct.file.memoize(indexOf, list);
  const fieldFrom = (declaration: SyntaxNode): Field => {
    const types = typesOf(declaration.field("type")!);
    const isPointer = declaration.text.startsWith("*");
    return { folder: struct.file.folder, types: isPointer ? only({ kind: "pointer", element: types }) : types };
  };
  return {
    kind: "struct",
    named: (name) => (byName.has(name) ? fieldFrom(byName.get(name)!) : undefined),
    embedded: () => embedded.map(fieldFrom),
    generic: () => (inGenericCode(struct) ? list.children.map(fieldFrom) : []),
  };
}

function indexOf(list: SyntaxNode): FieldIndex {
  const index: FieldIndex = { byName: new Map(), embedded: [] };
  for (const declaration of list.children) {
    const names = declaration.fields("name");
    for (const { text } of names) index.byName.set(text, declaration);
    if (names.length > 0) continue;
    index.byName.set(embeddedName(declaration.field("type")!), declaration);
    index.embedded.push(declaration);
  }
  return index;
}

export function embeddedName(type: SyntaxNode): string {
  return embeddedIdentifier(type).text;
}

/** Returns the identifier that names an embedded field: the `T` of `pkg.T[int]`. */
export function embeddedIdentifier(type: SyntaxNode): SyntaxNode {
  const name = type.type === "generic_type" ? type.field("type")! : type;
  return name.field("name") ?? name;
}
