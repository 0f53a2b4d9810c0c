// Decides which files git ignores. In a repository git itself is asked, since only it knows of tracked files and of the
// user's own rules. Elsewhere, or with no git installed, the .gitignore files are read.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import ignore from "ignore";
import { cached } from "../../base/cached.js";
import { decodeName, encodeName, onDisk } from "../../base/files/file-names.js";
import { displayPath, findUpwards, isInside, readIfPresent } from "../../base/files/files.js";
import { IGNORES_CASE, pathKey } from "../../base/files/letter-case.js";
import { addTo } from "../../base/lists.js";

export interface IgnoreRules {
  /** Whether the rules come from git itself. If not, a file that they ignore may still be tracked. */
  readonly areFromGit: boolean;
  ignores(file: string, isFolder: boolean): boolean;
  /** Returns the rules in force inside a folder. `has` reports whether the folder has an entry of some name. */
  within(folder: string, has: (name: string) => boolean): IgnoreRules;
}

interface IgnoreFile {
  readonly folder: string;
  /**
   * Tests a path relative to `folder` against this ignore file. An ignored parent folder does not affect the result.
   */
  test(name: string, isFolder: boolean): { ignored: boolean; unignored: boolean };
}

/** The ignore rules to use inside a folder that .gitignore excludes: everything below it is ignored too. */
export const ALL_IGNORED: IgnoreRules = { areFromGit: false, ignores: () => true, within: () => ALL_IGNORED };

/** Returns the ignore rules for a walk from `root`, which is never ignored itself, since the user named it. */
export function ignoreRulesFor(root: string, cwd: string): IgnoreRules {
  const repository = findUpwards(root, ".git");
  const fromGit = repository === undefined ? askAboutStagedCopy(root, cwd) : askGit(root);
  if (fromGit) return fromGit;

  const top = repository ?? (isInside(cwd, root) ? cwd : root);
  return fromFiles(root, isIgnoredByFiles(root, true, top) ? [] : ignoreFilesAbove(root, top));
}

/** Returns the files that `git add .` would skip. They need not exist yet. */
export function ignoredAmong(files: readonly string[], cwd: string): string[] {
  const byRepository = new Map<string | undefined, string[]>();
  for (const file of files) addTo(byRepository, findUpwards(path.dirname(file), ".git"), file);
  return [...byRepository].flatMap(([repository, members]) => {
    const fromGit = repository === undefined ? undefined : checkWithGit(members, repository);
    return fromGit ?? members.filter((file) => isIgnoredByFiles(file, false, repository ?? cwd));
  });
}

function checkWithGit(files: readonly string[], repository: string): string[] | undefined {
  // Without the dot, git would read a name that starts with a colon as a pattern.
  const names = files.map((file) => `./${displayPath(repository, file)}\0`);
  const { status, paths } = git(["check-ignore", "-z", "--stdin"], repository, { input: encodeName(names.join("")) });
  const NONE_IGNORED = 1;
  return status === 0 || status === NONE_IGNORED ? paths : undefined;
}

function isIgnoredByFiles(file: string, isFolder: boolean, top: string): boolean {
  if (!isInside(top, file)) return false;
  for (let entry = file; !isInside(entry, top); entry = path.dirname(entry)) {
    if (fromFiles(top, ignoreFilesAbove(entry, top)).ignores(entry, isFolder || entry !== file)) return true;
  }
  return false;
}

/** Returns the ignore files in the folders from an entry's own up to `top`, the deepest first. */
function ignoreFilesAbove(entry: string, top: string): IgnoreFile[] {
  const files: IgnoreFile[] = [];
  let folder = entry;
  while (!isInside(folder, top)) {
    folder = path.dirname(folder);
    files.push(...readRules(folder, ".gitignore"));
  }
  return [...files, ...readRules(top, ".git/info/exclude")];
}

