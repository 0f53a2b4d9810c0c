import { oneLine } from "../../src/go/syntax/one-line.js";
import { isInGroup, isLoneBlank, usesIota, type Blank } from "../assertions/bounds/bounds.js";
import type { BlankValue } from "../assertions/conditions.js";
import type { FileContext } from "../assertions/context.js";
import { arrayForm } from "../assertions/forms/array.js";
import { redefinedAmong, type Invariant } from "../assertions/forms/form.js";
import { joinPieces } from "../assertions/forms/index-text.js";
import { mapAsserting, mapForm } from "../assertions/forms/map.js";
import { isAtPackageLevel } from "../assertions/sites.js";

export function toWrite(line: string, isAfterGroup = false): string {
  return `${isAfterGroup ? "after its group, " : ""}write: ${oneLine(line)}`;
}

/** Returns the text of a `[0]struct{}` assertion of `invariant`, for a message to suggest in place of `statement`. */
export function advisedLine(invariant: Invariant, statement: Blank, context: FileContext): string {
  const isTopLevel = isAtPackageLevel(statement);
  const text = joinPieces(arrayForm.print(invariant, isTopLevel, context), context.source);
  return isTopLevel && !statement.parent!.is("var_spec_list") ? `var ${text}` : text;
}

/** Returns advice to rewrite a statement as a `map[bool]` literal assertion, which can express any invariant. */
export function advisedMap(
  invariant: Invariant,
  statement: BlankValue["statement"] | Blank,
  { root, source }: FileContext,
): string {
  const map = joinPieces(mapAsserting(invariant, source), source);
  const redefined = redefinedAmong(mapForm.predeclared, statement, root);
  const first = redefined === undefined ? "" : `give the ${redefined} that hides Go's own another name, and `;
  // A map's keys are checked inside a constant's value too, where iota has its meaning.
  if (usesIota(invariant.node)) return first + toWrite(`_ = len([1]interface{}{${map}})`);
  if (!isLoneBlank(statement)) return `${first}on a line of its own, ${toWrite(`var _ = ${map}`)}`;
  const keyword = statement.is("assignment_statement") ? "" : "var ";
  return first + toWrite(`${keyword}_ = ${map}`, isInGroup(statement as Blank));
}
