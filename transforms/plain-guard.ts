// Nearly every guard is exactly what stringer or enumer wrote, and such a function needs no parser: its
// text shows its whole scope. Anything else, and anything in doubt, is left to the general path.
import type { Collection, Form, Node } from "stringer-migrate";

const HEAD = /^func _\w*\(\) \{\r?\n(?:[ \t]*\/\/.*\r?\n)*/;
const VARIABLE = /^[ \t]+var x \[1\]struct\{\}\r?\n/;
/** Each captures the indentation, the name, the value and the line end. */
const OLD_LINE = /([ \t]+)_ = x\[(?!x\b)([A-Za-z_]\w*) ?- ?(-?\d+|\(-?\d+\))\](\r?\n)/gy;
const MAP_LINE = /([ \t]+)_ = map\[bool\]struct\{\}\{([A-Za-z_]\w*) == (-?\d+|\(-?\d+\)): \{\}, false: \{\}\}(\r?\n)/gy;

/** The function's new text and how many assertions it has, if it is a generator's guard over proven constants. */
export function rewritePlainGuard(
  { text }: Node,
  root: Collection,
  to: Form,
): { text: string; count: number } | undefined {
  const head = HEAD.exec(text)?.[0];
  const variable = head && VARIABLE.exec(text.slice(head.length))?.[0];
  const lines = variable && provenLines(text.slice(head.length + variable.length), OLD_LINE, root, to);
  if (!lines) return undefined;
  const rewritten = lines.map(([, indentation, name, value, ending]) =>
    to === "map"
      ? `${indentation}_ = map[bool]struct{}{${name} == ${value}: {}, false: {}}${ending}`
      : `${indentation}var _ [0]struct{} = [${name} - ${value}]struct{}{}${ending}`,
  );
  return { text: `${head}${rewritten.join("")}}`, count: lines.length };
}

/** Whether a function is such a guard in the map form, and still sound. */
export function isSoundPlainGuard({ text }: Node, root: Collection): boolean {
  const head = HEAD.exec(text)?.[0];
  return head !== undefined && provenLines(text.slice(head.length), MAP_LINE, root, "map") !== undefined;
}

/** The lines of the rest of a function, if it has nothing else and each names a constant of the package. */
function provenLines(body: string, line: RegExp, root: Collection, form: Form): RegExpExecArray[] | undefined {
  const lines = [...body.matchAll(line)];
  const last = lines.at(-1);
  if (!last || body.slice(last.index + last[0].length) !== "}") return undefined;
  const [file] = root.nodes() as [Node];
  const kindOf = (name: string): string => root.lookup(name, file).kind;
  if (form === "map" && (kindOf("false") !== "predeclared" || kindOf("bool") !== "predeclared")) return undefined;
  return lines.every(([, , name]) => kindOf(name!) === "constant") ? lines : undefined;
}
