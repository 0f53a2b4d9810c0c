// Finds the statement boundaries in the original and in a replacement. A line break or a comment from between two
// statements must not be reused between the arguments of a call or the elements of a literal.
import { words, type Span } from "../../../base/text/text.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { Word } from "./words.js";

export interface StatementPosition {
  /** The index of the first token of the innermost statement that contains this token. */
  readonly statement: number;
  /** True if the space before this token is within a comma-separated list. */
  readonly isInList: boolean;
}

interface BracketLevel {
  readonly isList: boolean;
  statement: number;
  /** True if the next `{` opens a block, and not a composite literal. */
  awaitsBlock: boolean;
}

const BLOCK_KEYWORDS = words("if else for switch select func struct interface");
const GROUP_KEYWORDS = words("const var type import");
const STATEMENT_CONTAINERS = /^(?:block|statement_list|\w+_case|\w+_switch_statement|select_statement)$/;

/** Reports whether `gap`, the space between two tokens, is between a block's or case's statements, not inside one. */
export function isAmongStatements(gap: Span, matched: SyntaxNode): boolean {
  const outer = matched.type === "run" ? matched.parent! : matched;
  // Include one character of the word on each side.
  return STATEMENT_CONTAINERS.test(outer.innermostAt(gap.start - 1, gap.end + 1).type);
}

/** Returns, for each token, where its statement starts and whether it is in a list. The code need not parse. */
export function statementPositionsOf(all: readonly Word[]): StatementPosition[] {
  const levels: BracketLevel[] = [{ isList: false, statement: 0, awaitsBlock: false }];
  return all.map(({ key, gap, separator, isInHeader }, index) => {
    const level = levels.at(-1)!;
    const previous = all[index - 1]?.key ?? "";
    const isSeparated = (separator === ";" && !isInHeader) || previous === ":" || key === "case" || key === "default";
    if (isSeparated && !level.isList) level.statement = index;
    const position = { statement: level.statement, isInList: level.isList || separator === "," };

    // A literal's brace follows its type with no space between.
    const followsType = gap === "" && /^(?:[$\w\u0080-\uffff]|\])/.test(previous);
    const opensBlock = key === "{" && (level.awaitsBlock || !(followsType || level.isList || index === 0));
    const opensGroup = key === "(" && GROUP_KEYWORDS.has(previous);
    level.awaitsBlock = BLOCK_KEYWORDS.has(key) || (level.awaitsBlock && key !== "{");
    if (opensBlock || opensGroup) levels.push({ isList: false, statement: index + 1, awaitsBlock: false });
    else if (/^[([{]$/.test(key)) levels.push({ isList: true, statement: level.statement, awaitsBlock: false });
    else if (/^[)\]}]$/.test(key) && levels.length > 1) levels.pop();
    return position;
  });
}
