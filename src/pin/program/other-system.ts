// `GOOS=windows go generate` hands that GOOS on to `go run`, which then builds a program that this machine cannot run.
import path from "node:path";
import { ARCHITECTURES, constraintOf, holds, SYSTEMS, tagsIn } from "../../go/packages/constraints.js";
import { isSet, subsetsOf, type Go } from "../../go/packages/tags.js";
import type { SourceFile } from "../../go/syntax/source-file.js";

/** Go's name for each system and architecture that Node names differently. */
const GO_NAMES: Readonly<Record<string, string>> = {
  win32: "windows",
  sunos: "solaris",
  x64: "amd64",
  ia32: "386",
  mipsel: "mipsle",
  ppc64: process.platform === "linux" ? "ppc64le" : "ppc64",
};
const GOOS = GO_NAMES[process.platform] ?? process.platform;
const GOARCH = GO_NAMES[process.arch] ?? process.arch;
const ANY_GO: Go = { hasVersion: () => true, hasToolTag: () => true };
/** The most build tags whose combinations are all tried. No real constraint has more. */
const MAX_TAGS = 10;

/** Reports whether a file builds only for a GOOS or GOARCH other than this machine's, whatever the other tags. */
export function isForOtherSystem(file: SourceFile): boolean {
  const constraint = constraintOf(path.basename(file.path ?? ""), file.header);
  if (!constraint) return false;
  const tags = new Set(tagsIn(constraint));
  const free = [...tags].filter((tag) => !namesPlatform(tag));
  if (free.length > MAX_TAGS) return false;
  const isOfHost = (tag: string): boolean => isSet(tag, { goos: GOOS, goarch: GOARCH, cgo: true }, ANY_GO);
  return !subsetsOf(free).some((chosen) =>
    holds(constraint, (tag) => (namesPlatform(tag) ? isOfHost(tag) : chosen.includes(tag))),
  );
}

function namesPlatform(tag: string): boolean {
  return tag === "unix" || SYSTEMS.has(tag) || ARCHITECTURES.has(tag.split(".")[0]!);
}
