// Nearly every guard is exactly what stringer or enumer wrote, and such a function needs no parser: its
// text shows its whole scope. Anything else, and anything in doubt, is left to the general path.
import type { Node } from "stringer-migrate";
import type { Context } from "./forms.js";

const HEAD = /^func _\w*\(\) \{\r?\n((?:[ \t]*\/\/.*\r?\n)*)[ \t]+var x \[1\]struct\{\}\r?\n/;
const LINE = /([ \t]+)_ = x\[([A-Za-z_]\w*) ?- ?(-?\d+|\(-?\d+\))\](\r?\n)/y;

/** The function's new text and how many assertions it has, if it is a generator's guard over proven constants. */
export function rewritePlainGuard(
  { text }: Node,
  { root, to }: Context,
  reword: (comments: string) => string,
): { text: string; count: number } | undefined {
  const head = HEAD.exec(text);
  if (!head) return undefined;
  const [file] = root.nodes() as [Node];
  const kindOf = (name: string): string => root.lookup(name, file).kind;
  if (to === "map" && (kindOf("false") !== "predeclared" || kindOf("bool") !== "predeclared")) return undefined;

  const lines: string[] = [];
  let end = (LINE.lastIndex = head[0].length);
  for (let line = LINE.exec(text); line; line = LINE.exec(text)) {
    const { 1: indentation, 2: name, 3: value, 4: ending } = line;
    if (name === "x" || kindOf(name!) !== "constant") return undefined;
    const assertion =
      to === "map"
        ? `_ = map[bool]struct{}{${name} == ${value}: {}, false: {}}`
        : `var _ [0]struct{} = [${name} - ${value}]struct{}{}`;
    lines.push(indentation + assertion + ending);
    end = LINE.lastIndex;
  }
  if (lines.length === 0 || text.slice(end) !== "}") return undefined;
  return { text: `${text.slice(0, text.indexOf("\n") + 1)}${reword(head[1]!)}${lines.join("")}}`, count: lines.length };
}
