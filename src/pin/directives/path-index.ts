import { pathKey } from "../../base/files/letter-case.js";
import { addTo } from "../../base/lists.js";
import { ARCHITECTURES, SYSTEMS } from "../../go/packages/constraints.js";

/** A multimap keyed by file path, in which `${GOOS}` and `${GOARCH}` in a key match any system and architecture. */
export class PathIndex<T> {
  private readonly byPath = new Map<string, [value: T, pattern: string][]>();

  add(pattern: string, value: T): void {
    const entry: [T, string] = [value, pattern];
    for (const key of expansionsOf(pattern).map(pathKey)) addTo(this.byPath, key, entry);
  }

  /** Returns the values whose patterns match the file, each with its pattern, in the order they were added. */
  get(file: string): readonly [value: T, pattern: string][] {
    return this.byPath.get(pathKey(file)) ?? [];
  }
}

/** Returns every path that results from giving `${GOOS}` and `${GOARCH}` each of their possible values. */
export function expansionsOf(pattern: string): string[] {
  return withEach(pattern, "${GOOS}", SYSTEMS).flatMap((each) => withEach(each, "${GOARCH}", ARCHITECTURES));
}

function withEach(pattern: string, variable: string, values: ReadonlySet<string>): string[] {
  return pattern.includes(variable) ? [...values].map((value) => pattern.replaceAll(variable, value)) : [pattern];
}
