import { pathKey } from "../../base/files/letter-case.js";
import { addTo } from "../../base/lists.js";
import { ARCHITECTURES, SYSTEMS } from "../../go/packages/constraints.js";

/** Finds what was filed under a path in which `${GOOS}` and `${GOARCH}` stand for any target's. */
export class PathIndex<T> {
  private readonly byPath = new Map<string, [value: T, pattern: string][]>();

  add(pattern: string, value: T): void {
    const entry: [T, string] = [value, pattern];
    for (const key of expansionsOf(pattern).map(pathKey)) addTo(this.byPath, key, entry);
  }

  /** Each value with the pattern that it was filed under, in the order of filing. */
  get(file: string): readonly [value: T, pattern: string][] {
    return this.byPath.get(pathKey(file)) ?? [];
  }
}

/** The path for each target. */
export function expansionsOf(pattern: string): string[] {
  return withEach(pattern, "${GOOS}", SYSTEMS).flatMap((each) => withEach(each, "${GOARCH}", ARCHITECTURES));
}

function withEach(pattern: string, variable: string, values: ReadonlySet<string>): string[] {
  return pattern.includes(variable) ? [...values].map((value) => pattern.replaceAll(variable, value)) : [pattern];
}
