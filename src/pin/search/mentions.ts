// Finds what may still need a file that `--unpin` would delete. A pin is not the only such thing: BUILD.bazel may list
// the program as "//internal/fixguards:main.go", or a script may reach it through a variable. An uncertain case counts.
import path from "node:path";
import { memoized } from "../../base/cached.js";
import { findUpwards, isAbsent, isInside } from "../../base/files/files.js";
import { pathKey, realPath } from "../../base/files/letter-case.js";
import { splitLines } from "../../base/text/text.js";
import { tokenize } from "../../go/syntax/scanner.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import { readDirectives } from "../directives/directives.js";
import { isPinProgram } from "../program/mark.js";
import { programIn } from "../program/program.js";
import { projectOf, textFilesUnder } from "./text-files.js";

export interface Mention {
  readonly file: string;
  /** The line that mentions the file being searched for, or undefined if `file` could not be read. */
  readonly line: number | undefined;
}

/** A file found by searching for a word. `text` is its content after the planned edits, or undefined if unreadable. */
interface Candidate {
  readonly file: string;
  readonly text: string | undefined;
  /** The real path that the file leads to, if it is a symbolic link. */
  readonly target?: string;
}

/** Matches text that may name a program without running it: a comment, or the `pinProgram:` configuration key. */
const NOT_A_USE = /^\s*(?:[@-]*#|\/\/\s|pinProgram:).*|(?<=^[^"'#]*\s)#.*/s;
/** Matches a command or a key that changes the folder at which later paths start. */
const CHANGES_FOLDER = /\b(?:cd|pushd|dir|working-directory)\b/;
const USUAL_FOLDER = "fixguards";
const PATH_CHARACTER = /[\p{L}\p{N}_.:/\\-]/u;

export class Mentions {
  /** Returns the files of a project that contain a word, and those that cannot be read. */
  private readonly filesWith = memoized((root: string) => memoized((word: string) => this.read(root, word)));

  constructor(
    private readonly cwd: string,
    /** Returns the new text of a file that the run changes. */
    private readonly planned: (file: string) => string | undefined = () => undefined,
    /** The files that the run will create, which count as existing when a path in a file is resolved. */
    private readonly created: readonly string[] = [],
  ) {}

  /** Returns where non-Go files first mention `companion`, a file like `api_pin.go` that only holds directives. */
  ofCompanion(companion: string): Mention[] {
    const files = this.filesWith(projectOf(path.dirname(companion), this.cwd))("_pin");
    const others = files.filter(({ file, text }) => text !== undefined && !file.endsWith(".go"));
    return others.flatMap((each) => firstLineOf(each, (text) => text.includes(path.basename(companion))));
  }

  /** Returns each file's first line that may refer to the Go program at this path. Unreadable files count too. */
  ofProgram(program: string): Mention[] {
    const folder = path.dirname(program);
    const root = projectOf(folder, this.cwd);
    const isMain = path.basename(program) === "main.go" && folder !== root;
    if (!isMain) return this.byPath(program, path.basename(program), root);
    // A main.go is known by its folder's name, except to the files in and below that folder.
    return [...this.fromInside(folder), ...this.byPath(program, path.basename(folder), root)];
  }

  /** Finds the files in and below a folder that refer to that folder's main.go, by a path to `main.go` or `*.go`. */
  private fromInside(folder: string): Mention[] {
    return this.filesWith(folder)(".go").flatMap((each) => {
      const isProgram = (written: string): boolean =>
        path.resolve(path.dirname(each.file), path.dirname(written)) === folder;
      return firstLineOf(each, (text) => ["main.go", "*.go"].some((word) => pathsEndingIn(word, text).some(isProgram)));
    });
  }

  /** Finds the files under `root` that refer to `program` by a path with `name`, its file name or its folder's name. */
  private byPath(program: string, name: string, root: string): Mention[] {
    // A folder's name may be a common word, such as "tools", which alone does not mean the program.
    const isCommonName = name !== path.basename(program) && name !== USUAL_FOLDER;
    return this.filesWith(root)(name).flatMap((each): Mention[] => {
      const { file, text, target } = each;
      if (text === undefined) return [{ file, line: undefined }];
      if (target === program || target === path.dirname(program)) return [{ file, line: 1 }];
      if (isCommonName && !/(?:main|\*)\.go/.test(text)) return [];
      const mayLeadThere = pathTest(program, each, root, this.created);
      return firstLineOf(each, (line) => pathsEndingIn(name, line).some(mayLeadThere));
    });
  }

  private read(root: string, word: string): Candidate[] {
    const found: Candidate[] = [];
    for (const { file, bytes, target } of textFilesUnder(root)) {
      const content = this.planned(file) ?? bytes;
      if (target?.includes(word)) found.push({ file, text: "", target });
      else if (content === undefined) found.push({ file, text: undefined });
      else if (content.includes(word)) found.push({ file, text: content.toString() });
    }
    return found.filter(({ text = "" }) => !isPinProgram(text));
  }
}

/** Returns the first line whose code passes `test`. In a Go file, only strings and `//go:` directives are tested. */
function firstLineOf({ file, text = "" }: Candidate, test: (text: string) => boolean): Mention[] {
  if (!file.endsWith(".go")) {
    const at = splitLines(text).findIndex((line) => test(line) && test(line.replace(NOT_A_USE, "")));
    return at < 0 ? [] : [{ file, line: at + 1 }];
  }
  const source = new SourceFile(text, file);
  const found =
    readDirectives(source).find(({ words }) => words.some(test)) ??
    tokenize(text).find(
      (token) => (token.kind === "string" || token.text.startsWith("//go:embed")) && test(token.text),
    );
  return found ? [{ file, line: source.position(found.start).line }] : [];
}

/** Returns each path in a text that has `name` as an element, up to that element: "../tools/fix.go" for "fix.go". */
function pathsEndingIn(name: string, text: string): string[] {
  const paths: string[] = [];
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length)) {
    const end = at + name.length;
    if (/\w/.test(text[at - 1] ?? "") || /\w/.test(text[end] ?? "")) continue;
    let start = at;
    while (PATH_CHARACTER.test(text[start - 1] ?? "")) start--;
    // A Bazel label, as in //tools:fix.go, starts at the root.
    paths.push(text.slice(start, end).replace(/^\/\//, "").replace(/[:\\]/g, "/"));
  }
  return paths;
}

/** Returns a function that reports whether a path written in a file may refer to `program` or to its folder. */
function pathTest(
  program: string,
  { file, text }: Candidate,
  root: string,
  created: readonly string[],
): (written: string) => boolean {
  const folder = path.dirname(file);
  const module = findUpwards(folder, "go.mod") ?? root;
  const targets = [program, path.dirname(program)].map(pathKey);
  const isGo = file.endsWith(".go");
  const mayEnter = !isGo && isInside(folder, program) && CHANGES_FOLDER.test(text!);
  return (written) => {
    if (mayEnter && targets.some((target) => target.endsWith(pathKey(path.join(path.sep, written))))) return true;
    const found = [folder, module, root].flatMap((start) => existingPath(path.resolve(start, written), created) ?? []);
    // In a Go file only the first path that exists counts, and its own folder comes first.
    if (found.length > 0) return (isGo ? found.slice(0, 1) : found).some((each) => targets.includes(each));
    // A path that leads nowhere may follow a variable. The usual name then means the module's own copy, if it has one.
    const ownCopy = path.basename(written) === USUAL_FOLDER ? existingPath(programIn(module), []) : undefined;
    return ownCopy === undefined || targets.includes(ownCopy);
  };
}

/** Returns `file`'s real path for comparing, or undefined if it is neither on disk nor about to be `created`. */
function existingPath(file: string, created: readonly string[]): string | undefined {
  if (isAbsent(file) && created.some((each) => isInside(file, each))) return pathKey(file);
  try {
    return pathKey(realPath(file));
  } catch {
    return undefined;
  }
}
