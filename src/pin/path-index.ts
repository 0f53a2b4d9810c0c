import path from "node:path";
import { escapeRegExp } from "../base/text.js";
import { ARCHITECTURES, SYSTEMS } from "../go/packages/constraints.js";

/** Finds what was filed under a path in which `${GOOS}` and `${GOARCH}` stand for any target's. */
export class PathIndex<T> {
  private readonly exact = new Map<string, T[]>();
  /** The patterns that have been filed, by what they start with up to their last fixed slash. */
  private readonly patterns = new Map<string, Map<string, RegExp>>();

  add(pattern: string, value: T): void {
    if (!this.exact.has(pattern)) this.exact.set(pattern, []);
    this.exact.get(pattern)!.push(value);
    const variable = pattern.search(/\$\{GO(?:OS|ARCH)\}/);
    if (variable < 0) return;
    const folder = path.dirname(`${pattern.slice(0, variable)}x`);
    const anyOf = (names: ReadonlySet<string>): string => `(?:${[...names].join("|")})`;
    const source = escapeRegExp(pattern)
      .replaceAll(escapeRegExp("${GOOS}"), anyOf(SYSTEMS))
      .replaceAll(escapeRegExp("${GOARCH}"), anyOf(ARCHITECTURES));
    this.patterns.set(folder, (this.patterns.get(folder) ?? new Map()).set(pattern, new RegExp(`^${source}$`)));
  }

  /** Each value with the pattern that it was filed under. */
  get(file: string): [value: T, pattern: string][] {
    const matching = new Set([file]);
    for (let folder = file; folder !== (folder = path.dirname(folder));) {
      for (const [pattern, expression] of this.patterns.get(folder) ?? [])
        if (expression.test(file)) matching.add(pattern);
    }
    return [...matching].flatMap((pattern) =>
      (this.exact.get(pattern) ?? []).map((value): [T, string] => [value, pattern]),
    );
  }
}
