// `//go:generate` lines, read as `go help generate` describes.
import path from "node:path";
import type { Span } from "../base/text.js";
import { quote, unquote } from "../go/syntax/literals.js";
import { Scanner } from "../go/syntax/scanner.js";
import type { SourceFile } from "../go/syntax/source-file.js";

/** The span is the line, without its line end. */
export interface Directive extends Span {
  /** The command and its arguments, with aliases and the variables that Go itself sets expanded. */
  readonly words: readonly string[];
}

export const GENERATE = "//go:generate";

const LINE = /(?<=^|\n)\/\/go:generate[ \t]([^\n]*?)(?=\r?\n|$)/g;
const WORD = /[ \t]*(?:("(?:[^"\\]|\\.)*")(?![^ \t])|([^" \t][^ \t]*))/y;

export function readDirectives(file: SourceFile): Directive[] {
  const { source } = file;
  if (!source.includes(GENERATE)) return [];
  const variables = new Map([
    ["GOFILE", path.basename(file.path ?? "")],
    ["GOPACKAGE", file.header.packageName ?? ""],
    ["DOLLAR", "$"],
    // These differ from one run to the next, and stay in a single spelling.
    ["GOOS", "${GOOS}"],
    ["GOARCH", "${GOARCH}"],
  ]);
  const expand = (word: string): string =>
    word.replace(
      /\$(?:\{(\w+)\}|(\w+))/g,
      (whole, braced?: string, bare?: string) => variables.get(braced ?? bare!) ?? whole,
    );

  const directives: Directive[] = [];
  const aliases = new Map<string, string[]>();
  const scanner = new Scanner(source);
  let kind: string | undefined;
  for (const { 0: line, 1: text, index: start } of source.matchAll(LINE)) {
    while (scanner.end <= start) kind = scanner.next();
    const [first, ...rest] = (kind === "comment" ? splitWords(text!) : undefined) ?? [];
    if (first === undefined) continue;
    if (first === "-command") aliases.set(rest[0] ?? "", rest.slice(1));
    else
      directives.push({
        start,
        end: start + line.length,
        words: [...(aliases.get(first) ?? [first]), ...rest].map(expand),
      });
  }
  return directives;
}

/** Words are split at spaces, and a word in double quotes is a Go string. Nothing if the go command would reject the line. */
function splitWords(text: string): string[] | undefined {
  const words: string[] = [];
  let end = 0;
  for (WORD.lastIndex = 0; ; end = WORD.lastIndex) {
    const match = WORD.exec(text);
    if (!match) return /^[ \t]*$/.test(text.slice(end)) ? words : undefined;
    const word = match[2] ?? unquote(match[1]!);
    if (word === undefined) return undefined;
    words.push(word);
  }
}

/** Spells a text so that `go generate` passes it on as one argument, with nothing expanded but the target's variables. */
export function asDirectiveWord(text: string): string {
  const word = text.replace(/\$(?!\{GO(?:OS|ARCH)\})/g, "$${DOLLAR}");
  return /^[^\s"\\\p{Cc}]+$/u.test(word) ? word : quote(word);
}
