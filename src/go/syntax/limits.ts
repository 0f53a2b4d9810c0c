// Limits on the size of the input. Node aborts when its heap is full, so most limits are in proportion to the heap.
import v8 from "node:v8";
import { MigrateError } from "../../base/errors.js";
import type { Declaration } from "./outline.js";

export const MAX_FILE_BYTES = 64 << 20;
const MAX_NESTING = 1000;
const MAX_DECLARATION_LENGTH = 16 << 20;

/** The bytes of heap that one syntax node needs, with room for the edited copy and the diff. */
const BYTES_PER_NODE = 450;
/** The bytes of heap that one syntax node takes with its tokens and scopes, with no room for an edited copy. */
const BYTES_PER_HELD_NODE = 210;
const BYTES_PER_LINE = 250;
const BYTES_PER_CHARACTER = 7;
/** The length up to which a file's text is left out of its memory estimate. Each further character is counted. */
const ORDINARY_LENGTH = 8 << 20;
/** A number of nodes that fits in any heap, so that most files need not ask for the heap's size. */
const ALWAYS_FITS = 100_000;
const ADVICE = "leave it out with --exclude, or raise Node's heap, as with NODE_OPTIONS=--max-old-space-size=8192";

let heap: number | undefined;
let oldSpace: number | undefined;

/** Returns the limit that a declaration exceeds, as the end of a message, or undefined if it may be parsed. */
export function exceededLimit({ keyword, depth, start, end }: Declaration): string | undefined {
  // The limit is for an assertion's expression, so its own brackets and its function's braces are allowed on top.
  if (depth > MAX_NESTING + (keyword === "func" ? 2 : 1)) return "is nested over 1,000 deep, which is the limit";
  if (end - start > MAX_DECLARATION_LENGTH) return "is over 16 MiB, which is the limit for one that must be parsed";
  return undefined;
}

/** Returns the bytes of heap that a file's text needs while it is worked on, beyond what its nodes account for. */
export function roomForText({ length }: string): number {
  return Math.max(0, length - ORDINARY_LENGTH) * BYTES_PER_CHARACTER;
}

/** Returns the bytes in which V8 stores each character of a text: 2 if any is beyond Latin-1, and otherwise 1. */
export function bytesPerCharacter(text: string): number {
  return /[\u0100-\uffff]/.test(text) ? 2 : 1;
}

/** Throws unless the heap has room for `count` syntax nodes in addition to `textBytes` bytes of text. */
export function checkNodeCount(count: number, textBytes = 0): void {
  if (count * BYTES_PER_NODE + textBytes <= ALWAYS_FITS * BYTES_PER_NODE) return;
  if (textBytes >= heapSize())
    throw new MigrateError(`the file's text and its edited copies are over the limit for this heap; ${ADVICE}`);
  check(count, BYTES_PER_NODE, "syntax nodes and edits", heapSize() - textBytes);
}

/** Throws unless the heap has room for `count` syntax nodes, the total for a file's old and edited texts. */
export function checkHeldNodes(count: number): void {
  if (count <= ALWAYS_FITS) return;
  check(count, BYTES_PER_HELD_NODE, "syntax nodes in its old and new texts", (oldSpace ??= oldSpaceSize()));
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

/** Returns the bytes in V8's old space. The heap limit also counts the young generation, which is 192 MB in Node 24. */
function oldSpaceSize(): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const megabytes = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  return Math.min(heapSize(), Number(megabytes) * 2 ** 20 || Infinity);
}
