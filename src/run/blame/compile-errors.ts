// Reads the errors of the compiler and the type checker, and traces each to the text as it was before the run.
import path from "node:path";
import { memoized } from "../../base/cached.js";
import { displayPath, readIfPresent } from "../../base/files/files.js";
import { History } from "../../codemod/history.js";
import type { Target } from "../../go/packages/targets.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import type { Checker } from "../../go/toolchain/checker.js";
import type { Change } from "../outcome.js";
import { declarationKey } from "./edits.js";

export interface CompileError {
  /** The error as Go printed it, with a position in the changed text. */
  readonly text: string;
  /** The error without its position, on one line. */
  readonly message: string;
  readonly folder: string;
  /** A key for the top-level declaration that has the error, or for its package if Go gave no position. */
  readonly declaration: string;
  /** The file and the position in it, both as they were before the run. Undefined if Go gave no position. */
  readonly place?: { readonly file: SourceFile; readonly offset: number; readonly line: number } | undefined;
  readonly target?: Target | undefined;
}

/** A request to type-check the package of a file, for a given target or else for any that builds the file. */
export interface TypeCheck {
  readonly file: string;
  readonly target?: Target;
}

/** Matches `file:line:column: `. The compiler leaves out a column past 255. */
const POSITION = /^(\S.*?\.go):(\d+)(?::(\d+))?: /;

export class ErrorReader {
  private readonly changes: ReadonlyMap<string, Change>;
  private readonly originalOf = memoized((file: string) => {
    return new SourceFile(this.changes.get(file)?.before ?? readIfPresent(file) ?? "", file);
  });
  private readonly lineStartsOf = memoized((file: string) => {
    return [0, ...Array.from(this.textOf(file).matchAll(/\n/g), ({ index }) => index + 1)];
  });
  private readonly historyOf = memoized(({ before, after, steps }: Change) => {
    const history = new History(before, steps);
    history.recordText(after);
    return history;
  });

  constructor(changes: readonly Change[]) {
    this.changes = new Map(changes.flatMap((change) => (change.location ? [[change.location, change]] : [])));
  }

  /** Splits the output for the package in `folder` into its errors. A line with no position continues an error. */
  read(output: string, folder: string, target?: Target): CompileError[] {
    return output.split(/\n(?=\S.*?:\d+:)/).map((text) => {
      const [position = "", file, line, column = "1"] = POSITION.exec(text) ?? [];
      const message = text
        .slice(position.length)
        .replace(/:\s*\n\s*/g, ": ")
        .replace(/\s*\n\s*/g, "; ");
      const place = file === undefined ? undefined : this.placeOf(file, Number(line), Number(column));
      if (!place) return { text, message, target, folder, declaration: folder };
      const declaration = declarationKey(place.file, place.offset);
      return { text, message, target, folder: place.file.folder!, declaration, place };
    });
  }

  /** Returns, for each request, the errors that the type checker finds with the changes and not without them. */
  newTypeErrors(checker: Checker, requests: readonly TypeCheck[]): CompileError[][] {
    const after = this.typeErrors(checker, requests);
    const failed = requests.filter((_, index) => after[index]!.length > 0);
    if (failed.length === 0) return after;
    // Without the changes, the checker reads every file from disk but that of standard input.
    const unsaved = [...this.changes.values()].filter(({ bytes }) => bytes);
    const original = new ErrorReader(unsaved.map((change) => ({ ...change, after: change.before })));
    // An error is old if its message or its line is, since an edit may move it or change the code that it quotes.
    const keysOf = ({ folder, message, place }: CompileError): string[] => [
      `${folder} ${message}`,
      `${place?.file.path}:${place?.line}`,
    ];
    const old = new Set(original.typeErrors(checker, failed).flat().flatMap(keysOf));
    return after.map((errors) => errors.filter((error) => !keysOf(error).some((key) => old.has(key))));
  }

  private typeErrors(checker: Checker, requests: readonly TypeCheck[]): CompileError[][] {
    checker.overlay(Object.fromEntries([...this.changes].map(([file, { after }]) => [file, after])));
    const errors = requests.map(({ file, target }) => {
      const source = new SourceFile(this.textOf(file), file);
      const checked = target ? checker.checkFor(source, target) : checker.check(source);
      return checked.errors().flatMap((text) => this.read(text, path.dirname(file), target));
    });
    if (checker.failure) throw checker.failure;
    return errors;
  }

  private textOf(file: string): string {
    return this.changes.get(file)?.after ?? this.originalOf(file).source;
  }

  /** Maps a compile error's position back to the unedited file. Undefined if no such line exists, as after `//line`. */
  private placeOf(location: string, line: number, byteColumn: number): CompileError["place"] {
    const text = this.textOf(location);
    const start = this.lineStartsOf(location)[line - 1];
    if (start === undefined || text === "") return undefined;
    const leading = Buffer.from(text.slice(start, start + byteColumn)).subarray(0, byteColumn - 1);
    const edited = start + leading.toString().length;
    const change = this.changes.get(location);
    const offset = change ? this.historyOf(change).originOf(text, edited) : edited;
    const file = this.originalOf(location);
    return { file, offset, line: file.position(offset).line };
  }
}

/** Formats a compile error as `path:line: message` for a finding, with the line number from before the edits. */
export function quoteError({ message, place, folder }: CompileError, cwd: string): string {
  const where = place ? `${displayPath(cwd, place.file.path!)}:${place.line}` : displayPath(cwd, folder) || ".";
  return `${where}: ${message.replaceAll(cwd + path.sep, "")}`;
}
