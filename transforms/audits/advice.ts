// The line that a finding tells the user to write.
import { oneLine } from "../../src/go/syntax/one-line.js";
import type { Blank } from "../assertions/bounds/bounds.js";
import type { Context } from "../assertions/context.js";
import { arrayForm } from "../assertions/forms/array.js";
import type { Subject } from "../assertions/forms/form.js";
import { joinPieces } from "../assertions/forms/index-text.js";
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
