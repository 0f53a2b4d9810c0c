import { readFileSync } from "node:fs";
import { installedFile } from "../base/installation.js";

export function packageVersion(): string {
  return (JSON.parse(readFileSync(installedFile("package.json"), "utf8")) as { version: string }).version;
}
