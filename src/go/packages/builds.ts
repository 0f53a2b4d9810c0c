// Works out which builds include a file, without running Go. A build is a GOOS and a GOARCH, with or without cgo.
import path from "node:path";
import { cached } from "../../base/cached.js";
import type { SourceFile } from "../syntax/source-file.js";
import { constraintOf, holds, spellConstraint } from "./constraints.js";
import type { Module } from "./module.js";
import { allPlatforms, isSet, type Go, type Platform } from "./tags.js";

interface Build extends Platform {
  readonly name: string;
  /**
   * Whether to assume that the build tags for CPU features, experiments and newer Go versions are all set. They depend
   * on the toolchain, so each platform is tried both ways.
   */
  readonly hasExtras: boolean;
}

let everyBuild: readonly Build[] | undefined;

/** Returns the names of the builds that include a file when `tags` are set, such as "linux/amd64 cgo". */
export function buildsOf(file: SourceFile, module: Module, tags: readonly string[]): ReadonlySet<string> {
  const constraint = constraintOf(path.basename(file.path ?? ""), file.header);
  if (!constraint) return new Set();
  const text = spellConstraint(constraint);
  const mentioned = tags.filter((tag) => text.includes(tag));
  const key = JSON.stringify([text, file.usesCgo, mentioned]);
  const takesFile = (build: Build): boolean =>
    (build.cgo || !file.usesCgo) &&
    holds(constraint, (tag) => tags.includes(tag) || isSet(tag, build, goOf(build, module)));
  const namesOf = (builds: readonly Build[]): Set<string> => new Set(builds.map(({ name }) => name));
  return cached(module.buildsByConstraint, key, () => namesOf(allBuilds().filter(takesFile)));
}

/** Reports whether a file is built on every platform, with and without cgo, when `tags` are set. */
export function isAlwaysBuilt(file: SourceFile, module: Module, tags: readonly string[]): boolean {
  return buildsOf(file, module, tags).size === allBuilds().length;
}

function goOf({ hasExtras }: Build, module: Module): Go {
  return {
    hasVersion: (minor) => {
      const installed = module.installedGo;
      return installed === undefined ? hasExtras || minor <= module.oldestGo : minor <= installed;
    },
    hasToolTag: () => hasExtras,
  };
}

function allBuilds(): readonly Build[] {
  everyBuild ??= allPlatforms().flatMap((platform) => [buildOn(platform, false), buildOn(platform, true)]);
  return everyBuild;
}

function buildOn({ goos, goarch, cgo }: Platform, hasExtras: boolean): Build {
  const name = `${goos}/${goarch}${cgo ? " cgo" : ""}${hasExtras ? " extras" : ""}`;
  return { goos, goarch, cgo, hasExtras, name };
}
