import type { Collection, Node } from "stringer-migrate";
import { addTo } from "../../src/base/lists.js";
import { declarationOf, someWithin } from "./sites.js";

/** Maps each name that starts with `_` to the declarations that mention it. An `//export` line has no declaration. */
type UnderscoreNameUses = ReadonlyMap<string, readonly { readonly fileName: string; readonly declaration?: Node }[]>;

const UNDERSCORED = /(?<![\w\u0080-\uffff])_[\w\u0080-\uffff]+/g;
const EXPORT_DIRECTIVE = /^\/\/(?:export|go:linkname|go:wasmexport)\b.*/gm;

/** Returns when the code at a node runs: "never" in `func _()`, and in a `func _name()` that nothing refers to. */
export function whenRun(at: Node, root: Collection): "never" | "at start-up" | "when called" {
  const declaration = declarationOf(at);
  if (declaration.is("function_declaration", "method_declaration")) {
    const { text: name } = declaration.field("name");
    const isUnused = name === "_" || (name.startsWith("_") && !root.remember(declaration, isReferredTo));
    return isUnused ? "never" : "when called";
  }
  for (let node = at; node !== declaration; node = node.parent!) if (node.type === "func_literal") return "when called";
  return "at start-up";
}

/** Reports whether other code in the package, or a directive such as `//export`, mentions the function's name. */
function isReferredTo(declaration: Node<"function_declaration" | "method_declaration">, file: Collection): boolean {
  const { text: name } = declaration.field("name");
  const own = file.remember(declaration.parent!, mentionsInFile).get(name) ?? [];
  const others = (file.survey(mentionsIn).get(name) ?? []).filter(({ fileName }) => fileName !== file.fileName());
  return [...own, ...others].some((each) => each.declaration !== declaration && isInCode(name, each.declaration));
}

function mentionsInFile(_root: Node, file: Collection): UnderscoreNameUses {
  return mentionsIn([file]);
}

function mentionsIn(files: readonly Collection[]): UnderscoreNameUses {
  const mentions = new Map<string, { fileName: string; declaration?: Node }[]>();
  for (const file of files) {
    const add = (text: string, declaration?: Node): void => {
      for (const word of new Set(text.match(UNDERSCORED)))
        addTo(mentions, word, { fileName: file.fileName(), declaration });
    };
    const [whole] = file.nodes() as [Node];
    for (const directive of whole.text.match(EXPORT_DIRECTIVE) ?? []) add(directive);
    for (const declaration of whole.children) add(declaration.text, declaration);
  }
  return mentions;
}

function isInCode(name: string, declaration: Node | undefined): boolean {
  if (!declaration || declaration.type === "ERROR") return true;
  return someWithin(declaration, (node) => node.type.endsWith("identifier") && node.text === name);
}
