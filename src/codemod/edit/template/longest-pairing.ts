/**
 * Pairs the words of a pattern with those of its replacement, in order. Returns for each of the second the index
 * in the first, if it has one. Placeholders count for most, then names, and words that stay neighbours for more.
 */
export function align(from: readonly string[], to: readonly string[]): (number | undefined)[] {
  const width = to.length + 1;
  // The best score from a pair of positions on, after a pair and after none.
  const [afterPair, afterNone] = [0, 1].map(() => new Int32Array((from.length + 1) * width)) as [
    Int32Array,
    Int32Array,
  ];
  const ifPaired = (i: number, j: number): number => weightOf(from[i]!, to[j]!) + afterPair[(i + 1) * width + j + 1]!;
  const ifSkipped = (i: number, j: number): number =>
    Math.max(afterNone[(i + 1) * width + j]!, afterNone[i * width + j + 1]!);
  for (let i = from.length; i-- > 0;) {
    for (let j = to.length; j-- > 0;) {
      afterPair[i * width + j] = Math.max(ifPaired(i, j) + 1, ifSkipped(i, j));
      afterNone[i * width + j] = Math.max(ifPaired(i, j), ifSkipped(i, j));
    }
  }
  const pairs: (number | undefined)[] = to.map(() => undefined);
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
  return withBracketsTogether(
    pairs.map((i, j) => (from[i!] === to[j] ? i : undefined)),
    from,
    to,
  );
}

/** Two different placeholders make no pair, but what stands between placeholders that swap places should. */
function weightOf(a: string, b: string): number {
  if (a !== b) return a.startsWith("$") && b.startsWith("$") ? 3 : -Infinity;
  return a.startsWith("$") ? 8 : /^[\w"'`\u0080-\uffff]/.test(a) ? 4 : 2;
}

/** Where an opening bracket is paired, its own closing one is too, and not the nearest. */
function withBracketsTogether(
  pairs: (number | undefined)[],
  from: readonly string[],
  to: readonly string[],
): (number | undefined)[] {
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
