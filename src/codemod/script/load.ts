// Loads a user's transform from a file, wherever it is, with no package.json or node_modules needed beside it.
import fs from "node:fs";
import Module from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { causeOf, MigrateError, ScriptError } from "../../base/errors.js";
import { installedFile } from "../../base/installation.js";
import { OutOfTime } from "../../base/time-limit.js";
import { RefusedEdits } from "../edit/refusal.js";
import type { Transform } from "../transform-api.js";
import { placeOfError, placeOfSyntaxError } from "./error-place.js";
import { hooksFor, type ScriptModules } from "./module-hooks.js";

/** A transform file, ready to be imported in any thread. */
export interface Script extends ScriptModules {
  /** The script's path as the user wrote it. */
  readonly name: string;
  readonly entry: string;
  /** The source map of each compiled module, by URL. */
  readonly maps: Readonly<Record<string, string>>;
}

export const SCRIPT_EXTENSIONS = [".ts", ".mts", ".js", ".mjs", ".cjs"];

let prepared = 0;
let requireIsRedirected = false;

/** Finds a script's file and, if it is TypeScript, type-checks and compiles it. */
export async function prepareScript(name: string, cwd: string): Promise<Script> {
  let file: string;
  try {
    file = fs.realpathSync(path.resolve(cwd, name));
  } catch (error) {
    throw new MigrateError(`cannot load the transform: ${causeOf(error)}`, name);
  }
  const compiled = /\.m?ts$/.test(file)
    ? (await import("./typescript.js")).compileTypeScript(file, cwd)
    : { sources: {}, links: {}, maps: {} };
  const packages = {
    "stringer-migrate": pathToFileURL(installedFile("dist/js/index.js")).href,
    "stringer-migrate/testing": pathToFileURL(installedFile("dist/js/testing.js")).href,
  };
  // A new query defeats Node's module cache: the file may have changed since an earlier run in this process.
  return { name, entry: pathToFileURL(file).href, query: `?stringer-migrate=${++prepared}`, packages, ...compiled };
}

export async function importScript(script: Script): Promise<Transform> {
  registerHooks(script);
  let exported: Record<string, unknown>;
  try {
    exported = (await import(script.entry + script.query)) as typeof exported;
  } catch (error) {
    throw loadingError(error, script);
  }
  // CommonJS that was compiled from `export default` has the function at `default.default`.
  const candidates = [exported.default, (exported.default as typeof exported | undefined)?.default];
  const transform = candidates.find((each) => typeof each === "function");
  if (!transform) throw new MigrateError("the transform must be the default export, and a function", script.name);
  const settings = { ...exported, ...(exported.default as object), ...transform };
  const { includeGenerated, needsTypes, prefilter } = settings as Partial<Transform>;
  const wrapped: Transform = async (...args) => {
    try {
      return await (transform as Transform)(...args);
    } catch (error) {
      throw withLine(error, script);
    }
  };
  const filter = (bytes: Buffer): boolean => {
    try {
      return prefilter!(bytes);
    } catch (error) {
      throw withLine(error, script);
    }
  };
  return Object.assign(wrapped, { includeGenerated, needsTypes, prefilter: prefilter && filter });
}

function loadingError(error: unknown, script: Script): MigrateError {
  const message = `cannot load the transform: ${causeOf(error)}`;
  const place = placeOfError(error, script) ?? (error instanceof SyntaxError && placeOfSyntaxError(error, script));
  if (!place) return new MigrateError(message, script.name);
  return new MigrateError(message, place.path, { line: place.line, column: place.column });
}

/** Prefixes an error with the script's path and line. Refused edits and timeouts get none: they are about Go code. */
function withLine(error: unknown, script: Script): Error {
  if (error instanceof RefusedEdits || error instanceof OutOfTime) return error;
  const place = placeOfError(error, script);
  const where = place ? `${place.path}:${place.line}` : script.name;
  return new ScriptError(`${where}: ${error instanceof Error ? error.message : String(error)}`);
}

function registerHooks(script: Script): void {
  const loader = Module as unknown as {
    registerHooks?: (hooks: object) => void;
    register?: (url: URL, options: { data: ScriptModules }) => void;
    _resolveFilename: (request: string, ...rest: unknown[]) => string;
  };
  if (loader.registerHooks) return loader.registerHooks(hooksFor(script));
  if (!loader.register) throw new MigrateError("loading a transform needs Node 20.6 or later", script.name);
  loader.register(pathToFileURL(installedFile("dist/js/hooks.js")), { data: script });

  // These hooks do not reach require().
  if (requireIsRedirected) return;
  requireIsRedirected = true;
  const resolve = loader._resolveFilename;
  loader._resolveFilename = (request, ...rest) =>
    resolve.call(Module, request === "stringer-migrate" ? installedFile("dist/js/index.js") : request, ...rest);
}
