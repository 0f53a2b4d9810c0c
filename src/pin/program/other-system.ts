// `GOOS=windows go generate` hands that GOOS on to `go run`, which then builds a program that this machine cannot run.
import path from "node:path";
import { ARCHITECTURES, constraintOf, helpfulTags, holds, SYSTEMS } from "../../go/packages/constraints.js";
import { isSet, type Go } from "../../go/packages/tags.js";
import type { SourceFile } from "../../go/syntax/source-file.js";

/** Go's names, where Node's differ. */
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
/** Enough for any real constraint, and few enough to try every choice. */
const MAX_TAGS = 10;

/** Whether it takes another GOOS or GOARCH to build a file, whatever the other tags are. */
export function isForOtherSystem(file: SourceFile): boolean {
  const constraint = constraintOf(path.basename(file.path ?? ""), file.header);
  if (!constraint) return false;
  const tags = new Set([...helpfulTags(constraint), ...helpfulTags(constraint, true)]);
  const free = [...tags].filter((tag) => !namesPlatform(tag));
  if (free.length > MAX_TAGS) return false;
  const choices = free.reduce<string[][]>((sets, tag) => sets.flatMap((set) => [set, [...set, tag]]), [[]]);
  const isOfHost = (tag: string): boolean => isSet(tag, { goos: GOOS, goarch: GOARCH, cgo: true }, ANY_GO);
  return !choices.some((chosen) =>
    holds(constraint, (tag) => (namesPlatform(tag) ? isOfHost(tag) : chosen.includes(tag))),
  );
}

function namesPlatform(tag: string): boolean {
  return tag === "unix" || SYSTEMS.has(tag) || ARCHITECTURES.has(tag.split(".")[0]!);
}
