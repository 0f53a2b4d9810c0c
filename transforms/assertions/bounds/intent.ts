// Reads what a bound is meant to check from its comments: "exactly 8 bytes" is an equality, "at most 8" is not.
import type { Collection, Node } from "stringer-migrate";
import type { FileContext } from "../context.js";
import { declarationOf } from "../sites.js";
import { declarationOrSelf, type Blank } from "./bounds.js";

/** What an assertion's comments say it checks. "A line is 64 bytes" may mean a limit, so it is "equality, perhaps". */
export type Intent = "equality" | "equality, perhaps" | "inequality" | "unstated";

/** The words of the comments near an assertion, and whether they suggest a limit. Computed once per declaration. */
interface NearbyComments {
  readonly words: ReadonlySet<string>;
  readonly speakOfLimit: boolean;
}

const INEQUALITY =
  /\b(?:at (?:least|most)|(?:more|less|fewer|greater|larger|smaller|bigger|longer|shorter) than|or (?:equal|more|less|fewer|greater|larger|smaller|bigger|above|below)|fits?|exceeds?|within|up to|max(?:imum)?|min(?:imum)?|enough|not (?:be )?(?:equal|the same|match)|non-?(?:zero|empty)|(?:fails?|errors?|breaks?) (?:if|when) \S+ (?:equals|is)(?! not)|overflows?|grows?)\b|[<>≤≥]|!=/i;
const EQUALITY =
  /\b(?:exact(?:ly)?|equals?|identical|same (?:size|length|number|count|value|as)|(?:must|should|to) match|(?:be|remains?|stays?) \d+(?![\d-]))\b|==/i;
