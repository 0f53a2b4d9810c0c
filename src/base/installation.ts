import { fileURLToPath } from "node:url";

/** Returns the absolute path of a file that ships with the tool, given its path from the package's root. */
export function installedFile(relative: string): string {
  // This module is two folders deep, both as source and in the bundle.
  return fileURLToPath(new URL(`../../${relative}`, import.meta.url));
}
