/** A rule's match counts, from which hints are made. It is plain data, so a worker thread can send it. */
export interface Tally {
  /** The index of the rule among the rules of the run. */
  readonly rule: number;
  /** How many places fit the pattern, before any condition is tested. */
  readonly unconditional: number;
  /** How many matches remain after the conditions are tested. */
  readonly kept: number;
  readonly pointerMismatches: readonly PointerMismatch[];
}

/** A failed type condition, and the capture's actual type, which differs only by a pointer: `*T` for `X=T`. */
export interface PointerMismatch {
  readonly condition: string;
  readonly type: string;
}

export function totalFor(rule: number, tallies: readonly Tally[]): Tally {
  const own = tallies.filter((each) => each.rule === rule);
  return {
    rule,
    unconditional: own.reduce((sum, each) => sum + each.unconditional, 0),
    kept: own.reduce((sum, each) => sum + each.kept, 0),
    pointerMismatches: own.flatMap((each) => each.pointerMismatches),
  };
}
