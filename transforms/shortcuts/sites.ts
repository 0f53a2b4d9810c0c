// Shortcuts that skip files and declarations with no site. None changes a result, as a test without them shows.
import type { Collection, Node, Options } from "stringer-migrate";
import { shortcutsAreOn } from "../../src/base/shortcuts.js";
import type { FileContext } from "../assertions/context.js";
import { siteTypesIn } from "./site-types.js";
import { hasSiteValue } from "./site-values.js";

/** A quick test for an array or map assertion: matches `0]struct` or `bool]struct`, even with a comment inside. */
const MAY_BE_FORM = /(?:0|bool|\*\/)\s*\]\s*(?:struct|\/\*)/;

/** Reports whether a file may hold an assertion like `_ = x[A-0]`. Transforms share this filter, so it runs once. */
export function mayHoldSite(bytes: Buffer): boolean {
  const types = siteTypesIn(bytes);
  // A package-level array of `struct{}` is the only one that is looked for in other files.
  return types === "structs" || (types === "others" && hasSiteValue(bytes.toString("latin1")));
}

/**
 * Returns the top-level declarations that match `needed` and may contain an old assertion such as `_ = x[A-0]`. A
 * declaration that seems to have one and does not parse is reported.
 */
export function candidates({ root, options }: FileContext, needed = /./): Collection {
  const likely = root.declarations(/\[\s*[1.b/]/, (node) => root.remember(node, isLikely));
  return shortcutsAreOn(options) ? likely.filter({ text: needed }) : root.map(({ children }) => children);
}

/** Returns the declarations that may index a literal, as in `[1]int{}[n]`, judging by their text alone. */
export function indexCandidates(context: FileContext): Collection {
  return candidates(context, /\}[\s)]*[[/]/);
}

/** Returns the declarations that mention `bool`, and so may contain an assertion written as a `map[bool]T` literal. */
export function mapCandidates(context: FileContext): Collection {
  return candidates(context, /bool/);
}

/** Returns the file's declarations that may index a variable and assign the result to `_`. */
export function useCandidates(file: Collection, options: Options): Collection {
  const likely = file.declarations(/\b_\b/, ({ text }) => hasSiteValue(text));
  return shortcutsAreOn(options) ? likely : file.map(({ children }) => children);
}

function isLikely(declaration: Node): boolean {
  const { text } = declaration;
  const types = siteTypesIn(Buffer.from(text));
  if (types === "none") return false;
  if (hasSiteValue(text) || (types === "structs" && /\b_\b/.test(text))) return true;
  // The sites on a package-level array are in other declarations.
  return text.startsWith("var") && declaration.type !== "ERROR";
}

export function mayHoldForm(bytes: Buffer): boolean {
  return MAY_BE_FORM.test(bytes.toString("latin1"));
}

export function formCandidates(file: Collection, options: Options): Collection {
  const likely = file.declarations(/\b_\b/, { text: MAY_BE_FORM });
  return shortcutsAreOn(options) ? likely : file.map(({ children }) => children);
}
