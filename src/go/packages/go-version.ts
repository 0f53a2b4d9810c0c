import type { SourceFile } from "../syntax/source-file.js";
import { buildLineOf, constraintOf, versionOf, type Constraint } from "./constraints.js";
import type { Module } from "./module.js";

/** From Go 1.21, `//go:build go1.N` sets a file's language version, though never to one below 1.21. */
const BUILD_LINES_COUNT = 21;

/**
 * Returns the minor version of the newest Go whose language and library a file may use: the oldest that its build line
 * allows, or else go.mod's. Outside a module it is the installed Go's, or Infinity if Go is not installed.
 */
export function goVersionOf(file: SourceFile, module: Module): number {
  const constraint = buildLineOf(file.header) === undefined ? undefined : constraintOf("", file.header);
  const allowed = constraint && oldestAllowedBy(constraint, false);
  if (allowed !== undefined && allowed >= BUILD_LINES_COUNT) return allowed;
  const ofModule = module.declaredGo ?? module.installedGo ?? Infinity;
  if (allowed === undefined) return ofModule;
  // An old module may be built by an old Go, so the file can rely only on the version that its line requires.
  return Math.min(BUILD_LINES_COUNT, Math.max(allowed, ofModule));
}

/**
 * Returns the oldest minor version of Go that a constraint allows, or undefined if it allows any. As in the compiler,
 * each tag is considered independently of the others.
 */
function oldestAllowedBy(constraint: Constraint, isNegated: boolean): number | undefined {
  if (constraint.op === "not") return oldestAllowedBy(constraint.operand, !isNegated);
  if (constraint.op === "tag") return isNegated ? undefined : versionOf(constraint.name);
  const versions = constraint.operands.flatMap((operand) => oldestAllowedBy(operand, isNegated) ?? []);
  if (versions.length === 0) return undefined;
  const needsAll = (constraint.op === "and") !== isNegated;
  if (needsAll) return Math.max(...versions);
  return versions.length === constraint.operands.length ? Math.min(...versions) : undefined;
}