/** Runs a git command that lists paths, and returns its exit status and the absolute paths. */
function git(
  args: readonly string[],
  cwd: string,
  { input, gitEnv }: { input?: Buffer; gitEnv?: NodeJS.ProcessEnv | undefined } = {},
): { status: number | null; paths: string[] } {
  // core.fsmonitor names a program, which a repository should not get to run by being walked.
  const settings = ["-c", "core.fsmonitor=false"];
  // In a git hook these point at the hook's own repository, by paths that hold only in its top folder.
  const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined, ...gitEnv };
  const { status, stdout } = spawnSync("git", [...settings, ...args], { cwd, env, input, maxBuffer: 1 << 30 });
  const entries = status === 0 ? stdout.toString("latin1").split("\0").filter(Boolean) : [];
  return { status, paths: entries.map((entry) => path.resolve(cwd, decodeName(Buffer.from(entry, "latin1")))) };
}

/**
 * Returns git's ignore rules if `cwd` is a copy of the staged files made by a git hook, or else undefined. The copy is
 * outside the repository, but the hook's environment still locates git's index, which tells what is tracked.
 */
function askAboutStagedCopy(root: string, cwd: string): IgnoreRules | undefined {
  const { GIT_DIR = ".git", GIT_INDEX_FILE, OLDPWD } = process.env;
  if (!GIT_INDEX_FILE || !OLDPWD || !isInside(cwd, root)) return undefined;
  const gitEnv = {
    GIT_DIR: path.resolve(OLDPWD, GIT_DIR),
    GIT_INDEX_FILE: path.resolve(OLDPWD, GIT_INDEX_FILE),
    GIT_WORK_TREE: cwd,
  };
  const missing = git(["ls-files", "-z", "--deleted"], cwd, { gitEnv });
  const isCopy = missing.status === 0 && missing.paths.length === 0;
  return isCopy ? askGit(root, gitEnv) : undefined;
}

/** Returns git's ignore rules under `root`, or undefined if git fails. `gitEnv` locates a repository elsewhere. */
function askGit(root: string, gitEnv?: NodeJS.ProcessEnv): IgnoreRules | undefined {
  const args = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  const { status, paths } = git(args, root, { gitEnv });
  if (status !== 0) return undefined;
  // git gives a folder the letter case that its index has, which may differ from the disk's.
  const ignored = new Set(paths.map(pathKey));
  const rules: IgnoreRules = {
    areFromGit: true,
    ignores: (file) => ignored.has(pathKey(file)),
    within: (folder, has) => (folder !== root && has(".git") ? (askGit(folder) ?? rules) : rules),
  };
  return rules;
}

/** Returns the rules of some ignore files, listed deepest first. The first with a rule for a path decides. */
function fromFiles(root: string, files: readonly IgnoreFile[]): IgnoreRules {
  const self: IgnoreRules = {
    areFromGit: false,
    ignores(file, isFolder) {
      for (const { folder, test } of files) {
        const { ignored, unignored } = test(displayPath(folder, file), isFolder);
        if (ignored || unignored) return ignored;
      }
      return false;
    },
    within(folder, has) {
      const fromGit = folder !== root && has(".git") ? askGit(folder) : undefined;
      return fromGit ?? (has(".gitignore") ? fromFiles(root, [...readRules(folder, ".gitignore"), ...files]) : self);
    },
  };
  return self;
}

function readRules(folder: string, name: string): IgnoreFile[] {
  const file = path.join(folder, name);
  const text = readIfPresent(file);
  // git does not follow a link to a .gitignore file.
  if (!text || (name === ".gitignore" && fs.lstatSync(onDisk(file)).isSymbolicLink())) return [];
  const rules = newRules().add(text);
  const byDepth = new Map<number, ignore.Ignore>();
  const test: IgnoreFile["test"] = (entry, isFolder) => {
    const depth = entry.split("/").length - 1;
    return cached(byDepth, depth, () => withFoldersIncluded(rules, depth)).test(isFolder ? `${entry}/` : entry);
  };
  return [{ folder, test }];
}

/**
 * Returns `rules` plus `!` patterns that un-ignore all folders down to `depth`. Otherwise the `ignore` package ignores
 * every file in an ignored folder, even if another ignore file re-includes the folder.
 */
function withFoldersIncluded(rules: ignore.Ignore, depth: number): ignore.Ignore {
  const folders = Array.from({ length: depth }, (_, above) => `!/${"*/".repeat(above + 1)}`);
  return newRules().add(rules).add(folders);
}

function newRules(): ignore.Ignore {
  return ignore({ ignorecase: IGNORES_CASE, allowRelativePaths: true });
}
