// Chooses a GOOS, GOARCH and tag set under which a file is built.
import path from "node:path";
import { MigrateError } from "../../base/errors.js";
import type { SourceFile } from "../syntax/source-file.js";
import { ARCHITECTURES, constraintOf, helpfulTags, holds, SYSTEMS } from "./constraints.js";
import { minorOf } from "./go-mod.js";
import type { Module } from "./module.js";
import { isSet, subsetsOf, type Go, type Platform } from "./tags.js";

export type { Platform };

export interface Target extends Platform {
  readonly tags: readonly string[];
  /** Whether the file needs the tag `ignore`, and so is a program of its own, outside its folder's package. */
  readonly alone: boolean;
}

/** What the go command on this machine can build for, and with which tags and versions of Go. */
export interface Toolchain {
  /** The supported platforms in order of preference, the host first. Only the host can have cgo. */
  readonly platforms: readonly Platform[];
  /** The build tags that the user set with `-tags` in GOFLAGS. */
  readonly userTags: readonly string[];
  /** Returns the Go release that builds a file. Its go.mod or go.work may ask for a later one than the default. */
  readonly releaseFor: (module: Module, file: string) => Release;
}

/** One installed version of Go. */
export interface Release {
  /** The release's GOROOT. `version` is its GOVERSION. */
  readonly root: string;
  readonly version: string;
  /** Returns the tags of the CPU features, such as `arm.7`, and of the experiments that are on for a platform. */
  readonly toolTagsOn: (platform: Platform) => ReadonlySet<string>;
}

/** Matches the tags that describe the toolchain or the platform, and so must not be set with `-tags`. */
const RESERVED = /^(?:unix|cgo|gc|gccgo|boringcrypto|go1\.\d+|goexperiment\..*)$/;
const MAX_TAGS_SEARCHED = 10;

/** Returns a target that builds a file, with the fewest extra tags, or undefined if none is found. */
export function targetFor(file: SourceFile, module: Module, toolchain: Toolchain): Target | undefined {
  const constraint = constraintOf(path.basename(file.path!), file.header);
  if (!constraint) return undefined;
  const isSettable = (tag: string): boolean =>
    !RESERVED.test(tag) && !SYSTEMS.has(tag) && !ARCHITECTURES.has(tag.split(".")[0]!);
  const candidates = [...new Set(helpfulTags(constraint))].filter(isSettable);
  const go = goOf(file, module, toolchain);

  for (const extra of tagSetsToTry(candidates)) {
    for (const tags of [[...new Set([...toolchain.userTags, ...extra])], extra]) {
      const platform = toolchain.platforms.find(
        (each) => (each.cgo || !file.usesCgo) && holds(constraint, (tag) => tags.includes(tag) || isSet(tag, each, go)),
      );
      // Setting `ignore` would pull every generator of the standard library into its package.
      if (platform)
        return { ...platform, tags: tags.filter((tag) => tag !== "ignore").sort(), alone: tags.includes("ignore") };
    }
  }
  return undefined;
}

/** Returns a platform's build settings with no tags but the user's, or undefined if that build leaves out the file. */
export function plainTarget(
  file: SourceFile,
  module: Module,
  platform: Platform,
  toolchain: Toolchain,
): Target | undefined {
  const target = { ...platform, tags: toolchain.userTags.toSorted(), alone: false };
  return isBuiltFor(file, module, target, toolchain) ? target : undefined;
}

export function isBuiltFor(file: SourceFile, module: Module, target: Target, toolchain: Toolchain): boolean {
  const constraint = constraintOf(path.basename(file.path!), file.header);
  if (!constraint || (file.usesCgo && !target.cgo)) return false;
  const go = goOf(file, module, toolchain);
  return holds(constraint, (tag) => target.tags.includes(tag) || isSet(tag, target, go));
}

/** Returns the platforms for names that are each `GOOS/GOARCH` or `first-class`. Throws on an unknown name. */
export function platformsNamed(names: readonly string[], { platforms }: Toolchain): Platform[] {
  const firstClass = platforms.filter((each) => each.isFirstClass).map(nameOfPlatform);
  const expanded = names.flatMap((name) => (name === "first-class" ? firstClass.toSorted() : name));
  return [...new Set(expanded)].map((name) => {
    const platform = platforms.find((each) => nameOfPlatform(each) === name);
    if (!platform)
      throw new MigrateError(`${name} is not a target; give first-class, or a GOOS/GOARCH from go tool dist list`);
    return platform;
  });
}

export function nameOfPlatform({ goos, goarch }: Platform): string {
  return `${goos}/${goarch}`;
}

/** Returns a map key that is equal for two targets exactly if they give the same build. */
export function keyOf({ goos, goarch, cgo, tags, alone }: Target): string {
  return JSON.stringify([goos, goarch, cgo, tags, alone]);
}

export function describeTarget({ goos, goarch, tags }: Target): string {
  return `${goos}/${goarch}${tags.length > 0 ? ` with -tags ${tags.join(",")}` : ""}`;
}

function goOf(file: SourceFile, module: Module, { releaseFor }: Toolchain): Go {
  const release = (): Release => releaseFor(module, file.path!);
  return {
    // If Go is too old for the module, select the file anyway, so that the go command reports the version.
    hasVersion: (minor) => minor <= module.oldestGo || minor <= minorOf(release().version),
    hasToolTag: (tag, platform) => release().toolTagsOn(platform).has(tag),
  };
}

/** Returns the sets of build tags to try so that a file builds: the smallest first, and those with `ignore` last. */
function tagSetsToTry(tags: readonly string[]): string[][] {
  const all = subsetsOf(tags.slice(0, MAX_TAGS_SEARCHED));
  const cost = (set: readonly string[]): number => set.length + (set.includes("ignore") ? tags.length : 0);
  return [...all, [...tags]].sort((a, b) => cost(a) - cost(b));
}
