// A shortcut that handles a guard in stringer's exact layout with regular expressions. Nearly every guard has that
// layout, and its text shows its whole scope. Any other function is left to the parser and the general code.
import type { Node } from "stringer-migrate";
import { shortcutsAreOn } from "../../src/base/shortcuts.js";
import type { FileContext } from "../assertions/context.js";
import { FORMS } from "../assertions/forms/choose.js";
import { redefinedAmong, type AssertionForm } from "../assertions/forms/form.js";
import { guardLinePattern } from "../assertions/forms/guard-lines.js";
import { mapForm } from "../assertions/forms/map.js";
import { reword, rewordComments } from "../assertions/old-error.js";

const { raw } = String;

/** The longest `func _()`, in characters, that regexps handle. The parser, which checks memory, takes the rest. */
const MAX_LENGTH = 4 << 20;
const HEAD = /^func _\(\) \{\r?\n(?:\t\/\/.*\r?\n)*/;
const VARIABLE = /^\tvar ([A-Za-z]\w*) \[1\]struct\{\}\r?\n/;
const NAME = raw`([A-Za-z_]\w*)`;
const VALUE = raw`(-?\d+|\(-?\d+\))`;
/** Matches one generated `map[bool]` assertion, and captures the constant's name, its value and the line ending. */
const MAP_LINE = new RegExp(raw`\t${guardLinePattern(mapForm, NAME, VALUE)}(\r?\n)`, "gy");

function oldLine(variable: string): RegExp {
  return new RegExp(raw`\t_ = ${variable}\[(?!${variable}\b)${NAME} ?-(?!-) ?${VALUE}\](\r?\n)`, "gy");
}

/** Migrates a `func _()` laid out as stringer writes it. Returns its assertion count, or undefined if it cannot. */
export function rewritePlainGuard(declaration: Node, context: FileContext): number | undefined {
  const { text } = declaration;
  const form = FORMS[context.options.to];
  const head = HEAD.exec(text)?.[0];
  const [spec, variable] = VARIABLE.exec(text.slice(head?.length)) ?? [];
  if (!head || !spec || !variable || form.predeclared.includes(variable)) return undefined;
  const lines = provenLines(text.slice(head.length + spec.length), oldLine(variable), context, form);
  if (!lines) return undefined;
  const above = context.api.j(declaration).commentsAbove();
  // The parser is needed to tell what an ignore comment covers, and to place a note on a comment that names the array.
  const needsParser = new RegExp(raw`stringer-migrate:ignore|\b${variable}\b`);
  if (needsParser.test(head) || above.filter({ text: needsParser }).size() > 0 || context.root.isIgnored(declaration))
    return undefined;
  rewordComments(above);
  const printLine = context.root.isGenerated() ? form.generatedLine : form.writtenLine;
  const rewritten = lines.map(([, name, value, ending]) => `\t${printLine(name!, value!)}${ending}`);
  context.api.j(declaration).replaceWith(`${reword(head)}${rewritten.join("")}}`, { formatted: true });
  return lines.length;
}

/** Reports whether a function is stringer's `func _()` migrated to map syntax, and checks only constants. */
export function isSoundPlainGuard({ text }: Node, context: FileContext): boolean {
  const head = HEAD.exec(text)?.[0];
  return head !== undefined && provenLines(text.slice(head.length), MAP_LINE, context, mapForm) !== undefined;
}

/** Returns the matches of `line` in `body`, or undefined unless each of its lines is such a check of a constant. */
function provenLines(
  body: string,
  line: RegExp,
  { root, options }: FileContext,
  form: AssertionForm,
): RegExpExecArray[] | undefined {
  if (!shortcutsAreOn(options) || body.length > MAX_LENGTH) return undefined;
  const lines = [...body.matchAll(line)];
  const last = lines.at(-1);
  if (!last || body.slice(last.index + last[0].length) !== "}") return undefined;
  const [file] = root.nodes() as [Node];
  if (redefinedAmong(form.predeclared, file, root) !== undefined) return undefined;
  return lines.every(([, name]) => root.lookup(name!, file).kind === "constant") ? lines : undefined;
}
