import { words } from "../../base/text/text.js";

export const BASIC_TYPES = words(
  "bool byte complex64 complex128 float32 float64 int int8 int16 int32 int64 rune string uint uint8 uint16 uint32 uint64 uintptr",
);
export const INTERFACE_TYPES = words("any comparable error");
export const CONSTANTS = words("true false iota");
const OTHERS = words(
  "nil append cap clear close complex copy delete imag len make max min new panic print println real recover",
);

export function isPredeclaredType(name: string): boolean {
  return BASIC_TYPES.has(name) || INTERFACE_TYPES.has(name);
}

export function isPredeclared(name: string): boolean {
  return isPredeclaredType(name) || CONSTANTS.has(name) || OTHERS.has(name);
}

/** Reports whether a name starts with a capital. The Unicode table loads slowly, so ASCII is tested without it. */
export function isExported(name: string): boolean {
  return name.charCodeAt(0) < 128 ? /^[A-Z]/.test(name) : new RegExp("^\\p{Lu}", "u").test(name);
}
