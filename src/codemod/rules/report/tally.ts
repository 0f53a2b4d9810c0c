/** What a rule has counted, for the run's hints. It is plain data, so it can come from a worker thread. */
export interface Tally {
  /** The rule's place among the run's rules. */
  readonly rule: number;
  /** The matches that are spelt as the pattern says. */
  readonly spelt: number;
  /** Those that also meet the conditions. */
  readonly kept: number;
  readonly twins: readonly Twin[];
}

/** A match that failed a condition on its type only by a pointer. */
export interface Twin {
  readonly condition: string;
  readonly type: string;
}

export function totalFor(rule: number, tallies: readonly Tally[]): Tally {
  const own = tallies.filter((each) => each.rule === rule);
  return {
    rule,
    spelt: own.reduce((sum, { spelt }) => sum + spelt, 0),
    kept: own.reduce((sum, { kept }) => sum + kept, 0),
    twins: own.flatMap(({ twins }) => twins),
  };
}
