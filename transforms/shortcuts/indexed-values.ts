// A shortcut for the not-constant check, which looks at an index expression only if that is a whole value: of a `var`
// at package level, or of `_` in a function that may never run. The scanner reads on from each `var` and each `_`.
import type { Collection, Node, Options } from "stringer-migrate";
import { shortcutsAreOn } from "../../src/base/shortcuts.js";
import { Scanner } from "../../src/go/syntax/scanner.js";
import { BLANK, startsThatPass } from "./site-values.js";

const VAR = /var(?<!\wvar)(?!\w)/g;
/** Matches a function whose name may start with `_`. A comment or nested parentheses before the name count too. */
const UNDERSCORED_FUNCTION = /func\s*(?:\([^()]*\)\s*)?(?:[_/]|\([^()]*\()/;
/** The tokens after which a `(` starts a group or a value, and not a call. */
const BEFORE_VALUE: ReadonlySet<string> = new Set(["var", "=", ":=", ",", "("]);
/** The tokens that can follow a value. The empty text is an automatic semicolon. */
const AFTER_VALUE: ReadonlySet<string> = new Set([",", ")", "{", "}", ";", ":", ""]);

/** Reports whether a file may have `var v = a[i]` or `_ = a[i]`. Comments may cause a false match, but never a miss. */
export function mayHoldIndexedValue(bytes: Buffer): boolean {
  const text = bytes.toString("latin1");
  return hasIndexedValueAfter(VAR, text) || mayDiscardIndexedValue(text);
}

/** Returns the declarations that may contain `var v = a[i]` or `_ = a[i]`, so that an audit can skip the others. */
export function indexCheckCandidates(file: Collection, options: Options): Collection {
  const mayIndex = ({ text }: Node): boolean =>
    text.startsWith("var") ? hasIndexedValue(new Scanner(text)) : mayDiscardIndexedValue(text);
  return file.map(({ children }) => (shortcutsAreOn(options) ? children.filter(mayIndex) : children));
}

function mayDiscardIndexedValue(text: string): boolean {
  return UNDERSCORED_FUNCTION.test(text) && hasIndexedValueAfter(BLANK, text);
}

/** Reports whether `text` may assign a value like `a[i]`, in a statement whose beginning matches `starts`. */
function hasIndexedValueAfter(starts: RegExp, text: string): boolean {
  return !startsThatPass(starts, text, hasIndexedValue).next().done;
}

/** Reports whether the scanner's next statement may assign a value that ends in `]`, as `var v = a[i]` does. */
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
