import type { Collection, Node } from "stringer-migrate";
import { declarationOf } from "./sites.js";

/** For each word that starts with `_`, where it stands: in a declaration's text, or in a directive that hands it out. */
type Mentions = ReadonlyMap<string, readonly { readonly fileName: string; readonly declaration?: Node }[]>;

const UNDERSCORED = /(?<![\w\u0080-\uffff])_[\w\u0080-\uffff]+/g;
const HANDS_OUT = /^\/\/(?:export|go:linkname|go:wasmexport)\b.*/gm;

const referred = new WeakMap<Node, boolean>();
const mentionsInFile = new WeakMap<Collection, Mentions>();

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
  if (!mentionsInFile.has(root)) mentionsInFile.set(root, mentionsIn([root]));
  const own = mentionsInFile.get(root)!.get(name) ?? [];
  const others = (root.survey(mentionsIn).get(name) ?? []).filter(({ fileName }) => fileName !== root.fileName());
  return [...own, ...others].some((each) => each.declaration !== declaration && isInCode(name, each.declaration));
}

function mentionsIn(files: readonly Collection[]): Mentions {
  const mentions = new Map<string, { fileName: string; declaration?: Node }[]>();
  for (const file of files) {
    const add = (text: string, declaration?: Node): void => {
      for (const word of new Set(text.match(UNDERSCORED))) {
        if (!mentions.has(word)) mentions.set(word, []);
        mentions.get(word)!.push({ fileName: file.fileName(), declaration });
      }
    };
    const [whole] = file.nodes() as [Node];
    for (const directive of whole.text.match(HANDS_OUT) ?? []) add(directive);
    for (const declaration of whole.children) add(declaration.text, declaration);
  }
  return mentions;
}

function isInCode(name: string, declaration: Node | undefined): boolean {
  if (!declaration || declaration.type === "ERROR") return true;
  const pending = [declaration];
  for (const node of pending) {
    if (node.type.endsWith("identifier") && node.text === name) return true;
    for (const child of node.children) pending.push(child);
  }
  return false;
}
