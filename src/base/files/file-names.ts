// A file's name is bytes, and need not be UTF-8. In a string, each non-ASCII byte of such a name is stored as a lone
// surrogate (U+DC80 to U+DCFF), so that the bytes can be restored.
import { isUtf8 } from "node:buffer";
import fs from "node:fs";

const ESCAPED = /(?<![\ud800-\udbff])([\udc80-\udcff])/;

export interface FolderEntry {
  readonly name: string;
  isFile(): boolean;
  isDirectory(): boolean;
  isSymbolicLink(): boolean;
}

export function decodeName(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  const elements = bytes.toString("latin1").split("/");
  if (elements.length > 1) return elements.map((each) => decodeName(Buffer.from(each, "latin1"))).join("/");
  return String.fromCharCode(...[...bytes].map((byte) => (byte < 0x80 ? byte : 0xdc00 + byte)));
}

export function encodeName(name: string): Buffer {
  const pieces = name.split(ESCAPED);
  return Buffer.concat(pieces.map((each, at) => (at % 2 ? Buffer.of(each.charCodeAt(0) & 0xff) : Buffer.from(each))));
}

/** Returns a path in the form that `fs` needs: the original bytes if the name is not UTF-8, or else the string. */
export function onDisk(file: string): string | Buffer {
  return ESCAPED.test(file) ? encodeName(file) : file;
}

export function readEntries(folder: string): FolderEntry[] {
  const entries = fs.readdirSync(onDisk(folder), { withFileTypes: true });
  if (!entries.some(({ name }) => name.includes("\uFFFD"))) return entries;
  return fs.readdirSync(onDisk(folder), { encoding: "buffer" }).map((bytes) => {
    const name = decodeName(bytes);
    return Object.assign(fs.lstatSync(onDisk(`${folder}/${name}`)), { name });
  });
}

export function entriesIfReadable(folder: string): FolderEntry[] {
  try {
    return readEntries(folder);
  } catch {
    return [];
  }
}
