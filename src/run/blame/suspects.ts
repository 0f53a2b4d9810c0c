// Guesses which edits caused a compile error. "declared and not used: n" is on the line that declares `n`, and its
// suspects are the edits in that function whose old code had an `n`. Only another build can confirm a guess.
import path from "node:path";
import { displayPath } from "../../base/files/files.js";
import { lineEnd, lineStart, type Span } from "../../base/text/text.js";
import { NodeFinder } from "../../codemod/edit/check/finder.js";
import { NAME_TYPE } from "../../codemod/query/name-index.js";
import { withDescendants } from "../../codemod/query/search.js";
import { lookupLocal } from "../../go/semantics/names/scope.js";
import { STATEMENTS } from "../../go/syntax/node-types.js";
import type { CompileError } from "./compile-errors.js";
import { declarationKey, namesIn, type PlacedEdit } from "./edits.js";

/** How far an edit is from an error. The nearest edits are suspected first. */
export const DISTANCE = {
  containsError: 0,
  sameLineOrName: 1,
  /** The edit is elsewhere, but changes a declaration or needs an import that the error names. */
  namedByError: 2,
  sameDeclaration: 3,
  visibleInPackage: 4,
  samePackage: 5,
  anywhere: 6,
} as const;

/** Returns the edits nearest to an error, and any others up to the distance `reach`. */
export function suspectsOf(error: CompileError, edits: readonly PlacedEdit[], reach = -1): PlacedEdit[] {
  const distances = edits.map(distanceFrom(error));
  const nearest = distances.reduce((least, each) => Math.min(least, each), Infinity);
  const suspects = edits.filter((_, index) => distances[index]! <= Math.max(nearest, reach));
  if (nearest !== DISTANCE.containsError || reach >= nearest) return suspects;
  // Of the edits around the error, take the innermost, and of several rules the last.
  const [innermost] = suspects.toSorted((a, b) => a.end - a.start - (b.end - b.start) || b.rule - a.rule);
  return [innermost!];
}

/** Reports whether an error is in an edit's code. New text at an edit's end is traced to the offset after it. */
export function containsError(edit: PlacedEdit, { place }: CompileError): boolean {
  return edit.file.path === place?.file.path && edit.start <= place!.offset && place!.offset <= edit.end;
}

/**
 * Returns a test of whether an edit in the same function could cause an error from afar: by dropping the last use of
 * the variable that the error is at, or by changing the type of a variable that the error's statement depends on.
 */
export function influenceOn({ place }: CompileError): (edit: PlacedEdit) => boolean {
  if (!place) return () => true;
  const at = new NodeFinder(place.file).around({ start: place.offset, end: place.offset + 1 });
  if (lookupLocal(at.text, at) === at) return ({ names }) => names.has(at.text);
  const own = at.ancestor(({ type }) => STATEMENTS.has(type)) ?? at;
  // The set grows while it is walked.
  const sources = new Set([own]);
  for (const source of sources) {
    for (const name of withDescendants(source).filter(({ type }) => NAME_TYPE.test(type))) {
      const declaring = lookupLocal(name.text, name)?.ancestor(({ type }) => type !== "expression_list");
      if (declaring) sources.add(declaring);
    }
  }
  sources.delete(own);
  return (edit) => [...sources].some((source) => overlap(source, edit));
}

export function overlap(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

function distanceFrom(error: CompileError): (edit: PlacedEdit) => number {
  const { place, folder } = error;
  const { source = "" } = place?.file ?? {};
  const offset = place?.offset ?? 0;
  const line = { start: lineStart(source, offset), end: lineEnd(source, offset) };
  const declaration = place && declarationKey(place.file, offset);
  const isAtImports = !place || /^(?:import|package)$/.test(place.file.declarationAt(offset)?.keyword ?? "import");
  const inMessage = namesIn(error.message);
  const inMessageOrLine = [...inMessage, ...namesIn(source.slice(line.start, line.end))];
  return (edit) => {
    if (containsError(edit, error)) return DISTANCE.containsError;
    const hasAny = (names: readonly string[]): boolean => names.some((name) => edit.names.has(name));
    if (edit.declaration === declaration) {
      const isOnLine = edit.start <= line.end && line.start <= edit.end;
      return isOnLine || hasAny(inMessage) ? DISTANCE.sameLineOrName : DISTANCE.sameDeclaration;
    }
    const isInPackage = edit.file.folder === folder;
    const isVisible = !edit.isInBody || (isAtImports && isInPackage);
    if (isVisible && hasAny(inMessageOrLine)) return DISTANCE.namedByError;
    if (!isInPackage) return DISTANCE.anywhere;
    return isVisible ? DISTANCE.visibleInPackage : DISTANCE.samePackage;
  };
}

/** Returns an error as a finding quotes it, with the line that it has before the run. */
export function quoteError({ message, place, folder }: CompileError, cwd: string): string {
  const text = message.replaceAll(cwd + path.sep, "");
  return `${place ? `${displayPath(cwd, place.file.path!)}:${place.line}` : displayPath(cwd, folder) || "."}: ${text}`;
}
