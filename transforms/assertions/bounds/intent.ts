// Reads what a bound is meant to check from its comments: "exactly 8 bytes" is an equality, "at most 8" is not.
import type { Node } from "stringer-migrate";
import type { FileContext } from "../context.js";
import { declarationOrSelf, type Blank } from "./bounds.js";

/** What a bound's comments say it checks. `equality, perhaps` may also be a limit: "a cache line is 64 bytes". */
export type Intent = "equality" | "equality, perhaps" | "inequality" | "unstated";

const INEQUALITY =
  /\b(?:at (?:least|most)|(?:more|less|fewer|greater|larger|smaller|bigger|longer|shorter) than|or (?:equal|more|less|fewer|greater|larger|smaller|bigger|above|below)|fits?|exceeds?|within|up to|max(?:imum)?|min(?:imum)?|enough|not (?:be )?(?:equal|the same|match)|non-?(?:zero|empty)|(?:fails?|errors?|breaks?) (?:if|when) \S+ (?:equals|is)(?! not)|overflows?|grows?)\b|[<>≤≥]|!=/i;
const EQUALITY =
  /\b(?:exact(?:ly)?|equals?|identical|same (?:size|length|number|count|value|as)|(?:must|should|to) match|(?:be|remains?|stays?) \d+(?![\d-]))\b|==/i;
const LOOSE_EQUALITY = /\b(?:match(?:es)?|in sync|(?:is|are) \d+(?![\d-]))\b/i;
/** Matches words that weaken a claim of equality, by denying it or by allowing other values. */
const HEDGE =
  /\b(?:not|never|or|and up|unless|except|elsewhere|otherwise|on \d+-bit)\b|n['’]t\b|\d(?:\+|\.\.|, *\d| ?[-–] ?\d| to \d)/i;
/** Matches more words for a limit or a direction. They are too vague to drop a finding, and enough to stop a fix. */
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
const WORD = /[\p{L}_][\p{L}\p{N}_]*/gu;
/** Matches an ignore-only comment, whose reason is about a finding and not about what the assertion checks. */
const SILENCING = /stringer-migrate:ignore-only.*/g;
/** How many characters after a statement are searched for a comment at the end of its line. */
const MAX_TRAILING = 1000;

export function intentOf(statement: Blank, context: FileContext): Intent {
  const comment = commentsOn(statement, context);
  if (INEQUALITY.test(comment)) return "inequality";
  if (EQUALITY.test(comment)) return "equality";
  return LOOSE_EQUALITY.test(comment) ? "equality, perhaps" : "unstated";
}

/** Reports whether a statement's comments claim equality clearly enough for `--fix` to change the code. */
export function plainlyClaimsEquality(statement: Blank, context: FileContext): boolean {
  const comment = commentsOn(statement, context);
  return intentOf(statement, context) === "equality" && !HEDGE.test(comment) && !LIMIT.test(comment);
}

/** Reports whether a comment on a statement, or on the lines or the group that it belongs to, speaks of a limit. */
export function speaksOfLimit(statement: Node, context: FileContext): boolean {
  const comment = commentsAround(statement, context);
  return INEQUALITY.test(comment) || LIMIT.test(comment);
}

/**
 * Reports whether a comment may say which operand of a difference is the greater. Any comment that names an operand
 * may, since no list of words covers "room covers used" and every other way to put it.
 */
export function mayStateDirection(statement: Blank, difference: Node, context: FileContext): boolean {
  const comment = commentsAround(statement, context);
  const words = new Set(comment.toLowerCase().match(WORD));
  const namesOperand = difference.text
    .toLowerCase()
    .match(WORD)
    ?.some((name) => words.has(name));
  const claimsSomething = [INEQUALITY, EQUALITY, LOOSE_EQUALITY, HEDGE, LIMIT].some((each) => each.test(comment));
  return namesOperand || claimsSomething;
}

/** Returns the text of the comments above a statement and at the end of its line, without comment markers. */
function commentsOn(statement: Blank, context: FileContext): string {
  return textOf(context.api.j(commentAnchorsOf(statement)).commentsAbove().nodes(), statement, context);
}

/** Returns the text of the comments on and in a statement, above its paragraph, and above what encloses it. */
function commentsAround(statement: Node, context: FileContext): string {
  const { api, root } = context;
  const line = declarationOrSelf(statement);
  const anchors = [root.remember(line.parent!, paragraphStarts).get(line) ?? line];
  for (let outer = line.parent!; outer.parent; outer = outer.parent) {
    // The doc comment of a function that runs is about what the function does.
    const mayRun = outer.is("function_declaration", "method_declaration") && !outer.field("name").text.startsWith("_");
    if (!mayRun) anchors.push(outer);
  }
  const comments = [...api.j(anchors).commentsAbove().nodes(), ...api.j(statement).find("comment").nodes()];
  return textOf(comments, statement, context);
}

/** Maps each child of a node to the first of the children above it that no blank line or comment parts it from. */
function paragraphStarts({ children, text, start }: Node): Map<Node, Node> {
  const starts = new Map<Node, Node>();
  for (const [index, child] of children.entries()) {
    const previous = children[index - 1];
    const isAdjacent = previous && !/\n[^]*\n/.test(text.slice(previous.end - start, child.start - start));
    starts.set(child, isAdjacent ? starts.get(previous)! : child);
  }
  return starts;
}

/** Joins comments, and any at the end of a statement's line, into one line of text without comment markers. */
function textOf(comments: readonly Node[], { end }: Node, { source }: FileContext): string {
  const trailing = /^[ \t]*(\/[/*].*)/.exec(source.slice(end, end + MAX_TRAILING))?.[1] ?? "";
  const joined = [...comments.map(({ text }) => text), trailing].join("\n").replace(SILENCING, "");
  return joined.replace(/\/\/|\/\*|\*\//g, " ").replace(/\s+/g, " ");
}

/** Returns the nodes whose leading comments describe a statement. A group counts if the statement is its only spec. */
function commentAnchorsOf(statement: Blank): Node[] {
  const outer = declarationOrSelf(statement);
  const parent = statement.parent!;
  const isOnlySpec = outer === statement && !statement.is("assignment_statement") && parent.children.length === 1;
  if (!isOnlySpec) return [outer];
  return [statement, parent.is("var_spec_list") ? parent.parent! : parent];
}
