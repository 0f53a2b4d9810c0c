// What is too large to work on. Node aborts when its heap is full, so what fills the heap is limited in proportion.
import v8 from "node:v8";
import { MigrateError } from "../../base/errors.js";
import type { Declaration } from "./outline.js";

export const MAX_FILE_BYTES = 64 << 20;
const MAX_NESTING = 1000;
const MAX_DECLARATION_LENGTH = 16 << 20;

/** The heap that each takes, with room for the edited copy and the diff. */
const BYTES_PER_NODE = 450;
const BYTES_PER_LINE = 250;
const BYTES_PER_CHARACTER = 7;
/** The figure for a node has room for a text of this length. */
const ORDINARY_LENGTH = 8 << 20;
/** No heap is too small for this many nodes, so most files need not ask how large it is. */
const ALWAYS_FITS = 100_000;
const ADVICE = "leave it out with --exclude, or raise Node's heap, as with NODE_OPTIONS=--max-old-space-size=8192";

let heap: number | undefined;

/** Why a declaration is not to be parsed, if it is not. */
export function limitPassed({ keyword, depth, start, end }: Declaration): string | undefined {
  // A site's own brackets and those of its function do not count towards its depth.
  if (depth > MAX_NESTING + (keyword === "func" ? 2 : 1)) return "is nested over 1,000 deep, which is the limit";
  if (end - start > MAX_DECLARATION_LENGTH) return "is over 16 MiB, which is the limit for one that must be parsed";
  return undefined;
}

/** The heap that a file's text takes while it is worked on, besides what its nodes account for. */
export function roomForText({ length }: string): number {
  return Math.max(0, length - ORDINARY_LENGTH) * BYTES_PER_CHARACTER;
}

/** One character beyond Latin-1 has V8 store each of a text's characters in two bytes. */
export function bytesPerCharacter(text: string): number {
  return /[\u0100-\uffff]/.test(text) ? 2 : 1;
}

/** `textBytes` is what texts take of the same heap. */
export function checkNodeCount(count: number, textBytes = 0): void {
  if (count * BYTES_PER_NODE + textBytes <= ALWAYS_FITS * BYTES_PER_NODE) return;
  if (textBytes >= heapSize())
    throw new MigrateError(`the file's text and its edited copies are over the limit for this heap; ${ADVICE}`);
  check(count, BYTES_PER_NODE, "syntax nodes and edits", heapSize() - textBytes);
}

export function checkLineCount(bytes: Buffer): void {
  let count = 0;
  if (bytes.length <= 10 * ALWAYS_FITS) return;
  for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) check(++count, BYTES_PER_LINE, "lines");
}

function check(count: number, bytesEach: number, what: string, room = heapSize()): void {
  if (count * bytesEach <= room) return;
  const limit = Math.floor(room / bytesEach).toLocaleString("en");
  throw new MigrateError(`the file has over ${limit} ${what}, which is the limit for this heap; ${ADVICE}`);
}

function heapSize(): number {
  return (heap ??= v8.getHeapStatistics().heap_size_limit);
}
