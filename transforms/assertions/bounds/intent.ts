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
  return intentOf(statement, context) === "equality" && !HEDGE.test(commentsOn(statement, context));
}

/** Returns the text of the comments above a statement and at the end of its line, without comment markers. */
function commentsOn(statement: Blank, { api: { j }, source }: FileContext): string {
  const above = j(commentAnchorsOf(statement)).commentsAbove().nodes();
  const rest = source.slice(statement.end, statement.end + MAX_TRAILING);
  const trailing = /^[ \t]*(\/[/*].*)/.exec(rest)?.[1] ?? "";
  const comments = [...above.map(({ text }) => text), trailing].join("\n").replace(SILENCING, "");
  return comments.replace(/\/\/|\/\*|\*\//g, " ").replace(/\s+/g, " ");
}

/** Returns the nodes whose leading comments describe a statement. A group counts if the statement is its only spec. */
function commentAnchorsOf(statement: Blank): Node[] {
  const outer = declarationOrSelf(statement);
  const parent = statement.parent!;
  const isOnlySpec = outer === statement && !statement.is("assignment_statement") && parent.children.length === 1;
  if (!isOnlySpec) return [outer];
  return [statement, parent.is("var_spec_list") ? parent.parent! : parent];
}
