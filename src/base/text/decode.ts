// Decodes a text file from the encodings that editors and shells save.
import { isUtf8 } from "node:buffer";

/** Returns the text with LF line ends and no byte-order mark, or undefined if it is neither UTF-8 nor UTF-16. */
export function decodeText(bytes: Buffer): string | undefined {
  const text = decoded(bytes)?.replace(/^\uFEFF+/, "");
  return text?.includes("\n") ? text.replaceAll("\r\n", "\n") : text?.replaceAll("\r", "\n");
}

/** Decodes UTF-8 or UTF-16. As in YAML, a file with no byte-order mark is taken to start with an ASCII character. */
function decoded(bytes: Buffer): string | undefined {
  const [first, second] = bytes;
  const isBigEndian = (first === 0xfe && second === 0xff) || first === 0;
  const isLittleEndian = (first === 0xff && second === 0xfe) || second === 0;
  if (!isBigEndian && !isLittleEndian) return isUtf8(bytes) ? bytes.toString() : undefined;
  if (bytes.length % 2 !== 0) return undefined;
  const text = (isBigEndian ? Buffer.from(bytes).swap16() : bytes).toString("utf16le");
  return text.includes("\0") ? undefined : text;
}
