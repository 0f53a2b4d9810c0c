// The cheap tests that keep files and declarations which cannot hold a site from being parsed.

const GAP = String.raw`(?:\s|/\*[^]{0,200}?\*/)*`;
const ELEMENT = String.raw`(?:struct|u?int(?:8|16|32|64|ptr)?|float(?:32|64)|complex(?:64|128)|byte|rune|bool|string|any|error)\b`;
const ONE_ELEMENT = String.raw`\[${GAP}1${GAP}\]${GAP}${ELEMENT}`;

/** `[1]T{…}[`: an index into a literal. */
export const INDEXED_LITERAL = new RegExp(String.raw`${ONE_ELEMENT}(?:${GAP}\{[^]{0,400}?\})(?:${GAP}\))*${GAP}\[`);
/** `[bool]T{`, of a map literal. */
export const BOOL_MAP = new RegExp(String.raw`\[${GAP}bool${GAP}\][^\n]{0,200}\{`);

const START = new RegExp(`^(?:${ONE_ELEMENT}|${BOOL_MAP.source})`);
const NEEDLES = ["[1", "[bool", "[ "].map((text) => Buffer.from(text));
const WINDOW = 256;

/** One test serves all three transforms, so each file is searched once. */
export function mayHoldSite(bytes: Buffer): boolean {
  return NEEDLES.some((needle) => {
    for (let at = bytes.indexOf(needle); at >= 0; at = bytes.indexOf(needle, at + 1)) {
      if (canStartSite(bytes, at) && START.test(bytes.toString("latin1", at, at + WINDOW))) return true;
    }
    return false;
  });
}

/** Matches `_ = x[`, for each `x` that the source may declare as a `[1]T`. Nothing if it has no such line. */
export function guardLines(source: string): RegExp | undefined {
  const names = new Set<string>();
  for (const { index } of source.matchAll(new RegExp(ONE_ELEMENT, "g"))) {
    // The name is on this line, or on the one before if that ends in `=`.
    const lines = source.slice(Math.max(0, index - WINDOW), index).split(/(?<![=,(]\s*)\n/);
    const before = lines.at(-1)!;
    for (const name of before.match(/[\w\u0080-\uffff]+/g) ?? []) names.add(name);
  }
  if (names.size === 0) return undefined;
  const values = String.raw`(?:[^\n]|(?<=[=,(]${GAP}(?://.*)?\s*)\n){0,400}?`;
  const pattern = new RegExp(
    String.raw`\b_\b[^=\n]{0,200}=${values}(?<!\w)(?:${[...names].join("|")})(?:${GAP}\))*${GAP}\[`,
  );
  return pattern.test(source) ? pattern : undefined;
}

/** Rules out `[16]` and `args[1].name`, which are nearly all there is, without making a string. */
function canStartSite(bytes: Buffer, at: number): boolean {
  const [one, closer, space, slash, a] = [0x31, 0x5d, 0x20, 0x2f, 0x61];
  if (bytes[at + 1] !== one) return true;
  const next = bytes[bytes[at + 2] === closer ? at + 3 : at + 2] ?? 0;
  return next === space || next === slash || next >= a;
}
