// The text of a rule file, in the encodings that editors and shells save.
import { isUtf8 } from "node:buffer";

/** With LF for line ends, and no byte-order mark. Nothing if it is neither UTF-8 nor UTF-16. */
export function decodeRuleFile(bytes: Buffer): string | undefined {
  const text = decoded(bytes)?.replace(/^\uFEFF+/, "");
  return text?.includes("\n") ? text.replaceAll("\r\n", "\n") : text?.replaceAll("\r", "\n");
}

/** As in YAML's specification, a file with no mark starts with an ASCII character. */
function decoded(bytes: Buffer): string | undefined {
  const [first, second] = bytes;
  const isBigEndian = (first === 0xfe && second === 0xff) || first === 0;
  const isLittleEndian = (first === 0xff && second === 0xfe) || second === 0;
  if (!isBigEndian && !isLittleEndian) return isUtf8(bytes) ? bytes.toString() : undefined;
  if (bytes.length % 2 !== 0) return undefined;
  const text = (isBigEndian ? Buffer.from(bytes).swap16() : bytes).toString("utf16le");
  return text.includes("\0") ? undefined : text;
}
