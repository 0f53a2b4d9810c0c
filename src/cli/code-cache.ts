// A shortcut. Compiling the command takes a third of a short run, so the build keeps V8's bytecode for the Node that
// made it. Any other Node finds no such file, or has V8 reject it, and compiles as usual.
import fs from "node:fs";
import vm from "node:vm";
import { installedFile } from "../base/installation.js";
import type { main } from "./main.js";

export interface Command {
  readonly main: typeof main;
}

const BUNDLE = installedFile("dist/js/cli.cjs");
/** V8 checks its own version and flags, but not the machine. */
export const CACHE = installedFile(`dist/js/cli-${process.version}-${process.platform}-${process.arch}.cache`);

export function loadCommand(): Command {
  const cachedData = fs.existsSync(CACHE) ? fs.readFileSync(CACHE) : undefined;
  return evaluate(compile(cachedData));
}

export function compile(cachedData?: Buffer): vm.Script {
  const source = `(function (module, require, __filename) {${fs.readFileSync(BUNDLE, "utf8")}\n})`;
  // The cache keeps this name, so it must not be a path on the machine that built it.
  return new vm.Script(source, { filename: "stringer-migrate/dist/js/cli.cjs", cachedData });
}

/** This module is built into the bundle's folder, so its `require` finds the same files. */
export function evaluate(script: vm.Script): Command {
  const module = { exports: {} };
  const define = script.runInThisContext() as (...args: unknown[]) => void;
  define(module, require, BUNDLE);
  return module.exports as Command;
}
