// The line that a finding tells the user to write.
import { oneLine } from "../../src/go/syntax/one-line.js";
import { isInGroup, isLoneBlank, usesIota, type Blank } from "../assertions/bounds/bounds.js";
import type { Given } from "../assertions/conditions.js";
import type { Context } from "../assertions/context.js";
import { arrayForm } from "../assertions/forms/array.js";
import { redefinedAmong, type Subject } from "../assertions/forms/form.js";
import { joinPieces } from "../assertions/forms/index-text.js";
import { mapAsserting, mapForm } from "../assertions/forms/map.js";
import { isAtPackageLevel } from "../assertions/sites.js";

/** A line that cannot stand in a group goes after it. */
export function toWrite(line: string, isAfterGroup = false): string {
  return `${isAfterGroup ? "after its group, " : ""}write: ${oneLine(line)}`;
}

/** The array form of an assertion, in place of its holder. */
export function advisedLine(subject: Subject, holder: Blank, context: Context): string {
  const isTopLevel = isAtPackageLevel(holder);
  const text = joinPieces(arrayForm.spell(subject, isTopLevel, context), context.source);
  return isTopLevel && !holder.parent!.is("var_spec_list") ? `var ${text}` : text;
}

/** The advice to assert a subject in the map form, which can say anything. */
export function advisedMap(subject: Subject, holder: Given["holder"] | Blank, { root, source }: Context): string {
  const map = joinPieces(mapAsserting(subject, source), source);
  const redefined = redefinedAmong(mapForm.predeclared, holder, root);
  const first = redefined === undefined ? "" : `give the ${redefined} that hides Go's own another name, and `;
  // A map's keys are checked inside a constant's value too, where iota has its meaning.
  if (usesIota(subject.node)) return first + toWrite(`_ = len([1]interface{}{${map}})`);
  if (!isLoneBlank(holder)) return `${first}on a line of its own, ${toWrite(`var _ = ${map}`)}`;
  const keyword = holder.is("assignment_statement") ? "" : "var ";
  return first + toWrite(`${keyword}_ = ${map}`, isInGroup(holder as Blank));
}
