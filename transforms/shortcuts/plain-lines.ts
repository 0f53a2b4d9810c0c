// A shortcut. Where a proven guard's variable and sites each have a line to themselves, new text cannot run into
// anything, and gofmt has nothing to realign. So the edits are final, and the result is not parsed or formatted again.
import type { Node, Span } from "stringer-migrate";
import type { Context } from "../assertions/context.js";
import { FORMS } from "../assertions/forms/choose.js";
import { joinPieces } from "../assertions/forms/index-text.js";
import type { Guard } from "../assertions/guards.js";
import { targetsOf, type Site } from "../assertions/sites.js";
import { shortcutsAreOn } from "./sites.js";
import { isSpacedRight } from "./spacing.js";

const LINE_END = /^\r?\n$/;
const COMMENT_OR_LINE_END = /^(?: +\/\/.*)?\r?\n$/;
/** A comment after the brace, or after a block comment, could come to be aligned with one below. */
const PLAIN_OPENING = /^\{\r?\n(?:\t*(?:\/\/.*)?\r?\n)*$/;

/** Rewrites a declaration's guards if they are all such, and says whether it did. */
export function rewritePlainLines(guards: readonly Guard[], context: Context): boolean {
  const { source, root, options, api } = context;
  const [guard] = guards;
  if (!shortcutsAreOn(options) || root.isGenerated() || !guard || guards.length > 1) return false;
  const variable = openingLineOf(guard, source);
  if (!variable || !guard.sites.every((site) => isPlain(site, guard, context))) return false;

  const texts = guard.sites.map(({ index }) => joinPieces(FORMS[options.to].assertion(index, source, false), source));
  if (!guard.sites.every(({ index }, at) => isSpacedRight(texts[at]!, index, options.to))) return false;
  const { block, line } = variable;
  const hasComments = guard.sites.some(({ holder }) => restOfLine(holder, source).trim() !== "");
  if (hasComments && !growsEvenly(block, guard.sites, texts)) return false;

  const above = { start: block.start, end: line.start };
  const below = { start: line.end, end: block.end };
  api.j(block).replaceWith([above, below], { formatted: true });
  for (const [at, { holder }] of guard.sites.entries()) api.j(holder).replaceWith(texts[at]!, { formatted: true });
  return true;
}

/** The variable's line, if it is the first statement of a block. */
function openingLineOf({ holder }: Guard, source: string): { block: Node; line: Span } | undefined {
  const statement = holder.is("var_spec") ? holder.parent! : holder;
  const list = statement.parent!;
  const block = list.parent!;
  if (!block.is("block") || list.children[0] !== statement || targetsOf(holder).length > 1) return undefined;
  const start = lineStartOf(statement, source);
  const rest = restOfLine(statement, source);
  if (start === undefined || !LINE_END.test(rest) || /[\n/]/.test(statement.text)) return undefined;
  const line = { start, end: statement.end + rest.length };
  const above = source.slice(block.start, line.start);
  if (!PLAIN_OPENING.test(above)) return undefined;
  // Where two blank lines would meet, the rule takes one.
  const isBetweenBlanks = /\n\s*\n$/.test(above) && /^\s*\n/.test(source.slice(line.end, block.end));
  return isBetweenBlanks ? undefined : { block, line };
}

function isPlain({ holder, index, value }: Site, { name }: Guard, { source, root, options }: Context): boolean {
  if (holder.text !== `_ = ${name.text}[${index.text}]` || !holder.parent!.is("statement_list")) return false;
  if (lineStartOf(holder, source) === undefined || !COMMENT_OR_LINE_END.test(restOfLine(holder, source))) return false;
  return options.to === "array" || FORMS.map.objection(value, root) === undefined;
}

/** Comments after code stay aligned if the block holds the guard alone, and each site grows by as much as the others. */
function growsEvenly(block: Node, sites: readonly Site[], texts: readonly string[]): boolean {
  const list = block.children[0]!;
  const isAlone = list.children.length === sites.length + 1 && sites.every(({ holder }) => holder.parent === list);
  const growths = sites.map(({ holder }, at) => texts[at]!.length - holder.text.length);
  // A comment after a block comment is aligned too.
  return isAlone && new Set(growths).size === 1 && !block.text.includes("/*");
}

/** Where a statement's line starts, if only tabs stand before it. */
function lineStartOf({ start }: Node, source: string): number | undefined {
  while (source[start - 1] === "\t") start--;
  return source[start - 1] === "\n" ? start : undefined;
}

/** What follows a statement on its line, with the line's end. */
function restOfLine({ end }: Node, source: string): string {
  return source.slice(end, source.indexOf("\n", end) + 1);
}
