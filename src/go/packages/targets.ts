// Chooses a GOOS, GOARCH and tag set under which a file is built.
import path from "node:path";
import { MigrateError } from "../../base/errors.js";
import type { SourceFile } from "../syntax/source-file.js";
import { ARCHITECTURES, constraintOf, helpfulTags, holds, SYSTEMS, UNIX } from "./constraints.js";

export interface Platform {
  readonly goos: string;
  readonly goarch: string;
  readonly cgo: boolean;
  readonly isFirstClass?: boolean;
}

export interface Target extends Platform {
  readonly tags: readonly string[];
  /** The file asks for the tag `ignore`, so it is a program of its own and not part of its folder's package. */
  readonly alone: boolean;
}

export interface Toolchain {
  /** GOROOT and GOVERSION. */
  readonly root: string;
  readonly version: string;
  /** In order of preference, the host first. Only the host can have cgo. */
  readonly platforms: readonly Platform[];
  /** Such as `go1.21`, `gc` and the experiments that are on. */
  readonly ownTags: ReadonlySet<string>;
  /** From `-tags` in GOFLAGS. */
  readonly userTags: readonly string[];
}

const ALSO_MATCHES: Readonly<Record<string, string>> = { android: "linux", illumos: "solaris", ios: "darwin" };
/** Tags that `-tags` cannot honestly set. */
const RESERVED = /^(?:unix|cgo|gc|gccgo|boringcrypto|go1\.\d+|goexperiment\..*)$/;
const MAX_TAGS_SEARCHED = 10;

export function targetFor(file: SourceFile, { platforms, ownTags, userTags }: Toolchain): Target | undefined {
  const constraint = constraintOf(path.basename(file.path!), file.header);
  if (!constraint) return undefined;
  const isSettable = (tag: string): boolean =>
    !RESERVED.test(tag) && !SYSTEMS.has(tag) && !ARCHITECTURES.has(tag.split(".")[0]!);
  const candidates = [...new Set(helpfulTags(constraint))].filter(isSettable);

  for (const extra of subsets(candidates)) {
    for (const tags of [[...new Set([...userTags, ...extra])], extra]) {
      const platform = platforms.find(
        (each) =>
          (each.cgo || !file.usesCgo) && holds(constraint, (tag) => tags.includes(tag) || isSetBy(each, ownTags, tag)),
      );
      // Setting `ignore` would pull every generator of the standard library into its package.
      if (platform)
        return { ...platform, tags: tags.filter((tag) => tag !== "ignore").sort(), alone: tags.includes("ignore") };
    }
  }
  return undefined;
}

/** The target under which `go build` for a platform takes a file, with no tags but the user's own. */
export function plainTarget(
  file: SourceFile,
  platform: Platform,
  { ownTags, userTags }: Toolchain,
): Target | undefined {
  const constraint = constraintOf(path.basename(file.path!), file.header);
  const isBuilt =
    constraint &&
    (platform.cgo || !file.usesCgo) &&
    holds(constraint, (tag) => userTags.includes(tag) || isSetBy(platform, ownTags, tag));
  return isBuilt ? { ...platform, tags: userTags.toSorted(), alone: false } : undefined;
}

/** Whether a file is built on every platform, with cgo and without, given some tags. */
export function isAlwaysBuilt(file: SourceFile, tags: readonly string[]): boolean {
  const constraint = constraintOf(path.basename(file.path ?? ""), file.header);
  if (!constraint || file.usesCgo) return false;
  const holdsOn = (platform: Platform): boolean =>
    holds(
      constraint,
      (tag) => tags.includes(tag) || /^(?:gc|go1\.\d+)$/.test(tag) || isSetBy(platform, new Set(), tag),
    );
  return [...SYSTEMS].every((goos) =>
    [...ARCHITECTURES].every((goarch) => [true, false].every((cgo) => holdsOn({ goos, goarch, cgo }))),
  );
}

/** Each name is `GOOS/GOARCH` or `first-class`. */
export function platformsNamed(names: readonly string[], { platforms }: Toolchain): Platform[] {
  const expanded = names.flatMap((name) =>
    name === "first-class"
      ? platforms
          .filter((each) => each.isFirstClass)
          .map(nameOfPlatform)
          .sort()
      : name,
  );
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

export function describeTarget({ goos, goarch, tags }: Target): string {
  return `${goos}/${goarch}${tags.length > 0 ? ` with -tags ${tags.join(",")}` : ""}`;
}

function isSetBy({ goos, goarch, cgo }: Platform, ownTags: ReadonlySet<string>, tag: string): boolean {
  if (tag === "cgo") return cgo;
  if (tag === "unix") return UNIX.has(goos);
  // A feature such as `amd64.v1` belongs to its architecture.
  const [owner] = tag.split(".") as [string];
  if (ownTags.has(tag)) return owner === goarch || !ARCHITECTURES.has(owner);
  return tag === goos || tag === goarch || tag === ALSO_MATCHES[goos];
}

/** The smallest first, and those with `ignore` last. */
function subsets(tags: readonly string[]): string[][] {
  const all = tags
    .slice(0, MAX_TAGS_SEARCHED)
    .reduce<string[][]>((sets, tag) => sets.flatMap((set) => [set, [...set, tag]]), [[]]);
  const cost = (set: readonly string[]): number => set.length + (set.includes("ignore") ? tags.length : 0);
  return [...all, [...tags]].sort((a, b) => cost(a) - cost(b));
}
