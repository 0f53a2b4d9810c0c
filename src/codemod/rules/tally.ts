// What a rule counts for the run's hints. The counts travel with a file's stats, under keys that no script can mean.
const MARK = "\0";

/** A match is `spelt` as the pattern says, and `kept` if it also meets the conditions. A `twin` has a detail. */
export type Counted = "spelt" | "kept" | "twin";

export function tallyKey(rule: number, what: Counted, detail = ""): string {
  return [MARK, rule, " ", what, " ", detail].join("");
}

export function isTally(key: string): boolean {
  return key.startsWith(MARK);
}

/** The counts of one kind, by their details. */
export function talliesOf(stats: ReadonlyMap<string, number>, rule: number, what: Counted): Map<string, number> {
  const prefix = tallyKey(rule, what);
  const own = [...stats].filter(([key]) => key.startsWith(prefix));
  return new Map(own.map(([key, count]) => [key.slice(prefix.length), count]));
}
