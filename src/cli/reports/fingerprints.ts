// Computes the `primaryLocationLineHash` by which GitHub's code scanning follows an alert from commit to commit.
// GitHub's upload action computes the same value, and warns if ours differs.
const WINDOW = 100;
const BASE = 37n;
const END_OF_FILE = "\uFFFF";

/**
 * Returns a function from a line number to that line's fingerprint: a hash of the hundred characters from its start,
 * without spaces and tabs, and then how many lines so far have started with the same characters.
 */
export function fingerprintsOf(source: string): (line: number) => string | undefined {
  const text = source.replace(/\r\n?/g, "\n").replace(/[ \t]/g, "") + END_OF_FILE;
  const counts = new Map<string, number>();
  const lines: { window: string; count: number }[] = [];
  let start = 0;
  for (const { length } of text.split("\n")) {
    const window = text.slice(start, start + WINDOW);
    const count = (counts.get(window) ?? 0) + 1;
    counts.set(window, count);
    lines.push({ window, count });
    start += length + 1;
  }
  return (line) => {
    const found = lines[line - 1];
    return found && `${hashOf(found.window)}:${found.count}`;
  };
}

function hashOf(window: string): string {
  const padded = window.padEnd(WINDOW, "\0");
  let hash = 0n;
  for (let at = 0; at < WINDOW; at++) hash = BigInt.asUintN(64, hash * BASE + BigInt(padded.charCodeAt(at)));
  return hash.toString(16);
}
