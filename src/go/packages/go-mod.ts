import path from "node:path";
import { readIfPresent } from "../../base/files/files.js";
import { unquote } from "../syntax/literals.js";

export interface Replacement {
  readonly module: string;
  /** The version of the module that is replaced, or undefined if all versions are. */
  readonly version: string | undefined;
  /** The replacement: a folder, or a module path if `targetVersion` is given. */
  readonly target: string;
  readonly targetVersion: string | undefined;
}

/** The directives that the tool needs from a go.mod or a go.work file. The two share a syntax. */
export interface ModFile {
  module?: string;
  /** The version in the `go` directive, such as `1.27`. */
  go?: string;
  /** The name in the `toolchain` directive, such as `go1.27.1`. */
  toolchain?: string;
  readonly ignores: string[];
  readonly requires: { readonly module: string; readonly version: string }[];
  readonly replaces: Replacement[];
  readonly uses: string[];
}

export interface Manifest extends ModFile {
  readonly file: string;
  readonly folder: string;
}

const WORD = /\/\/.*|"(?:[^"\\]|\\.)*"|`[^`]*`|[()]|=>|(?:(?!\/\/|=>)[^\s()])+/g;

export function readManifest(file: string): Manifest {
  return { ...parseModFile(readIfPresent(file) ?? ""), file, folder: path.dirname(file) };
}

/** Parses a go.mod or go.work file. Unknown directives are skipped, so that a newer one does no harm. */
export function parseModFile(text: string): ModFile {
  const file: ModFile = { ignores: [], requires: [], replaces: [], uses: [] };
  let block: string | undefined;
  for (const line of text.split("\n")) {
    const words = (line.match(WORD) ?? []).filter((word) => !word.startsWith("//"));
    if (words[0] === ")") block = undefined;
    else if (block === undefined && words[1] === "(") block = words.at(-1) === ")" ? undefined : words[0];
    else addDirective(file, block === undefined ? words : [block, ...words]);
  }
  return file;
}

function addDirective(file: ModFile, words: readonly string[]): void {
  const [verb, first, ...rest] = words.map((word) => unquote(word) ?? word);
  if (first === undefined) return;
  if (verb === "module") file.module = first;
  else if (verb === "go") file.go = first;
  else if (verb === "toolchain") file.toolchain = first;
  else if (verb === "ignore") file.ignores.push(first);
  else if (verb === "use") file.uses.push(first);
  else if (verb === "require" && rest[0] !== undefined) file.requires.push({ module: first, version: rest[0] });
  else if (verb === "replace") {
    const arrow = rest.indexOf("=>");
    const [target, targetVersion] = rest.slice(arrow + 1);
    if (arrow < 0 || target === undefined) return;
    file.replaces.push({ module: first, version: arrow > 0 ? rest[0] : undefined, target, targetVersion });
  }
}

/** Compares two module versions for sorting, by semantic versioning: a pre-release comes before its release. */
export function compareVersions(a: string, b: string): number {
  const split = (version: string): string[] => version.replace(/\+.*/, "").split(/-(.*)/);
  const compare = (x = "", y = ""): number => x.localeCompare(y, "en", { numeric: true });
  const [releaseA, preA] = split(a);
  const [releaseB, preB] = split(b);
  return compare(releaseA, releaseB) || (preA && preB ? compare(preA, preB) : Number(!preA) - Number(!preB));
}

/** Returns the minor version of Go: 27 for `1.27`, `go1.27rc1` or `devel go1.27-abc`, and 0 for anything else. */
export function minorOf(goVersion: string | undefined): number {
  return Number(/(?:^|go)1\.(\d+)/.exec(goVersion ?? "")?.[1] ?? 0);
}
