// What the comments on a bound say that it is meant to check.
import type { J, Node } from "stringer-migrate";
import { declarationOrSelf, type Blank } from "./bounds.js";

/** `equality, perhaps` is for words that may as well describe a limit, as in "a cache line is 64 bytes". */
export type Intent = "equality" | "equality, perhaps" | "inequality" | "unstated";

const INEQUALITY =
  /\b(?:at (?:least|most)|(?:more|less|fewer|greater|larger|smaller|bigger|longer|shorter) than|or (?:equal|more|less|fewer|greater|larger|smaller|bigger|above|below)|fits?|exceeds?|within|up to|max(?:imum)?|min(?:imum)?|enough|not (?:be )?(?:equal|the same|match)|non-?(?:zero|empty)|(?:fails?|errors?|breaks?) (?:if|when) \S+ (?:equals|is)(?! not)|overflows?|grows?)\b|[<>≤≥]|!=/i;
const EQUALITY =
  /\b(?:exact(?:ly)?|equals?|identical|same (?:size|length|number|count|value|as)|(?:must|should|to) match|(?:be|remains?|stays?) \d+(?![\d-]))\b|==/i;
const LOOSE_EQUALITY = /\b(?:match(?:es)?|in sync|(?:is|are) \d+(?![\d-]))\b/i;
/** Beside words of equality, these deny it or allow other values. */
const HEDGE =
  /\b(?:not|never|or|and up|unless|except|elsewhere|otherwise|on \d+-bit)\b|n['’]t\b|\d(?:\+|\.\.|, *\d| ?[-–] ?\d| to \d)/i;
/** Its reason is about a finding, and says nothing of what the assertion checks. */
const SILENCING = /stringer-migrate:ignore-only.*/g;
/** How far to look for a comment at the end of a holder's line. */
const MAX_TRAILING = 1000;

export function intentOf(statement: Blank, j: J, source: string): Intent {
  const comment = commentsOn(statement, j, source);
  if (INEQUALITY.test(comment)) return "inequality";
  if (EQUALITY.test(comment)) return "equality";
  return LOOSE_EQUALITY.test(comment) ? "equality, perhaps" : "unstated";
}

/** Whether its comments claim equality so plainly that code may be changed on their word. */
export function plainlyClaimsEquality(statement: Blank, j: J, source: string): boolean {
  return intentOf(statement, j, source) === "equality" && !HEDGE.test(commentsOn(statement, j, source));
}

/** The words of the comments above a holder, and after it on its line. */
function commentsOn(statement: Blank, j: J, source: string): string {
  const above = j(commentAnchorsOf(statement)).commentsAbove().nodes();
  const rest = source.slice(statement.end, statement.end + MAX_TRAILING);
  const trailing = /^[ \t]*(\/[/*].*)/.exec(rest)?.[1] ?? "";
  const comments = [...above.map(({ text }) => text), trailing].join("\n").replace(SILENCING, "");
  return comments.replace(/\/\/|\/\*|\*\//g, " ").replace(/\s+/g, " ");
}

/** The comments above a group are those of its spec, if it has only one. */
function commentAnchorsOf(statement: Blank): Node[] {
  const outer = declarationOrSelf(statement);
  const parent = statement.parent!;
  const isOnlySpec = outer === statement && !statement.is("assignment_statement") && parent.children.length === 1;
  if (!isOnlySpec) return [outer];
  return [statement, parent.is("var_spec_list") ? parent.parent! : parent];
}