const LOOSE_EQUALITY = /\b(?:match(?:es)?|in sync|(?:is|are) \d+(?![\d-]))\b/i;
/** Matches words that keep a comment from plainly claiming equality, such as "not", "or", "8+" or "same as in". */
const HEDGE =
  /\b(?:not|never|or|and up|unless|except|elsewhere|otherwise|same as in|exactly (?:like|as)|on \d+-bit)\b|n['’]t\b|\d(?:\+|\.\.|, *\d| ?[-–] ?\d| to \d)/i;
/** Matches words like "spare" in a comment, which hint that an assertion is meant as a limit and not an equality. */
const LIMIT = new RegExp(
  [
    String.raw`\b(?:limit\w*|(?<!out of )(?:bound(?:s|ed)?|range)|cap(?:s|ped|acity)?|ceiling|floor|threshold|budget)\b`,
    String.raw`\b(?:(?:head)?room|spare|slack|upper|lower|than|least|most|tops|positive|negative|differ\w*)\b`,
    String.raw`\b(?:exceed|surpass|outgrow|grow|shrink|increas|decreas|(?:over|under)(?:flow|run)|preced|accommodat)`,
    String.raw`\b(?:(?:larg|bigg|small|long|short|high|great|few)e(?:r|st)|more|less|too \w+|fitting)\b`,
    String.raw`\b(?:be|is|are|stays?|remains?|go(?:es)?|comes?|it|or) (?:above|below|over|under|beyond|past|before|after)\b`,
    String.raw`\b(?:above|below|over|under|beyond|past) \d`,
  ].join("|"),
  "i",
);
/** Matches an `ignore-only` comment, whose text explains a silenced finding and not what the assertion checks. */
const SILENCING = /stringer-migrate:ignore-only.*/g;
/** How many characters after a statement are searched for a comment at the end of its line. */
const MAX_TRAILING = 1000;

export function intentOf(statement: Blank, context: FileContext): Intent {
  const comment = commentsOn(statement, context);
  if (INEQUALITY.test(comment)) return "inequality";
  if (EQUALITY.test(comment)) return "equality";
  return LOOSE_EQUALITY.test(comment) ? "equality, perhaps" : "unstated";
}

/** Reports whether an assertion's comments plainly say that two values must be equal, so `--fix` may make it `==`. */
export function plainlyClaimsEquality(statement: Blank, context: FileContext): boolean {
  const comment = commentsOn(statement, context);
  return intentOf(statement, context) === "equality" && !HEDGE.test(comment) && !LIMIT.test(comment);
}

/** Reports whether a comment near an assertion hints, with words like "limit", that an inequality is intended. */
export function speaksOfLimit(statement: Node, { root }: FileContext): boolean {
  return commentsNear(statement, root).speakOfLimit;
}

/**
 * Reports whether a nearby comment may say which of `a` and `b` in `a - b` must be greater. There are too many wordings
 * to list, so it errs towards yes: a comment that merely names `a` or `b` counts, for example.
 */
export function mayStateDirection(statement: Blank, difference: Node, context: FileContext): boolean {
  const { root } = context;
  const { words, speakOfLimit } = commentsNear(statement, root);
  const namesOperand = wordsOf(difference.text).some((name) => words.has(name));
  const isPositive = (root.integerOf(difference) ?? 0n) > 0n;
  return (
    speakOfLimit || namesOperand || (words.size > 0 && (!isPositive || intentOf(statement, context) !== "unstated"))
  );
}

/** Returns the text of the comments above a statement and at the end of its line, without comment markers. */
function commentsOn(statement: Blank, { api: { j }, source }: FileContext): string {
  const above = j(commentAnchorsOf(statement)).commentsAbove().nodes();
  const rest = source.slice(statement.end, statement.end + MAX_TRAILING);
  const trailing = /^[ \t]*(\/[/*].*)/.exec(rest)?.[1] ?? "";
  return withoutMarkers([...above.map(({ text }) => text), trailing]);
}

/** Summarises the comments on an assertion's declaration, or on the assertion alone if its function may run. */
function commentsNear(statement: Node, file: Collection): NearbyComments {
  const declaration = declarationOf(statement);
  const isFunction = declaration.is("function_declaration", "method_declaration");
  const mayRun = isFunction && !declaration.field("name").text.startsWith("_");
  return file.remember(mayRun ? declarationOrSelf(statement) : declaration, summariseComments);
}

function summariseComments(scope: Node, within: Collection): NearbyComments {
  const inside = within.find("comment").nodes();
  const text = withoutMarkers([
    within.remember(scope.parent!, gapsAround).get(scope) ?? "",
    ...inside.map(({ text }) => text),
  ]);
  return { words: new Set(wordsOf(text)), speakOfLimit: INEQUALITY.test(text) || LIMIT.test(text) };
}

/**
 * Maps each child of a list to the comments that may describe it: those above its run of adjacent lines, and those
 * after it. A comment on a neighbour's line or directly above the next child is the neighbour's.
 */
function gapsAround(list: Node): Map<Node, string> {
  const { children } = list;
  // A list of statements starts at its first statement, and the comments above that are in the block.
  const { text, start, end } = list.is("statement_list") ? list.parent! : list;
  const gaps = new Map<Node, string>();
  let above = "";
  for (const [index, child] of children.entries()) {
    const previous = children[index - 1];
    const next = children[index + 1];
    const before = text.slice((previous?.end ?? start) - start, child.start - start);
    if (!previous || /\n[^]*\n/.test(before)) above = previous ? before.replace(/^.*/, "") : before;
    const after = text.slice(child.end - start, (next?.start ?? end) - start);
    gaps.set(child, `${above}\n${next ? /^[^]*\n\s*\n|^.*/.exec(after)![0] : after}`);
  }
  return gaps;
}

function withoutMarkers(comments: readonly string[]): string {
  const text = comments.join("\n").replace(SILENCING, "");
  return text.replace(/\/\/|\/\*|\*\//g, " ").replace(/\s+/g, " ");
}

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}_][\p{L}\p{N}_]*/gu) ?? [];
}

/** Returns the nodes whose comments describe a statement: itself, and any `var (…)` or `const (…)` that has only it. */
function commentAnchorsOf(statement: Blank): Node[] {
  const outer = declarationOrSelf(statement);
  const parent = statement.parent!;
  const isOnlySpec = outer === statement && !statement.is("assignment_statement") && parent.children.length === 1;
  if (!isOnlySpec) return [outer];
  return [statement, parent.is("var_spec_list") ? parent.parent! : parent];
}
