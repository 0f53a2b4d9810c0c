import type { SyntaxNode } from "../../syntax/syntax-node.js";
import type { Declared } from "../names/names.js";

interface Definition {
  readonly type?: SyntaxNode | undefined;
  readonly value?: SyntaxNode | undefined;
  readonly iota?: number;
}

/** Returns a constant's declared type, value and `iota`, following a `const` group's implicit repetition. */
export function definitionOf(constant: Declared): Definition {
  const name = constant.identifier();
  if (!name) return {};
  const own = name.parent!;
  const { spec, iota } = own.file.memoize(repeatedSpecs, own.parent!).get(own)!;
  return { type: spec?.field("type"), value: spec?.field("value")!.children[own.children.indexOf(name)], iota };
}

/** Maps each spec of a `const` declaration to its `iota` and to the spec that supplies its type and values. */
function repeatedSpecs(declaration: SyntaxNode): Map<SyntaxNode, { spec: SyntaxNode | undefined; iota: number }> {
  const repeated = new Map<SyntaxNode, { spec: SyntaxNode | undefined; iota: number }>();
  let last: SyntaxNode | undefined;
  for (const [iota, spec] of declaration.children.entries()) {
    if (spec.field("value")) last = spec;
    repeated.set(spec, { spec: last, iota });
  }
  return repeated;
}
