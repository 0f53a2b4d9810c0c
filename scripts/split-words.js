// Splits the GitHub action's `args` into words by a POSIX shell's rules for quotes and backslashes. Nothing is
// expanded, and a line break is like a space.
//
//   -r 'f($X) -> g($X)' --exclude "old code"   →   ["-r", "f($X) -> g($X)", "--exclude", "old code"]

/** Matches one piece of the text. The last alternative is for a quote that is never closed, or a final backslash. */
const PIECE =
  /(?<space>[ \t\r\n]+)|'(?<single>[^']*)'|"(?<double>(?:\\.|[^"\\])*)"|\\(?<escaped>.)|(?<plain>[^ \t\r\n'"\\]+)|./gs;

/** Returns the words of a text. Throws if a quote is never closed. */
export function splitWords(text) {
  const words = [];
  let isInWord = false;
  for (const { 0: piece, groups } of text.matchAll(PIECE)) {
    if (groups.escaped === "\n") continue;
    if (groups.space) {
      isInWord = false;
      continue;
    }
    const value =
      groups.plain ?? groups.escaped ?? groups.single ?? groups.double?.replace(/\\(?:([$`"\\])|\n)/g, "$1");
    if (value === undefined) throw new Error(`args has an unmatched ${piece}`);
    if (!isInWord) words.push("");
    words[words.length - 1] += value;
    isInWord = true;
  }
  return words;
}
