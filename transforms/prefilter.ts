// The cheap tests that keep files and declarations which cannot hold a site from being parsed.
// They may pass what is no site. A declaration that passes and does not parse is reported, so they are tight.
const { raw } = String;

const GAP = raw`(?:\s|/\*(?:(?!\*/)[^])*\*/|//.*\r?\n)*`;
const ELEMENT = raw`(?:struct|u?int\d*|uintptr|float\d\d|complex\d+|byte|rune|bool|string|any|error)\b`;
const ONE_ELEMENT = raw`\[${GAP}1${GAP}\]${GAP}${ELEMENT}`;
const BOOL_KEY = raw`\[${GAP}bool${GAP}\]`;
const INDEXED = raw`(?:${GAP}\))*${GAP}\[(?!\w*:)`;
/** From a `_` that is assigned to, up to the start of any one of the values. */
const DISCARDING = raw`\b_\b[^=\n]{0,200}=(?:(?:[^\n]|(?<=[=,({]\s*)\n){0,2000}?,)?${GAP}(?:\(${GAP})*`;

/** `[1]T{…}[` */
export const INDEXED_LITERAL = new RegExp(raw`${ONE_ELEMENT}(?:${GAP}\{(?:[^{}]|\{[^{}]*\}){0,2000}\}){1,2}${INDEXED}`);
/** `_ = map[bool]` */
export const DISCARDED_BOOL_MAP = new RegExp(`${DISCARDING}map${GAP}${BOOL_KEY}`);

const ONE_ELEMENTS = new RegExp(ONE_ELEMENT, "g");
const STARTS_SITE = new RegExp(`^(?:${ONE_ELEMENT}|${BOOL_KEY})`);
const INDEXED_HERE = new RegExp(INDEXED, "y");
const NEEDLES = ["[1", "[bool", "[ "].map((text) => Buffer.from(text));
const WINDOW = 512;

/** One test serves all three transforms, so each file is searched once. */
export function mayHoldSite(bytes: Buffer): boolean {
  return NEEDLES.some((needle) => {
    for (let at = bytes.indexOf(needle); at >= 0; at = bytes.indexOf(needle, at + 1)) {
      if (!canStartSite(bytes, at) || !STARTS_SITE.test(bytes.toString("latin1", at, at + WINDOW))) continue;
      // A variable's uses end with its function, and the next starts in the first column.
      const end = bytes.indexOf("\n}\n\nfunc ", at) + 1 || bytes.length;
      if (mayBeSite(bytes.toString("latin1", Math.max(0, at - WINDOW), end))) return true;
      at = end;
    }
    return false;
  });
}

function mayBeSite(text: string): boolean {
  if (!/\b_\b/.test(text)) return false;
  if (text.includes("\t_ = x[") || INDEXED_LITERAL.test(text)) return true;
  return guardLines(text) !== undefined || (/\[\s*bool/.test(text) && DISCARDED_BOOL_MAP.test(text));
}

/** Matches `_ = x[`, for each `x` that the source may declare as a `[1]T`. Nothing if it has no such line. */
export function guardLines(source: string): RegExp | undefined {
  const declared = new Map<string, number>();
  for (const { index } of source.matchAll(ONE_ELEMENTS)) {
    // The names are on this line, or on the one before if that ends in `=`.
    const line = source
      .slice(Math.max(0, index - WINDOW), index)
      .split(/(?<![=,(]\s*)\n/)
      .at(-1)!;
    // A name stands before its type, or before the `=` of its value.
    const names = line.includes("=")
      ? line.slice(0, line.lastIndexOf("="))
      : /[^:([\]{*]*$/.exec(line.replace(/\/\*.*?\*\//g, ""))![0];
    for (const name of names.match(/[\w\u0080-\uffff]+/g) ?? [])
      if (name !== "map" && name !== "var" && !declared.has(name)) declared.set(name, index);
  }
  const names = [...declared].filter(([name, from]) => isAssignedIndexed(name, source, from)).map(([name]) => name);
  const pattern = names.length > 0 ? new RegExp(`${DISCARDING}(?:${names.join("|")})${INDEXED}`) : undefined;
  return pattern?.test(source) ? pattern : undefined;
}

/** Most such arrays are buffers, and this rules them out without compiling an expression for their names. */
function isAssignedIndexed(name: string, source: string, from: number): boolean {
  for (let at = source.indexOf(name, from); at >= 0; at = source.indexOf(name, at + 1)) {
    INDEXED_HERE.lastIndex = at + name.length;
    if (INDEXED_HERE.test(source) && /\b_\b[^=\n]*=/.test(source.slice(Math.max(0, at - WINDOW), at))) return true;
  }
  return false;
}

/** Rules out `[16]` and `args[1].name`, which are nearly all there is, without making a string. */
function canStartSite(bytes: Buffer, at: number): boolean {
  const [one, closer, space, slash, a] = [0x31, 0x5d, 0x20, 0x2f, 0x61];
  if (bytes[at + 1] !== one) return true;
  const next = bytes[bytes[at + 2] === closer ? at + 3 : at + 2] ?? 0;
  return next === space || next === slash || next >= a;
}
