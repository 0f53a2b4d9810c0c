// The go command silently ignores `// go:generate`. Such a typo is the likely reason why a file has no directive.
import path from "node:path";
import { readIfPresent } from "../../base/files/files.js";
import { startsLine } from "../../base/text/text.js";
import { Scanner } from "../../go/syntax/scanner.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import type { FilePaths } from "../planned-file.js";
import { expand, GENERATE, splitWords } from "./directives.js";
import { Generators } from "./generators.js";

/** Matches a comment that resembles a directive, and captures its version of `//go:generate` and its command. */
const NEAR_MISS = /^(\/[/*][\s/+#]*go[\s:;._-]{0,3}gen[a-z]*|\/\/:?generate):?\s+([^]*?)(?:\*\/)?$/i;
/** Matches the start of a misspelt `//go:generate`. It is a quick test, so that most files need not be tokenized. */
const MAY_HAVE_NEAR_MISS = /[/*][\s+#]*go[\s:;._-]{0,3}gen|\/\/:?generate/i;

/** Maps each generated file whose `//go:generate` line is misspelt to a message that says where and how. */
export function misspeltDirectives(places: Iterable<FilePaths>): Generators<string> {
  const generators = new Generators<string>();
  for (const place of places) {
    const file = new SourceFile(readIfPresent(place.file) ?? "", place.file);
    if (!MAY_HAVE_NEAR_MISS.test(file.source)) continue;
    const scanner = new Scanner(file.source);
    while (scanner.next() !== undefined) {
      const match = NEAR_MISS.exec(scanner.text);
      const problem = match && problemWith(match[1]!, file.source, scanner.start);
      if (!problem) continue;
      const words = splitWords(match[2]!.trim()).map(({ text }) => expand(text, file, scanner.start));
      const { line } = file.position(scanner.start);
      generators.add(words, path.dirname(place.file), `the directive at ${place.path}:${line} ${problem}`);
    }
  }
  return generators;
}

function problemWith(prefix: string, source: string, start: number): string | undefined {
  if (prefix !== GENERATE) return `is misspelt, as "${prefix.replace(/\s+/g, " ")}" for "${GENERATE}"`;
  if (!startsLine(source, start)) return "is not on a line of its own";
  if (start > 0 && source[start - 1] !== "\n") return "does not start in the first column";
  return /[ \t]/.test(source[start + GENERATE.length]!) ? undefined : `needs a plain space after "${GENERATE}"`;
}
