import { createHash } from "node:crypto";

/** A function that picks one of some items, in an order that depends on the seed alone. */
export function randomFrom(seed) {
  let [bytes, used] = [Buffer.from(String(seed)), Infinity];
  return (items) => {
    if (used >= bytes.length)
      [bytes, used] = [createHash("shake128", { outputLength: 4096 }).update(bytes).digest(), 0];
    return items[bytes.readUInt32LE((used += 4) - 4) % items.length];
  };
}
