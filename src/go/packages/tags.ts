// Evaluates the build tags that the go command sets by itself, such as `linux`, `cgo` and `go1.21`.
import { ARCHITECTURES, SYSTEMS, UNIX } from "./constraints.js";

export interface Platform {
  readonly goos: string;
  readonly goarch: string;
  readonly cgo: boolean;
  readonly isFirstClass?: boolean;
}

/** Decides the build tags that depend on the toolchain, such as `go1.22`. Lazy, as it may run the go command. */
export interface Go {
  /** Reports whether the toolchain is at least Go 1.`minor`. */
  readonly hasVersion: (minor: number) => boolean;
  /** Reports whether the toolchain sets the tag of a CPU feature, such as `arm.7`, or of an experiment. */
  readonly hasToolTag: (tag: string, platform: Platform) => boolean;
}

const ALSO_MATCHES: Readonly<Record<string, string>> = { android: "linux", illumos: "solaris", ios: "darwin" };

/** Returns every combination of GOOS, GOARCH and cgo, whether or not Go supports it. */
export function allPlatforms(): Platform[] {
  return [...SYSTEMS].flatMap((goos) =>
    [...ARCHITECTURES].flatMap((goarch) => [false, true].map((cgo) => ({ goos, goarch, cgo }))),
  );
}

export function subsetsOf(tags: readonly string[]): string[][] {
  return tags.reduce<string[][]>((sets, tag) => sets.flatMap((set) => [set, [...set, tag]]), [[]]);
}

/** Reports whether the go command sets a tag by itself when it builds for a platform. */
export function isSet(tag: string, platform: Platform, go: Go): boolean {
  const { goos, goarch, cgo } = platform;
  if (tag === "cgo") return cgo;
  if (tag === "unix") return UNIX.has(goos);
  if (tag === "boringcrypto") return go.hasToolTag("goexperiment.boringcrypto", platform);
  if (/^go1\.[1-9]\d*$/.test(tag)) return go.hasVersion(Number(tag.slice("go1.".length)));
  if (tag.startsWith(`${goarch}.`) || tag.startsWith("goexperiment.")) return go.hasToolTag(tag, platform);
  return tag === "gc" || tag === goos || tag === goarch || tag === ALSO_MATCHES[goos];
}
