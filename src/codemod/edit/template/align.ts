type Pairing = (number | undefined)[];

/**
 * Aligns two lists of words in order, and returns for each word of `to` its index in `from`, or undefined.
 * `f ( $A )` and `g ( $A )` give [undefined, 1, 2, 3]. Placeholders score most, then names; adjacent pairs score more.
 */
export function align(from: readonly string[], to: readonly string[]): Pairing {
  const width = to.length + 1;
  // The best score from each pair of positions on, if the previous words were paired and if they were not.
  const afterPair = new Int32Array((from.length + 1) * width);
  const afterNone = new Int32Array(afterPair.length);
  const ifPaired = (i: number, j: number): number => weightOf(from[i]!, to[j]!) + afterPair[(i + 1) * width + j + 1]!;
  const ifSkipped = (i: number, j: number): number =>
    Math.max(afterNone[(i + 1) * width + j]!, afterNone[i * width + j + 1]!);
  for (let i = from.length; i-- > 0;) {
    for (let j = to.length; j-- > 0;) {
      afterPair[i * width + j] = Math.max(ifPaired(i, j) + 1, ifSkipped(i, j));
      afterNone[i * width + j] = Math.max(ifPaired(i, j), ifSkipped(i, j));
    }
  }
  const pairs: Pairing = to.map(() => undefined);
  let i = 0;
  let j = 0;
  let bonus = 0;
  while (i < from.length && j < to.length) {
    const isPair: boolean = ifPaired(i, j) + bonus >= ifSkipped(i, j);
    if (isPair) pairs[j++] = i++;
    else if (afterNone[(i + 1) * width + j]! >= afterNone[i * width + j + 1]!) i++;
    else j++;
    bonus = Number(isPair);
  }
  const equalPairs = pairs.map((i, j) => (from[i!] === to[j] ? i : undefined));
  return withBracketsTogether(equalPairs, from, to);
}

/** Scores how well two tokens correspond. Any two placeholders may pair up, so `$A + $B` aligns with `$B + $A`. */
function weightOf(a: string, b: string): number {
  if (a !== b) return a.startsWith("$") && b.startsWith("$") ? 3 : -Infinity;
  return a.startsWith("$") ? 8 : /^[\w"'`\u0080-\uffff]/.test(a) ? 4 : 2;
}

/** Adjusts an alignment of old and new tokens so that, where two opening brackets are paired, their closers are too. */
function withBracketsTogether(pairs: Pairing, from: readonly string[], to: readonly string[]): Pairing {
  const oldClosers = closersOf(from);
  for (const [opener, closer] of closersOf(to)) {
    const old = oldClosers.get(pairs[opener] ?? -1);
    if (old === undefined || pairs[closer] === old || from[old] !== to[closer]) continue;
    const others = pairs.map((i, j) => (i === old || j === closer ? undefined : i));
    if (others.every((i, j) => i === undefined || i < old === j < closer)) pairs = others.with(closer, old);
  }
  return pairs;
}

function closersOf(keys: readonly string[]): Map<number, number> {
  const closers = new Map<number, number>();
  const open: number[] = [];
  for (const [index, key] of keys.entries()) {
    if (/^[([{]$/.test(key)) open.push(index);
    else if (/^[)\]}]$/.test(key) && open.length > 0) closers.set(open.pop()!, index);
  }
  return closers;
}
