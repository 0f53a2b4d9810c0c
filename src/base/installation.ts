import { fileURLToPath } from "node:url";

/** The path of a file of this package. This module is two folders deep both as source and in the bundle. */
export function installedFile(relative: string): string {
  return fileURLToPath(new URL(`../../${relative}`, import.meta.url));
}
