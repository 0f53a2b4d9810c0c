// Ways to do less work. None can change a result, and a test runs without them all to show it.
import type { Collection, Node, Options } from "stringer-migrate";
import type { Context } from "../assertions/context.js";
import { wholeWord } from "../assertions/sites.js";

/** The option that turns every shortcut off. As a symbol, it is out of users' reach. */
export const WITHOUT_SHORTCUTS = Symbol("without shortcuts");

const { raw } = String;

const ELEMENT = raw`(?:(?:struct|interface)(?!\s*\{\s*\w)|u?int\d*|uintptr|float\d+|complex\d+|byte|rune|bool|string|any|error)\b`;
/** A comment or a long gap, behind which anything may follow. With this, no match outruns the window. */
const HIDDEN = raw`(?:\s*/[/*]|\s{20})`;
const WINDOW = 100;
const COMMENT = raw`//.*(?!.)|/\*[^]*?(?:\*/|$)`;
/** No second value comes before a closing brace, or before the window's end. */
const ONE_VALUE = raw`(?:[^,/]|${COMMENT})*?(?:,(?:\s|${COMMENT})*)?(?:\}|/?$)`;

/** Every site is written with a type whose brackets start in one of these ways. */
const SITE_TYPE = [
  raw`\[\s*1\s*\]\s*${ELEMENT}`,
  raw`\[\s*\.\.\.\s*\]\s*${ELEMENT}(?=${ONE_VALUE})`,
  raw`\[\s*bool\s*\]`,
  raw`\[(?:\s*(?:1|\.\.\.|bool))?${HIDDEN}`,
  raw`\[\s*(?:1|\.\.\.)\s*\](?:\s*/\*|\s{20})`,
].join("|");
const STARTS_SITE_TYPE = new RegExp(`^(?:${SITE_TYPE})`);
const SECOND_BYTES = new Set(Buffer.from("1.b/ \t\r\n"));

/** That type never stands as an element of a literal, as an argument, or inside another type. */
const INNER_PLACE = raw`(?:[:{*[\]] *|\w\(|struct\{ \w+ )(?:map)?`;
/** Nor after a line's opening `//`, unless a raw string or a comment ends between the two. */
const COMMENTED = raw`\n\t*//[^\n*\x60]{0,${WINDOW}}`;
const FREE_SITE_TYPE = new RegExp(
  raw`(?:${SITE_TYPE})(?<!(?:${INNER_PLACE}|${COMMENTED})(?:${SITE_TYPE}))(?<!\w(?<!map)\[bool\])`,
);

/** Unless its array is a package-level variable, the site is near it, and assigned to a blank: one that starts a statement and takes a value like `x[…`, or any other. */
const BLANK = /\b_\b(?!(?<=(?:\b(?:if|for) |\n[^\n/]*[^\s,/]\r?\n\s*)_)(?:, \w+)* :?= (?:range |\w+[.(]))/;

/** Only a package-level array of these is looked for in other files. */
const OF_STRUCTS = /\[\s*(?:1|\.\.\.)\s*\]\s*struct|\[[\s1.]*\]?\s*\/[/*]/;

/** A variable that is a slice or a map, as tables of tests are, is no array. */
const MAY_DECLARE_ARRAY = /^var\b(?! \w+ = (?:\[\]|map\[))/;

/** No declaration goes on past one of these. */
const FUNCTION_START = /\nfunc (?=\w|\([^)]*\) \w+\()/;

const likelyDeclarations = new WeakMap<Node, Node[]>();

export function shortcutsAreOn(options: Options): boolean {
  return !(WITHOUT_SHORTCUTS in options);
}

/** The prefilter of the default transforms. They share it, so each file is searched once. */
export function mayHoldSite(bytes: Buffer): boolean {
  for (let at = bytes.indexOf(0x5b); at >= 0; at = bytes.indexOf(0x5b, at + 1)) {
    if (SECOND_BYTES.has(bytes[at + 1]!) && STARTS_SITE_TYPE.test(bytes.toString("latin1", at, at + WINDOW)))
      return hasTypeNearBlank(bytes.toString("latin1"));
  }
  return false;
}

function hasTypeNearBlank(text: string): boolean {
  return text.split(FUNCTION_START).some((stretch) => {
    if (!FREE_SITE_TYPE.test(stretch)) return false;
    if (OF_STRUCTS.test(stretch)) return true;
    // A raw string or a comment can fake the start of a function, and a package's variable is used from afar.
    return BLANK.test(/`|\/\*|\*\/|(?<!\t)\bvar\b/.test(stretch) ? text : stretch);
  });
}

/**
 * The top-level declarations to examine, for a kind of site whose text always matches `needed`. One that looks as if
 * it had a site, and does not parse, gets reported.
 */
export function candidates({ api, root, options }: Context, needed = /./): Collection {
  const [file] = root.nodes() as [Node];
  if (!likelyDeclarations.has(file)) likelyDeclarations.set(file, root.declarations(FREE_SITE_TYPE, isLikely).nodes());
  if (!shortcutsAreOn(options)) return api.j(file.children);
  return api.j(likelyDeclarations.get(file)!.filter(({ text }) => needed.test(text)));
}

/** Those in which a literal may be indexed: a bracket follows a brace, unless a comment hides it. */
export function indexCandidates(context: Context): Collection {
  return candidates(context, /\}[\s)]*[[/]/);
}

/** Those that may hold a map assertion, whose keys are `bool`. */
export function mapCandidates(context: Context): Collection {
  return candidates(context, /bool/);
}

/** The declarations of a file that may index a variable and assign the result to `_`. */
export function useCandidates(name: string, file: Collection): Collection {
  const indexed = new RegExp(`${wholeWord(name).source}[\\s)]*[[/]`);
  return file.declarations(indexed, { text: /\b_\b/ });
}

function isLikely(declaration: Node): boolean {
  return BLANK.test(declaration.text) || (MAY_DECLARE_ARRAY.test(declaration.text) && declaration.type !== "ERROR");
}
