import type { Collection, Node } from "stringer-migrate";
import { declarationOf, wholeWord } from "./sites.js";

const referred = new WeakMap<Node, boolean>();

/** Code never runs in `func _()`, or in a function whose name starts with `_` and that nothing refers to. */
export function whenRun(at: Node, root: Collection): "never" | "at start-up" | "when called" {
  const declaration = declarationOf(at);
  if (declaration.is("function_declaration", "method_declaration")) {
    const { text: name } = declaration.field("name");
    if (name === "_") return "never";
    if (!referred.has(declaration))
      referred.set(declaration, !name.startsWith("_") || isReferredTo(name, declaration, root));
    return referred.get(declaration) ? "when called" : "never";
  }
  for (let node = at; node !== declaration; node = node.parent!) if (node.type === "func_literal") return "when called";
  return "at start-up";
}

/** Any use of the name in the package's code counts, and so does a directive that hands the function out. */
function isReferredTo(name: string, declaration: Node, root: Collection): boolean {
  const directive = new RegExp(`^//(?:export|go:linkname|go:wasmexport)\\b.*${wholeWord(name).source}`, "m");
  return [root, ...root.siblings(name)].some(
    (file) =>
      directive.test(file.nodes()[0]!.text) ||
      file
        .declarations(wholeWord(name))
        .nodes()
        .some((each) => each !== declaration),
  );
}
