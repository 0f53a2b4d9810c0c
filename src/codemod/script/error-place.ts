// Finds the file and line of a user's script at which an error arose.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { SourceMap, type SourceMapPayload } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { installedFile } from "../../base/installation.js";
import type { Position } from "../../base/text/text.js";
import type { Script } from "./load.js";

interface ScriptPosition extends Position {
  readonly path: string;
}

/** Matches a stack frame, or the line that Node puts above the stack when a module fails to compile or link. */
const FRAME = /(?:^|^\s+at (?:async )?|\()(file:\/\/\S+?|(?:\/|[A-Za-z]:\\).*?):(\d+)(?::(\d+))?\)?$/gm;
const RELATIVE_MODULE = /(?<=["'])\.\.?\/[^"'\n]+\.m?js(?=["'])/g;

/** Returns the innermost stack position in the script's own files, or undefined if the error has none. */
export function placeOfError(error: unknown, script: Script): ScriptPosition | undefined {
  if (!(error instanceof Error)) return undefined;
  const frames = String(error.stack).replace(`: ${error.message}`, "").matchAll(FRAME);
  for (const [, location = "", line, column = 1] of frames) {
    if (!isOwn(location, script)) continue;
    const file = location.startsWith("file:") ? fileURLToPath(location) : location;
    const map = script.maps[pathToFileURL(file).href];
    const position = { line: Number(line), column: Number(column) };
    return { path: shownPath(file, script), ...(map ? inTypeScript(position, map) : position) };
  }
  return undefined;
}

/** Returns the path to show for one of a script's files, based on the path that the user gave for the script. */
function shownPath(file: string, { name, entry }: Script): string {
  const entryFile = fileURLToPath(entry);
  if (file === entryFile) return name;
  return path.join(path.dirname(name), path.relative(path.dirname(entryFile), file)).replaceAll(path.sep, "/");
}

/** Reports whether a stack frame's URL or path is a file of the user's script, and not of the tool or a library. */
function isOwn(location: string, { query, entry }: Script): boolean {
  if (location.startsWith("file:")) return location.endsWith(query);
  if (location === fileURLToPath(entry)) return true;
  const isInstalled = ["dist", "bin"].some((folder) => location.startsWith(installedFile(folder) + path.sep));
  return !isInstalled && !location.split(path.sep).includes("node_modules");
}

function inTypeScript({ line, column }: Position, map: string): Position {
  const entry = new SourceMap(JSON.parse(map) as SourceMapPayload).findEntry(line - 1, column - 1);
  if (!("originalLine" in entry)) return { line, column };
  return { line: entry.originalLine + 1, column: entry.originalColumn + 1 };
}

/** Locates a syntax error in the script's ES modules with `node --check`, since a failed import does not say. */
export function placeOfSyntaxError({ message }: SyntaxError, script: Script): ScriptPosition | undefined {
  const { entry, sources, links } = script;
  const urls = new Set([entry, ...Object.values(links).flatMap((targets) => Object.values(targets))]);
  for (const url of urls) {
    const file = fileURLToPath(url);
    if (!fs.existsSync(file)) continue;
    const input = fs.readFileSync(file, "utf8");
    for (const [specifier] of input.matchAll(RELATIVE_MODULE)) urls.add(new URL(specifier, url).href);
    if (url in sources) continue;
    const env = { ...process.env, NODE_OPTIONS: "" };
    const args = ["--input-type=module", "--check"];
    const { stderr } = spawnSync(process.execPath, args, { input, env, encoding: "utf8" });
    const line = /^\[stdin\]:(\d+)/m.exec(stderr)?.[1];
    if (line && stderr.includes(message)) return { path: shownPath(file, script), line: Number(line), column: 1 };
  }
  return undefined;
}
