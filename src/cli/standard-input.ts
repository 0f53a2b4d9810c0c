import { MAX_FILE_BYTES } from "../go/syntax/limits.js";
import type { InputText } from "../run/discover/discover.js";
import type { CliOptions } from "./options.js";

/** Reads standard input if the path is `-`, and otherwise returns undefined. */
export async function textFor({ paths, stdinFilename }: CliOptions): Promise<InputText | undefined> {
  return paths[0] === "-" ? { bytes: await readStandardInput(), path: stdinFilename } : undefined;
}

async function readStandardInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of process.stdin) {
    chunks.push(chunk as Buffer);
    length += (chunk as Buffer).length;
    // One byte too many is enough for the limit to be reported.
    if (length > MAX_FILE_BYTES) break;
  }
  return Buffer.concat(chunks);
}
