import type { SyntaxNode } from "../syntax/syntax-node.js";
import type { Declared } from "./names.js";

/** The type and the value that a constant is declared with, as far as it has them. */
export function definitionOf(constant: Declared): { type?: SyntaxNode; value?: SyntaxNode } {
  const name = constant.identifier();
  if (!name) return {};
  const own = name.parent!;
  const spec = own.file.own(repeatedSpecs, own.parent!).get(own);
  return { type: spec?.field("type"), value: spec?.field("value")!.children[own.children.indexOf(name)] };
}

/** A spec with no values repeats the last one that has them. */
function repeatedSpecs(declaration: SyntaxNode): Map<SyntaxNode, SyntaxNode | undefined> {
  const repeated = new Map<SyntaxNode, SyntaxNode | undefined>();
  let last: SyntaxNode | undefined;
  for (const spec of declaration.children) {
    if (spec.field("value")) last = spec;
    repeated.set(spec, last);
  }
  return repeated;
}
