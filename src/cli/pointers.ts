// Hints for users who type what other commands accept, such as `--dry-run` or `help`.
import type { RunError, RunOptions } from "../run/run-api.js";

const PREVIEW = /^(?:--?(?:dry-run|dryrun|dry|diff|preview)|-[nd])$/;
const COMMANDS = new Map([
  ["help", "for help, run stringer-migrate --help"],
  ["version", "for the version, run stringer-migrate --version"],
]);

export function pointerForOption(args: readonly string[]): string | undefined {
  const option = args.find((arg) => PREVIEW.test(arg));
  return option && `unknown option '${option}'; leave it out, since a run only previews unless it has --write`;
}

/** Adds a hint to an error about a path argument, if the argument looks like a subcommand or a value for --pin. */
export function withPointer(error: RunError, { paths = [], pin }: RunOptions): RunError {
  const { path } = error;
  if (path === undefined || !paths.includes(path)) return error;
  const isKindOfPin = pin && (path === "go" || path === "command");
  const pointer = isKindOfPin ? `--pin takes no value, so write --pin-with ${path}` : COMMANDS.get(path);
  return pointer ? { ...error, message: `${error.message}; ${pointer}` } : error;
}
