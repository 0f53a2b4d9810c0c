import type { SyntaxNode } from "../../syntax/syntax-node.js";
import type { Declared } from "../names/names.js";

export interface Definition {
  readonly type?: SyntaxNode | undefined;
  readonly value?: SyntaxNode | undefined;
  readonly iota?: number;
}

/** The type and the value that a constant is declared with, as far as it has them. */
export function definitionOf(constant: Declared): Definition {
  const name = constant.identifier();
  if (!name) return {};
  const own = name.parent!;
  const { spec, iota } = own.file.own(repeatedSpecs, own.parent!).get(own)!;
  return { type: spec?.field("type"), value: spec?.field("value")!.children[own.children.indexOf(name)], iota };
}

/** A spec with no values repeats the last one that has them. */
function repeatedSpecs(declaration: SyntaxNode): Map<SyntaxNode, { spec: SyntaxNode | undefined; iota: number }> {
  const repeated = new Map<SyntaxNode, { spec: SyntaxNode | undefined; iota: number }>();
  let last: SyntaxNode | undefined;
  for (const [iota, spec] of declaration.children.entries()) {
    if (spec.field("value")) last = spec;
    repeated.set(spec, { spec: last, iota });
  }
  return repeated;
}
