// Reads `//go:generate` lines as `go help generate` describes, expanding aliases and variables. In a.go:
//   //go:generate -command gen go tool stringer
//   //go:generate gen -type=T $GOFILE             →   go tool stringer -type=T a.go
import path from "node:path";
import type { Span } from "../../base/text/text.js";
import { quote, unquote } from "../../go/syntax/literals.js";
import { Scanner } from "../../go/syntax/scanner.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import type { ShellCommand } from "./shell.js";

/** A `//go:generate` line that runs a command. Its span is the line without the line ending. */
export interface Directive extends Span, ShellCommand {
  /** The command and its arguments, with aliases and the variables that Go itself sets expanded. */
  readonly words: readonly string[];
  /** The directive's first word, if a `-command` line defines that word as an alias. */
  readonly alias?: string | undefined;
  /** The span of the `-command` line that defines the directive's alias, if it uses one. */
  readonly definition?: Span | undefined;
  /** Whether an earlier `-command` line has made `go` an alias for something other than a go command. */
  readonly isGoRedefined: boolean;
  /** Whether the directive or its alias uses `$GOLINE`, so that a line added above would change what it runs. */
  readonly usesLineNumber: boolean;
}

export interface DirectiveWord extends Span {
  /** The word's value, with any quotes and escapes resolved. */
  readonly text: string;
}

export const GENERATE = "//go:generate";

const LINE = /(?<=^|\n)\/\/go:generate[ \t]([^\n]*?)(?=\r?\n|$)/g;
/** Matches the ways to name a go command, such as `$GOROOT/bin/go`, `go1.22.0` and `$GO`. */
const GO_COMMAND = /\bgo(?:tip|1[\w.]*|\.exe|\})?$/i;
const LINE_NUMBER = /\$(?:GOLINE\b|\{GOLINE\})/;
const WORD = /[ \t]*(?:("(?:[^"\\]|\\.)*")(?![^ \t])|([^" \t][^ \t]*))/gy;

export function readDirectives(file: SourceFile): Directive[] {
  const { source } = file;
  if (!source.includes(GENERATE)) return [];
  const directives: Directive[] = [];
  const aliases = new Map<string, Pick<Directive, "words" | "usesLineNumber" | "definition">>();
  const folder = path.resolve(path.dirname(file.path ?? ""));
  const scanner = new Scanner(source);
  let kind: string | undefined;
  for (const { 0: line, 1: command, index: start } of source.matchAll(LINE)) {
    while (scanner.end <= start) kind = scanner.next();
    if (kind !== "comment") continue;
    const [first, ...rest] = splitWords(command!).map(({ text }) => text);
    if (first === undefined) continue;
    const aliased = aliases.get(first);
    // The words of an alias are expanded where it is defined, and again where it is used.
    const words = [...(aliased?.words ?? [first]), ...rest].map((word) => expand(word, file, start));
    const span = { start, end: start + line.length };
    const usesLineNumber = LINE_NUMBER.test(line) || aliased?.usesLineNumber === true;
    if (words[0] === "-command") {
      aliases.set(words[1] ?? "", { words: words.slice(2), usesLineNumber, definition: span });
      continue;
    }
    const alias = aliased ? first : undefined;
    const isGoRedefined = !GO_COMMAND.test(aliases.get("go")?.words.at(-1) ?? "go");
    directives.push({ ...span, words, folder, alias, definition: aliased?.definition, isGoRedefined, usesLineNumber });
  }
  return directives;
}

/** Splits a directive at spaces, reading a quoted word as a Go string. Returns no words if Go would reject it. */
export function splitWords(line: string): DirectiveWord[] {
  const words: DirectiveWord[] = [];
  for (const { 0: spaced, 1: quoted, 2: bare, index } of line.matchAll(WORD)) {
    const text = bare ?? unquote(quoted!);
    if (text === undefined) return [];
    const end = index + spaced.length;
    words.push({ text, start: end - (bare ?? quoted!).length, end });
  }
  const rest = line.slice(words.at(-1)?.end ?? 0);
  return /^[ \t]*$/.test(rest) ? words : [];
}

/** Expands the variables that Go sets, except `$GOROOT` and `$PATH`, in a word of the directive at `offset`. */
export function expand(word: string, file: SourceFile, offset: number): string {
  if (!word.includes("$")) return word;
  const variables = new Map([
    ["GOFILE", path.basename(file.path ?? "")],
    ["GOLINE", String(file.position(offset).line)],
    ["PWD", path.resolve(path.dirname(file.path ?? ""))],
    ["GOPACKAGE", file.header.packageName ?? ""],
    ["DOLLAR", "$"],
    // These two depend on the target, so they stay as variables, always with braces.
    ["GOOS", "${GOOS}"],
    ["GOARCH", "${GOARCH}"],
  ]);
  return word.replace(
    /\$(?:\{(\w+)\}|(\w+))/g,
    (whole, braced?: string, bare?: string) => variables.get(braced ?? bare!) ?? whole,
  );
}

/** Quotes a text so that `go generate` passes it as one argument, expanding only `${GOOS}` and `${GOARCH}`. */
export function asDirectiveWord(text: string): string {
  const word = text.replace(/\$(?!\{GO(?:OS|ARCH)\})/g, "$${DOLLAR}");
  return /^[^\s"\\\p{Cc}]+$/u.test(word) ? word : quote(word);
}
