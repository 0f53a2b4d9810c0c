// Guesses which edits caused a compile error. "declared and not used: n" is on the line that declares `n`, and its
// suspects are the edits in that function whose old code had an `n`. Only another build can confirm a guess.
import { lineEnd, lineStart, type Span } from "../../base/text/text.js";
import { NAME_TYPE } from "../../codemod/query/name-index.js";
import { withDescendants } from "../../codemod/query/search.js";
import { lookupLocal } from "../../go/semantics/names/scope.js";
import { STATEMENTS } from "../../go/syntax/node-types.js";
import type { CompileError } from "./compile-errors.js";
import { possibleNames, type PlacedEdit } from "./edits.js";

/** Ranks how closely an edit is tied to a compile error outside its own code. The lowest rank is blamed first. */
export const DISTANCE = {
  /** The edit is in the same top-level declaration as the error, and is on its line or has a name that it mentions. */
  sameLineOrName: 1,
  /** The edit is outside the error's declaration, but changes a declaration or needs an import named in the error. */
  namedByError: 2,
  sameDeclaration: 3,
  /** The edit is in the package that has the error, and changes something that other declarations can use. */
  visibleInPackage: 4,
  samePackage: 5,
  anywhere: 6,
} as const;

/** Returns the edits nearest to a compile error, its likeliest causes. `reach` adds all within that `DISTANCE`. */
export function suspectsOf(error: CompileError, edits: readonly PlacedEdit[], reach?: number): PlacedEdit[] {
  // Of the edits around the error, take the innermost, and of several rules the last.
  const around = edits.filter((edit) => containsError(edit, error));
  around.sort((a, b) => a.end - a.start - (b.end - b.start) || b.rule - a.rule);
  if (around.length > 0 && reach === undefined) return around.slice(0, 1);

  const distances = edits.map(distanceFrom(error));
  const nearest = distances.reduce((least, each) => Math.min(least, each), Infinity);
  return edits.filter((_, index) => distances[index]! <= Math.max(nearest, reach ?? 0));
}

/** Reports whether a compile error lies in an edit's span. Its end counts, as errors in appended text map there. */
export function containsError(edit: PlacedEdit, { place }: CompileError): boolean {
  if (!place || place.file.path !== edit.file.path) return false;
  return edit.start <= place.offset && place.offset <= edit.end;
}

/**
 * Returns a test of whether an edit in the same function could cause an error from afar: by dropping the last use of
 * the variable that the error is at, or by changing the type of a variable that the error's statement depends on.
 */
export function influenceOn({ place, declaration }: CompileError): (edit: PlacedEdit) => boolean {
  if (!place) return () => true;
  const node = place.file.root.innermostAt(place.offset, place.offset + 1);
  const isDeclaringName = lookupLocal(node.text, node) === node;
  if (isDeclaringName) return (edit) => edit.declaration === declaration && edit.names.has(node.text);

  // Follow each variable to the statement that declares it. The set grows while it is walked.
  const statements = new Set([node.ancestor(({ type }) => STATEMENTS.has(type)) ?? node]);
  for (const statement of statements) {
    for (const name of withDescendants(statement).filter(({ type }) => NAME_TYPE.test(type))) {
      const declaring = lookupLocal(name.text, name)?.ancestor(({ type }) => type !== "expression_list");
      if (declaring) statements.add(declaring);
    }
  }
  const [, ...declarations] = statements;
  return (edit) => edit.declaration === declaration && declarations.some((each) => overlap(each, edit));
}

export function overlap(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

function distanceFrom({ place, folder, declaration, message }: CompileError): (edit: PlacedEdit) => number {
  const source = place?.file.source ?? "";
  const offset = place?.offset ?? 0;
  const line = { start: lineStart(source, offset), end: lineEnd(source, offset) };
  const keyword = place?.file.declarationAt(offset)?.keyword;
  // An edit in a function's body can add or drop an import, and so cause an error there.
  const isAtImports = keyword === undefined || keyword === "import" || keyword === "package";
  const inMessage = possibleNames(message);
  const inMessageOrLine = [...inMessage, ...possibleNames(source.slice(line.start, line.end))];
  return (edit) => {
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
