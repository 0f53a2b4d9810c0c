// The cheap tests that keep files and declarations which cannot hold a site from being parsed.
// They may pass what is no site. A declaration that passes and does not parse is reported, so they are tight.
const { raw } = String;

const GAP = raw`(?:\s|/\*(?:(?!\*/)[^]){0,200}\*/|//.*\r?\n)*`;
const ELEMENT = raw`(?:struct|u?int(?:8|16|32|64|ptr)?|float(?:32|64)|complex(?:64|128)|byte|rune|bool|string|any|error)\b`;
const ONE_ELEMENT = raw`\[${GAP}1${GAP}\]${GAP}${ELEMENT}`;
const BOOL_KEY = raw`\[${GAP}bool${GAP}\]`;
const BRACES = raw`${GAP}\{(?:[^{}]|\{[^{}]*\}){0,2000}\}`;
const INDEXED = raw`(?:${GAP}\))*${GAP}\[`;
/** From a `_` that is assigned to, up to the start of any one of the values. */
const DISCARDING = raw`\b_\b[^=\n]{0,200}=(?:(?:[^\n]|(?<=[=,({]\s*)\n){0,2000}?,)?${GAP}(?:\(${GAP})*`;

/** `[1]T{…}[` */
export const INDEXED_LITERAL = new RegExp(`${ONE_ELEMENT}(?:${BRACES}){1,2}${INDEXED}`);
/** `_ = map[bool]` */
export const DISCARDED_BOOL_MAP = new RegExp(`${DISCARDING}map${GAP}${BOOL_KEY}`);

const WINDOW = 512;
const START = new RegExp(raw`^(?:${ONE_ELEMENT}|${BOOL_KEY}\S)`);
const NEEDLES = ["[1", "[bool", "[ "].map((text) => Buffer.from(text));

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
    const before = source
      .slice(Math.max(0, index - WINDOW), index)
      .split(/(?<![=,(]\s*)\n/)
      .at(-1)!;
    for (const name of before.match(/[\w\u0080-\uffff]+/g) ?? []) if (name !== "map") names.add(name);
  }
  if (names.size === 0) return undefined;
  const pattern = new RegExp(`${DISCARDING}(?:${[...names].join("|")})${INDEXED}`);
  return pattern.test(source) ? pattern : undefined;
}

/** Rules out `[16]` and `args[1].name`, which are nearly all there is, without making a string. */
function canStartSite(bytes: Buffer, at: number): boolean {
  const [one, closer, space, slash, a] = [0x31, 0x5d, 0x20, 0x2f, 0x61];
  if (bytes[at + 1] !== one) return true;
  const next = bytes[bytes[at + 2] === closer ? at + 3 : at + 2] ?? 0;
  return next <= space || next === slash || next >= a;
}
