import fs from "node:fs";
import path from "node:path";
import { causeOf, MigrateError } from "../../base/errors.js";
import { onDisk, readEntries } from "../../base/files/file-names.js";
import { byPath } from "../../base/files/files.js";
import { addTo } from "../../base/lists.js";
import { MAX_FILE_BYTES } from "../syntax/limits.js";
import { SourceFile } from "../syntax/source-file.js";

/** How many times to search a folder's bytes for a name before it is cheaper to index all of its names. */
const SEARCHES_BEFORE_INDEXING = 16;

/** A Go file, read on demand, in the package being edited or in a package that it imports. */
export class Member {
  /** Why the file could not be read. Undefined if it was read, or if no read has been tried yet. */
  problem: string | undefined;
  #bytes: Buffer | undefined;
  #file: SourceFile | undefined;

  constructor(
    readonly path: string,
    /** The recently used files, whose syntax trees stay cached. This file adds itself whenever `file` is accessed. */
    private readonly used?: Set<Member>,
  ) {}

  get isTest(): boolean {
    return this.path.endsWith("_test.go");
  }

  get isLink(): boolean {
    return fs.lstatSync(onDisk(this.path)).isSymbolicLink();
  }

  get file(): SourceFile {
    this.used?.add(this);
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
    if (!this.#file && !this.mentions(name)) return false;
    return this.#outlined(() => this.file.declarationOf(name)) !== undefined;
  }

  get names(): string[] {
    return this.#outlined(() => this.file.declarations.flatMap(({ names }) => names)) ?? [];
  }

  /** The length of the file's text if any of it has been parsed, and otherwise 0. */
  get parsedLength(): number {
    return this.#file?.isParsed ? this.#file.source.length : 0;
  }

  /** Frees the file's syntax trees, and keeps its text. */
  release(): void {
    if (!this.#file?.isParsed) return;
    this.#file = new SourceFile(this.#file.source, this.path);
  }

  #outlined<T>(ask: () => T): T | undefined {
    try {
      return this.problem === undefined ? ask() : undefined;
    } catch (error) {
      if (!(error instanceof MigrateError)) throw error;
      this.problem = error.message;
      return undefined;
    }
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

/** A cache of values computed from whole packages, keyed by the computing function and then by package name. */
export type Surveys = WeakMap<object, Map<string | undefined, unknown>>;

export class Folder {
  readonly members: readonly Member[];
  readonly surveys: Surveys = new WeakMap();
  #searches = 0;
  #index: Map<string, Member[]> | undefined;
  #unreadable: readonly Member[] = [];
  readonly #found = new Map<string, readonly Member[]>();

  constructor(folder: string, used: Set<Member>) {
    this.members = readFolder(folder, used);
  }

  /** Returns the files that declare `name`, and any that cannot be read, sorted by path. */
  declarers(name: string, withTests: boolean): readonly Member[] {
    const key = `${name} ${withTests}`;
    const isWanted = (member: Member): boolean => withTests || !member.isTest;
    if (!this.#found.has(key) && this.maySearch()) {
      const declarers = this.members.filter((member) => isWanted(member) && (member.declares(name) || member.problem));
      this.#found.set(key, declarers);
    }
    return this.#found.get(key) ?? this.#indexed(name).filter(isWanted);
  }

  /** Reports whether to find a name by scanning the files' text. False after so many calls that an index is cheaper. */
  maySearch(): boolean {
    return this.#searches++ < SEARCHES_BEFORE_INDEXING;
  }

  #indexed(name: string): Member[] {
    if (!this.#index) {
      this.#index = new Map();
      for (const member of this.members)
        for (const declared of new Set(member.names)) addTo(this.#index, declared, member);
      this.#index.delete("_");
      this.#unreadable = this.members.filter(({ problem }) => problem !== undefined);
    }
    return [...(this.#index.get(name) ?? []), ...this.#unreadable].sort(byPath);
  }
}

/** Returns the Go files of a folder that the go command would consider under some build tags, sorted by name. */
export function readFolder(folder: string, used?: Set<Member>): Member[] {
  let names: string[];
  try {
    names = readEntries(folder).map(({ name }) => name);
  } catch (error) {
    // An editor may name a file in a folder that is not saved yet.
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return [];
    return [new Member(path.join(folder, "*.go"))];
  }
  const prefix = path.join(folder, path.sep);
  return names
    .filter((name) => name.endsWith(".go") && !isHidden(name))
    .sort()
    .map((name) => new Member(prefix + name, used));
}

/** Reports whether the go command ignores a file or folder with this name. */
export function isHidden(name: string): boolean {
  return name.startsWith(".") || name.startsWith("_");
}

/** Reports whether a Go file is UTF-16: it starts with a byte-order mark, or with ASCII paired with a zero byte. */
export function isUtf16(bytes: Uint8Array): boolean {
  const first = bytes[0];
  const second = bytes[1];
  if (first === undefined || second === undefined) return false;
  return (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff) || (first === 0) !== (second === 0);
}
