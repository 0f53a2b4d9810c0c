// Checks that the code around an edit parses as before, and that no comment swallows code. For example, replacing `f()`
// in `defer f()` by `f(); g()` is refused, since `g()` would not be deferred.
import { sameSpan, words } from "../../../base/text/text.js";
import { TERMS } from "../../../go/syntax/node-types.js";
import { Scanner } from "../../../go/syntax/scanner.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { Draft, OutputSpan } from "../apply.js";
import { isInString, type Edit, type Refusal } from "../edit.js";
import { NodeFinder } from "./finder.js";
import { isChecked, isElement, isList, mayShareType, type Watched } from "./watches.js";

/** The node types that have no closing token, so that an edit may move their ends. */
const OPEN_ENDED = words(
  "comment statement_list labeled_statement expression_case type_case default_case communication_case",
);
const REASONS = {
  statements: "a second statement or a line break cannot stand inside this statement; edit the whole statement",
  joinsNeighbour: "it would run together with the code beside it; make it complete, or edit both in one go",
  closes: "it would close a bracket of the code around it; edit the statement that holds that bracket",
  array: "Go would read the type parameters as an array's length; put a comma after them",
  swallows: "a comment or a raw string in it would swallow the code after it; close that",
  string: "it would end the string that it is in; escape the quote, or edit the whole literal",
  regroups: "Go would not read it as one operand there, even in parentheses; edit the whole expression",
};

export function changesToSurroundings({ watched, edits }: Draft, result: SourceFile): Refusal[] {
  const finder = new NodeFinder(result);
  const refusals: Refusal[] = [];
  for (const placed of edits) {
    const problem = problemOfEdit(placed, finder);
    if (problem) refusals.push({ edit: placed.of, reason: REASONS[problem] });
  }
  for (const placed of watched) {
    const problem = problemOfWatched(placed, finder);
    if (problem) refusals.push({ edit: placed.of.edit, reason: REASONS[problem] });
  }
  return refusals;
}

function problemOfEdit(
  { of: edit, start, end }: OutputSpan<Edit>,
  finder: NodeFinder,
): keyof typeof REASONS | undefined {
  if (!isChecked(edit)) return undefined;
  if (edit.kind === "insert") {
    const standsAlone = isElement(edit.node) && !mayShareType(edit, edit.node);
    return standsAlone && joinsNeighbour(start, end, finder) ? "joinsNeighbour" : undefined;
  }
  const mayOpen = edit.parts.some((part) => typeof part === "string" && /\/\*|`/.test(part));
  if (!mayOpen || isInString(edit.node)) return undefined;
  const scanner = new Scanner(finder.file.source, start);
  while (scanner.end < end) scanner.next();
  return scanner.start < end && scanner.end > end && /^(?:\/\*|`)/.test(scanner.text) ? "swallows" : undefined;
}

function problemOfWatched(placed: OutputSpan<Watched>, finder: NodeFinder): keyof typeof REASONS | undefined {
  const { role, node, edit, isInParentheses } = placed.of;
  if (role === "element") return joinsNeighbour(placed.start, placed.end, finder) ? "joinsNeighbour" : undefined;
  const code = finder.codeIn(placed);
  const around = finder.around(code);
  if (role === "list" && around.type === "array_type") return "array";
  const isOneNode = sameSpan(around, code) && around.type !== "statement_list";
  if (isInParentheses) return isOneNode && around.type.startsWith("parenthesized") ? undefined : "regroups";
  if (role === "term" && isInString(edit.node)) return isOneNode && TERMS.has(around.type) ? undefined : "string";
  if (isOneNode) return undefined;
  if (role === "list") return "closes";
  if (role === "statement") return around.type === "statement_list" || isList(around) ? "statements" : undefined;
  // In the header of an `if`, `for` or `switch`, a line break acts as a semicolon. An explicit semicolon is intended.
  if (role !== "term" || !/^(?:if_statement|for_statement|for_clause|\w+_switch_statement)$/.test(around.type))
    return undefined;
  const text = finder.file.source.slice(code.start, code.end);
  const isSplit = text.includes(";") ? TERMS.has(node.parent!.type) : text.includes("\n");
  return isSplit && node.parent!.type !== "expression_statement" ? "statements" : undefined;
}

/** Reports whether either end of a span of list elements lies inside an element, and not between two. */
function joinsNeighbour(start: number, end: number, finder: NodeFinder): boolean {
  return [start, end].some((offset) => {
    let container = finder.across(offset);
    while (OPEN_ENDED.has(container.type)) container = container.parent!;
    return !isList(container);
  });
}
