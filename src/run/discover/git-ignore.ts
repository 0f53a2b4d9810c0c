// What git ignores. In a repository git itself is asked, since only it knows of tracked files and of
// the user's own rules. Elsewhere, or with no git installed, the .gitignore files are read.
import { spawnSync } from "node:child_process";
import path from "node:path";
import ignore from "ignore";
import { decodeName, encodeName } from "../../base/file-names.js";
import { displayPath, findUpwards, isInside, readIfPresent } from "../../base/files.js";
import { IGNORES_CASE, pathKey } from "../../base/letter-case.js";
import { addTo } from "../../base/lists.js";

export interface IgnoreRules {
  ignores(file: string, isFolder: boolean): boolean;
  /** The rules in force inside a folder, given a test for the names it holds. */
  within(folder: string, has: (name: string) => boolean): IgnoreRules;
}

interface RuleFile {
  readonly folder: string;
  readonly rules: ignore.Ignore;
}

/** The rules for a walk from `root`. The root itself was named outright, so it is never ignored. */
export function ignoreRulesFor(root: string, cwd: string): IgnoreRules {
  const repository = findUpwards(root, ".git");
  const fromGit = repository === undefined ? undefined : askGit(root);
  if (fromGit) return fromGit;

  const above = ruleFilesAbove(root, repository ?? (isInside(cwd, root) ? cwd : root));
  return fromFiles(root, fromFiles(root, above).ignores(root, true) ? [] : above);
}

/** Those of some files that `git add .` would pass over. They need not exist yet. */
export function ignoredAmong(files: readonly string[], cwd: string): string[] {
  const byRepository = new Map<string | undefined, string[]>();
  for (const file of files) addTo(byRepository, findUpwards(path.dirname(file), ".git"), file);
  return [...byRepository].flatMap(([repository, members]) => {
    const fromGit = repository === undefined ? undefined : checkWithGit(members, repository);
    return fromGit ?? members.filter((file) => isIgnoredByFiles(file, repository ?? cwd));
  });
}

function checkWithGit(files: readonly string[], repository: string): string[] | undefined {
  // Without the dot, git would read a name that starts with a colon as a pattern.
  const names = files.map((file) => `./${displayPath(repository, file)}\0`);
  const { status, paths } = git(["check-ignore", "-z", "--stdin"], repository, encodeName(names.join("")));
  const NONE_IGNORED = 1;
  return status === 0 || status === NONE_IGNORED ? paths : undefined;
}

function isIgnoredByFiles(file: string, top: string): boolean {
  if (!isInside(top, file)) return false;
  for (let entry = file; !isInside(entry, top); entry = path.dirname(entry)) {
    if (fromFiles(top, ruleFilesAbove(entry, top)).ignores(entry, entry !== file)) return true;
  }
  return false;
}

/** Those in the folders from an entry's own up to `top`, the deepest first. */
function ruleFilesAbove(entry: string, top: string): RuleFile[] {
  const files: RuleFile[] = [];
  let folder = entry;
  while (!isInside(folder, top)) {
    folder = path.dirname(folder);
    files.push(...readRules(folder, ".gitignore"));
  }
  return [...files, ...readRules(top, ".git/info/exclude")];
}

/** Runs a git command that lists paths. */
function git(args: readonly string[], cwd: string, input?: Buffer): { status: number | null; paths: string[] } {
  // core.fsmonitor names a program, which a repository should not get to run by being walked.
  const settings = ["-c", "core.fsmonitor=false"];
  // In a git hook these point at the hook's own repository, by paths that hold only in its top folder.
  const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  const { status, stdout } = spawnSync("git", [...settings, ...args], { cwd, env, input, maxBuffer: 1 << 30 });
  const entries = status === 0 ? stdout.toString("latin1").split("\0").filter(Boolean) : [];
  return { status, paths: entries.map((entry) => path.resolve(cwd, decodeName(Buffer.from(entry, "latin1")))) };
}

function askGit(root: string): IgnoreRules | undefined {
  const { status, paths } = git(["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"], root);
  if (status !== 0) return undefined;
  // git spells a folder as its index does, which may not be as the disk does.
  const ignored = new Set(paths.map(pathKey));
  const rules: IgnoreRules = {
    ignores: (file) => ignored.has(pathKey(file)),
    within: (folder, has) => (folder !== root && has(".git") ? (askGit(folder) ?? rules) : rules),
  };
  return rules;
}

/** `files` has the deepest first, and the deepest with a rule for a path decides. */
function fromFiles(root: string, files: readonly RuleFile[]): IgnoreRules {
  const self: IgnoreRules = {
    ignores(file, isFolder) {
      for (const { folder, rules } of files) {
        const { ignored, unignored } = rules.test(path.relative(folder, file) + (isFolder ? "/" : ""));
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

function readRules(folder: string, name: string): RuleFile[] {
  const text = readIfPresent(path.join(folder, name));
  return text ? [{ folder, rules: ignore({ ignorecase: IGNORES_CASE, allowRelativePaths: true }).add(text) }] : [];
}
