// A shortcut. Nearly every guard is exactly what stringer wrote, and such a function needs no parser: its
// text shows its whole scope. Anything else, and anything in doubt, is left to the rule.
import type { Form, Node } from "stringer-migrate";
import type { Context } from "../assertions/context.js";
import { FORMS } from "../assertions/forms/choose.js";
import { guardLinePattern } from "../assertions/forms/guard-lines.js";
import { reword, rewordComments } from "../assertions/old-error.js";
import { shortcutsAreOn } from "./sites.js";

const { raw } = String;

const HEAD = /^func _\(\) \{\r?\n(?:\t\/\/.*\r?\n)*/;
const VARIABLE = /^\tvar x \[1\]struct\{\}\r?\n/;
const [NAME, VALUE] = [raw`(?!x\b)([A-Za-z_]\w*)`, raw`(-?\d+|\(-?\d+\))`];
/** Each captures the name, the value and the line end. */
const OLD_LINE = new RegExp(raw`\t_ = x\[${NAME} ?- ?${VALUE}\](\r?\n)`, "gy");
const MAP_LINE = new RegExp(raw`\t${guardLinePattern("map", NAME, VALUE)}(\r?\n)`, "gy");

/** Rewrites a function if it is a generator's guard over proven constants, and returns how many assertions it had. */
export function rewritePlainGuard(declaration: Node, context: Context): number | undefined {
  const { text } = declaration;
  const { to } = context.options;
  const head = context.root.isGenerated() ? HEAD.exec(text)?.[0] : undefined;
  const variable = head && VARIABLE.exec(text.slice(head.length))?.[0];
  const lines = variable && provenLines(text.slice(head.length + variable.length), OLD_LINE, context, to);
  // Telling what an ignore comment covers takes the parser.
  if (!lines || context.source.includes("stringer-migrate:ignore")) return undefined;
  const above = context.api.j(declaration).commentsAbove();
  if (/\bx\b/.test(head) || above.filter({ text: /\bx\b/ }).size() > 0) return undefined;
  rewordComments(above);
  const rewritten = lines.map(([, name, value, ending]) => `\t${FORMS[to].guardLine(name!, value!)}${ending}`);
  context.api.j(declaration).replaceWith(`${reword(head)}${rewritten.join("")}}`, { formatted: true });
  return lines.length;
}

/** Whether a function is such a guard in the map form, and still sound. */
export function isSoundPlainGuard({ text }: Node, context: Context): boolean {
  const head = HEAD.exec(text)?.[0];
  return head !== undefined && provenLines(text.slice(head.length), MAP_LINE, context, "map") !== undefined;
}

/** The lines of the rest of a function, if it has nothing else and each names a constant of the package. */
function provenLines(
  body: string,
  line: RegExp,
  { root, options }: Context,
  form: Form,
): RegExpExecArray[] | undefined {
  if (!shortcutsAreOn(options)) return undefined;
  const lines = [...body.matchAll(line)];
  const last = lines.at(-1);
  if (!last || body.slice(last.index + last[0].length) !== "}") return undefined;
  const [file] = root.nodes() as [Node];
  if (form === "map" && FORMS.map.redefinedName(file, root) !== undefined) return undefined;
  return lines.every(([, name]) => root.lookup(name!, file).kind === "constant") ? lines : undefined;
}
