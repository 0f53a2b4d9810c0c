import fs from "node:fs";
import path from "node:path";
import { causeOf, MigrateError } from "../../base/errors.js";
import { onDisk, readEntries } from "../../base/file-names.js";
import { MAX_FILE_BYTES } from "../syntax/limits.js";
import { SourceFile } from "../syntax/source-file.js";

/** After this many searches that fail, indexing a file is cheaper than searching it again. */
const SEARCHES_BEFORE_INDEXING = 3;

/** A Go file beside the one being migrated, or in a package that it imports. It is read when first needed. */
export class Member {
  /** Why the file could not be read, once that has been tried. */
  problem: string | undefined;
  #bytes: Buffer | undefined;
  #file: SourceFile | undefined;
  #searches = 0;

  constructor(readonly path: string) {}

  get isTest(): boolean {
    return this.path.endsWith("_test.go");
  }

  get isLink(): boolean {
    return fs.lstatSync(onDisk(this.path)).isSymbolicLink();
  }

  get file(): SourceFile {
    if (!this.#file) {
      this.#file = new SourceFile(this.#read().toString(), this.path);
      this.#bytes = undefined;
    }
    return this.#file;
  }

  mentions(text: string): boolean {
    return (this.#file?.source ?? this.#read()).includes(text);
  }

  declares(name: string): boolean {
    if (!this.#file && this.#searches++ < SEARCHES_BEFORE_INDEXING && !this.mentions(name)) return false;
    try {
      return this.problem === undefined && this.file.declarationOf(name) !== undefined;
    } catch (error) {
      if (!(error instanceof MigrateError)) throw error;
      this.problem = error.message;
      return false;
    }
  }

  /** Forgets any trees. The text stays for the next question. */
  release(): void {
    if (!this.#file?.isParsed) return;
    this.#file = new SourceFile(this.#file.source, this.path);
  }

  #read(): Buffer {
    if (this.#bytes) return this.#bytes;
    try {
      const stats = fs.statSync(onDisk(this.path));
      if (stats.size > MAX_FILE_BYTES) this.problem = "it is over 64 MiB";
      else if (stats.isFile()) this.#bytes = fs.readFileSync(onDisk(this.path));
      if (this.#bytes && isUtf16(this.#bytes)) this.problem = "it is UTF-16";
    } catch (error) {
      this.problem = causeOf(error);
    }
    return (this.#bytes ??= Buffer.alloc(0));
  }
}

/** The files of a folder that the go command would consider, under any build tags. */
export function readFolder(folder: string): Member[] {
  let names: string[];
  try {
    names = readEntries(folder).map(({ name }) => name);
  } catch (error) {
    // An editor may name a file in a folder that is not saved yet.
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return [];
    return [new Member(path.join(folder, "*.go"))];
  }
  return names
    .filter((name) => name.endsWith(".go") && !isHidden(name))
    .sort()
    .map((name) => new Member(path.join(folder, name)));
}

/** The go command passes over files and folders with such names. */
export function isHidden(name: string): boolean {
  return name.startsWith(".") || name.startsWith("_");
}

/** With a byte-order mark, or without: a Go file starts in ASCII, so one of its first two bytes is then zero. */
export function isUtf16(bytes: Uint8Array): boolean {
  const [first, second] = [bytes[0], bytes[1]];
  if (first === undefined || second === undefined) return false;
  return (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff) || (first === 0) !== (second === 0);
}
