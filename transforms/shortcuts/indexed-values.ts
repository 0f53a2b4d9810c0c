// A shortcut for the not-constant check, which looks at an index expression only if that is a whole value: of a `var`
// at package level, or of `_` in a function that may never run. The scanner reads on from each `var` and each `_`.
import type { Collection, Node, Options } from "stringer-migrate";
import { shortcutsAreOn } from "../../src/base/shortcuts.js";
import { Scanner } from "../../src/go/syntax/scanner.js";
import { BLANK, startsThatPass } from "./site-values.js";

const VAR = /var(?<!\wvar)(?!\w)/g;
/** Matches a function or method whose name starts with `_`, or is hidden by a comment or nested parentheses. */
const UNDERSCORED_FUNCTION = /func\s*(?:\([^()]*\)\s*)?(?:[_/]|\([^()]*\()/;
/** The tokens after which a `(` starts a group or a value, and not a call. */
const BEFORE_VALUE: ReadonlySet<string> = new Set(["var", "=", ":=", ",", "("]);
/** The tokens that can follow a value. The empty text is an automatic semicolon. */
const AFTER_VALUE: ReadonlySet<string> = new Set([",", ")", "{", "}", ";", ":", ""]);

/** Reports whether a file may have `var v = a[i]` or `_ = a[i]`. A comment can cause only a false yes. */
export function mayHoldIndexedValue(bytes: Buffer): boolean {
  const text = bytes.toString("latin1");
  return hasIndexedValueAfter(VAR, text) || mayDiscardIndexedValue(text);
}

/** Returns the declarations that may have `var v = a[i]` or `_ = a[i]`, which the `not-constant` check examines. */
export function indexCheckCandidates(file: Collection, options: Options): Collection {
  const mayIndex = ({ text }: Node): boolean =>
    text.startsWith("var") ? hasIndexedValue(new Scanner(text)) : mayDiscardIndexedValue(text);
  return file.map(({ children }) => (shortcutsAreOn(options) ? children.filter(mayIndex) : children));
}

function mayDiscardIndexedValue(text: string): boolean {
  return UNDERSCORED_FUNCTION.test(text) && hasIndexedValueAfter(BLANK, text);
}

/** Reports whether any statement that begins where `starts` matches may have a value that ends in `]`, like `a[i]`. */
function hasIndexedValueAfter(starts: RegExp, text: string): boolean {
  return !startsThatPass(starts, text, hasIndexedValue).next().done;
}

/** Reports whether the statement that the scanner is about to read may have a value that ends in `]`. */
function hasIndexedValue(scanner: Scanner): boolean {
  let depth = 0;
  let isInValues = false;
  let previous = "";
  for (let kind = scanner.nextCode(); kind; kind = scanner.nextCode()) {
    const token = scanner.text;
    if (isInValues && previous === "]" && AFTER_VALUE.has(token)) return true;
    if (token === "}" || token === "]" || (kind === "terminator" && depth <= 0)) return false;
    if (token === "=" || token === ":=") isInValues = true;
    if (token === ")") depth--;
    const isEntered = token === "(" && BEFORE_VALUE.has(previous);
    if (isEntered) depth++;
    const isSkipped = !isEntered && scanner.atOpener();
    if (isSkipped) scanner.skipBrackets();
    previous = isSkipped ? scanner.text.slice(-1) : token;
  }
  return false;
}
