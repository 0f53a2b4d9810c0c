// Works out which files of a package are built together, over all platforms, tags and versions of Go.
// a_linux.go is never built with b_windows.go, and always with a file that has `//go:build unix`.
import path from "node:path";
import type { SourceFile } from "../syntax/source-file.js";
import { ARCHITECTURES, constraintOf, holds, SYSTEMS, tagsIn, versionOf, type Constraint } from "./constraints.js";
import { allPlatforms, isSet, subsetsOf, type Go } from "./tags.js";

export interface BuiltTogether {
  /** The other files that at least one build includes along with the given file. */
  readonly possible: readonly SourceFile[];
  /** True if every build that includes the given file also includes at least one file of `possible`. */
  readonly isCertain: boolean;
}

type Tags = (tag: string) => boolean;

const MAX_FREE_TAGS = 8;
/** A dummy Go version to pass to `isSet` for platform tags, which do not depend on the version. */
const ANY_GO: Go = { hasVersion: () => false, hasToolTag: () => false };

/**
 * Returns which of `others` are built along with `file`. If that cannot be worked out, all are possible and none is
 * certain. `oldestGo` is the minor version in go.mod.
 */
export function filesBuiltWith(file: SourceFile, others: readonly SourceFile[], oldestGo: number): BuiltTogether {
  const unknown = { possible: others, isCertain: false };
  const [own, ...theirs] = [file, ...others].map(constraintWithCgo);
  if (!own || !theirs.every((each) => each !== undefined)) return unknown;
  const tags = [...new Set([own, ...theirs].flatMap(tagsIn))];
  const free = tags.filter((tag) => !isPlatformTag(tag));
  // A file tagged `ignore` is built alone, by naming it.
  if (tagsIn(own).includes("ignore") || free.length > MAX_FREE_TAGS) return unknown;

  const builds = buildsOver(free, tags.length > free.length, oldestGo).filter((build) => holds(own, build));
  if (builds.length === 0) return unknown;
  const dependable = theirs.filter((_, at) => file.isTest || !others[at]!.isTest);
  return {
    possible: others.filter((_, at) => builds.some((build) => holds(theirs[at]!, build))),
    isCertain: builds.every((build) => dependable.some((each) => holds(each, build))),
  };
}

function constraintWithCgo(file: SourceFile): Constraint | undefined {
  const constraint = constraintOf(path.basename(file.path!), file.header);
  if (!constraint || !file.usesCgo) return constraint;
  return { op: "and", operands: [constraint, { op: "tag", name: "cgo" }] };
}

function buildsOver(free: readonly string[], platformMatters: boolean, oldestGo: number): Tags[] {
  // Each version of Go also sets the tags of all earlier versions.
  const isPossible = (set: readonly string[]): boolean => {
    const version = Math.max(oldestGo, ...set.map((tag) => versionOf(tag) ?? 0));
    return free.every((tag) => set.includes(tag) || (versionOf(tag) ?? Infinity) > version);
  };
  const platforms = allPlatforms().slice(0, platformMatters ? undefined : 1);
  return subsetsOf(free)
    .filter(isPossible)
    .flatMap((set) =>
      platforms.map(
        (platform) => (tag: string) => (isPlatformTag(tag) ? isSet(tag, platform, ANY_GO) : set.includes(tag)),
      ),
    );
}

function isPlatformTag(tag: string): boolean {
  return SYSTEMS.has(tag) || ARCHITECTURES.has(tag) || tag === "unix" || tag === "cgo";
}
