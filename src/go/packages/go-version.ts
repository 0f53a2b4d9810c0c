// Which version of Go a file is written in.
import type { SourceFile } from "../syntax/source-file.js";
import { buildLineOf, constraintOf, type Constraint } from "./constraints.js";
import type { Module } from "./module.js";

/** From this version a build line sets its file's language, and it cannot set an older one. */
const BUILD_LINES_COUNT = 21;

/**
 * The minor version of the newest Go whose language and library a file may use: the oldest that its build line
 * allows, or else go.mod's. Outside a module it is that of the installed Go, and Infinity if there is none.
 */
export function goVersionOf(file: SourceFile, module: Module): number {
  const constraint = buildLineOf(file.header) === undefined ? undefined : constraintOf("", file.header);
  const allowed = constraint && oldestAllowedBy(constraint, false);
  if (allowed !== undefined && allowed >= BUILD_LINES_COUNT) return allowed;
  const ofModule = module.declaredGo ?? module.installedGo ?? Infinity;
  if (allowed === undefined) return ofModule;
  // An old module may be built by an old Go, so it can count only on what the line asks for.
  return Math.min(BUILD_LINES_COUNT, Math.max(allowed, ofModule));
}

/** Nothing if it can hold whatever the version. As in the compiler, each tag is taken apart from the others. */
function oldestAllowedBy(constraint: Constraint, isNegated: boolean): number | undefined {
  if (constraint.op === "not") return oldestAllowedBy(constraint.operand, !isNegated);
  if (constraint.op === "tag") {
    const minor = /^go1\.(\d+)$/.exec(constraint.name)?.[1];
    return isNegated || minor === undefined ? undefined : Number(minor);
  }
  const versions = constraint.operands.flatMap((operand) => oldestAllowedBy(operand, isNegated) ?? []);
  if (versions.length === 0) return undefined;
  const needsAll = (constraint.op === "and") !== isNegated;
  if (needsAll) return Math.max(...versions);
  return versions.length === constraint.operands.length ? Math.min(...versions) : undefined;
}
