import { MAX_FILE_BYTES } from "../go/syntax/limits.js";
import type { InputText } from "../run/discover/discover.js";
import type { CliOptions } from "./options.js";

/** Reads standard input if the path is `-`, and otherwise returns undefined. */
export async function textFor({ paths, stdinFilename }: CliOptions): Promise<InputText | undefined> {
  if (paths[0] !== "-") return undefined;
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of process.stdin) {
    chunks.push(chunk as Buffer);
    length += (chunk as Buffer).length;
    // One byte too many is enough for the limit to be reported.
    if (length > MAX_FILE_BYTES) break;
  }
  return { bytes: Buffer.concat(chunks), path: stdinFilename };
}
