import fs from "node:fs";
import { causeOf, MigrateError } from "../../base/errors.js";
import { onDisk } from "../../base/files/file-names.js";
import { MAX_FILE_BYTES } from "../syntax/limits.js";
import { isUtf16 } from "./folder.js";

/** The buffer that every file is read into, since most are only searched. Its untouched pages take no memory. */
const shared = Buffer.allocUnsafe(1 << 23);

/** Returns a file's bytes, which are valid only until the next call. Throws if it is too large or is UTF-16. */
export function readBytes({ file, bytes: given }: { readonly file: string; readonly bytes?: Uint8Array }): Buffer {
  const bytes = given ? Buffer.from(given.buffer, given.byteOffset, given.length) : read(file);
  if (bytes.length > MAX_FILE_BYTES) throw tooLarge();
  if (isUtf16(bytes)) throw new MigrateError("the file is UTF-16, and Go source must be UTF-8; convert it");
  return bytes;
}

function read(file: string): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(onDisk(file), "r");
    // A regular file gives fewer bytes than asked for only at its end.
    const length = fs.readSync(descriptor, shared, 0, shared.length, 0);
    if (length < shared.length) return shared.subarray(0, length);
    if (fs.fstatSync(descriptor).size > MAX_FILE_BYTES) throw tooLarge();
    return fs.readFileSync(descriptor);
  } catch (error) {
    throw error instanceof MigrateError ? error : new MigrateError(`cannot read the file: ${causeOf(error)}`);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

function tooLarge(): MigrateError {
  return new MigrateError("the file is over 64 MiB, which is the limit; leave it out with --exclude");
}
