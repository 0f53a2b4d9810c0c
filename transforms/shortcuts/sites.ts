// Ways to do less work. None can change a result, and a test runs without them all to show it.
import type { Collection, Node, Options } from "stringer-migrate";
import { shortcutsAreOn } from "../../src/base/shortcuts.js";
import type { FileContext } from "../assertions/context.js";
import { siteTypesIn } from "./site-types.js";
import { hasSiteValue } from "./site-values.js";

/** `[0]struct` or `[bool]struct`, unless a comment is in the way. */
const MAY_BE_FORM = /(?:0|bool|\*\/)\s*\]\s*(?:struct|\/\*)/;

/** The prefilter of the default transforms. They share it, so each file is searched once. */
export function mayHoldSite(bytes: Buffer): boolean {
  const types = siteTypesIn(bytes);
  // A package-level array of `struct{}` is the only one that is looked for in other files.
  return types === "structs" || (types === "others" && hasSiteValue(bytes.toString("latin1")));
}

/**
 * The top-level declarations to examine, for a kind of site whose text always matches `needed`. One that looks as if
 * it had a site, and does not parse, gets reported.
 */
export function candidates({ root, options }: FileContext, needed = /./): Collection {
  const likely = root.declarations(/\[\s*[1.b/]/, (node) => root.remember(node, isLikely));
  return shortcutsAreOn(options) ? likely.filter({ text: needed }) : root.map(({ children }) => children);
}

/** Those in which a literal may be indexed: a bracket follows a brace, unless a comment hides it. */
export function indexCandidates(context: FileContext): Collection {
  return candidates(context, /\}[\s)]*[[/]/);
}

/** Those that may hold a map assertion, whose keys are `bool`. */
export function mapCandidates(context: FileContext): Collection {
  return candidates(context, /bool/);
}

/** The declarations of a file that may index a variable and assign the result to `_`. */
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
