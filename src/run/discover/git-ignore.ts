// What git ignores. In a repository git itself is asked, since only it knows of tracked files and of
// the user's own rules. Elsewhere, or with no git installed, the .gitignore files are read.
import { spawnSync } from "node:child_process";
import path from "node:path";
import ignore from "ignore";
import { decodeName } from "../../base/file-names.js";
import { findUpwards, isInside, readIfPresent } from "../../base/files.js";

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

  const top = repository ?? (isInside(cwd, root) ? cwd : root);
  const above: RuleFile[] = [];
  for (let folder = root; folder !== top;) above.push(...readRules((folder = path.dirname(folder)), ".gitignore"));
  above.push(...readRules(top, ".git/info/exclude"));
  return fromFiles(root, fromFiles(root, above).ignores(root, true) ? [] : above);
}

function askGit(root: string): IgnoreRules | undefined {
  // core.fsmonitor names a program, which a repository should not get to run by being walked.
  const args = [
    "-c",
    "core.fsmonitor=false",
    "ls-files",
    "-z",
    "--others",
    "--ignored",
    "--exclude-standard",
    "--directory",
  ];
  // In a git hook these point at the hook's own repository, by paths that hold only in its top folder.
  const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  const { status, stdout } = spawnSync("git", args, { cwd: root, env, maxBuffer: 1 << 30 });
  if (status !== 0) return undefined;
  const entries = stdout.toString("latin1").split("\0");
  const ignored = new Set(entries.map((entry) => path.resolve(root, decodeName(Buffer.from(entry, "latin1")))));
  const rules: IgnoreRules = {
    ignores: (file) => ignored.has(file),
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
  return text ? [{ folder, rules: ignore({ ignorecase: false, allowRelativePaths: true }).add(text) }] : [];
}
