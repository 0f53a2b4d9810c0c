// Where the statements are, in the original and in a replacement. What parts two statements, a line break or a comment,
// has no place among the arguments of a call or the elements of a literal.
import { contains, words, type Span } from "../../../base/text/text.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { Word } from "./words.js";

export interface Standing {
  /** The index of the first word of the innermost statement that it is in. */
  readonly statement: number;
  /** Whether the gap before it is in a list with commas. */
  readonly isInList: boolean;
}

interface Level {
  readonly isList: boolean;
  statement: number;
  /** Whether the next brace opens a block. */
  awaitsBlock: boolean;
}

const BLOCK_KEYWORDS = words("if else for switch select func struct interface");
const GROUP_KEYWORDS = words("const var type import");
const HOLDERS = /^(?:block|statement_list|\w+_case|\w+_switch_statement|select_statement)$/;

/** Whether a gap of a match is before, between or after the statements of a block or a clause. */
export function isAmongStatements(gap: Span, matched: SyntaxNode): boolean {
  // One character of the word on each side.
  const wider = { start: gap.start - 1, end: gap.end + 1 };
  let holder = matched.type === "run" ? matched.parent! : matched;
  for (let part = holder.partAt(wider.start); part && contains(part, wider); part = part.partAt(wider.start))
    holder = part;
  return HOLDERS.test(holder.type);
}

/** A replacement need not be Go on its own, so this goes by its keywords and brackets. */
export function standingsOf(all: readonly Word[]): Standing[] {
  const levels: Level[] = [{ isList: false, statement: 0, awaitsBlock: false }];
  return all.map(({ key, gap, separator, isInHeader }, index) => {
    const level = levels.at(-1)!;
    const previous = all[index - 1]?.key ?? "";
    const isParted = (separator === ";" && !isInHeader) || previous === ":" || key === "case" || key === "default";
    if (isParted && !level.isList) level.statement = index;
    const standing = { statement: level.statement, isInList: level.isList || separator === "," };

    // A literal's brace follows its type with no space between.
    const followsType = gap === "" && /^(?:[$\w\u0080-\uffff]|\])/.test(previous);
    const opensBlock = key === "{" && (level.awaitsBlock || !(followsType || level.isList || index === 0));
    const opensGroup = key === "(" && GROUP_KEYWORDS.has(previous);
    level.awaitsBlock = BLOCK_KEYWORDS.has(key) || (level.awaitsBlock && key !== "{");
    if (opensBlock || opensGroup) levels.push({ isList: false, statement: index + 1, awaitsBlock: false });
    else if (/^[([{]$/.test(key)) levels.push({ isList: true, statement: level.statement, awaitsBlock: false });
    else if (/^[)\]}]$/.test(key) && levels.length > 1) levels.pop();
    return standing;
  });
}
