import type { API, Collection, Node, Options } from "stringer-migrate";
import type { Message } from "./messages.js";

/** What a built-in transform knows about the file that it is run on. */
export interface Context {
  readonly api: API;
  readonly root: Collection;
  readonly source: string;
  readonly options: Options;
  /** Those of `--target`, as `GOOS/GOARCH`. */
  readonly targets: readonly string[];
}

export function contextOf(source: string, api: API, options: Options): Context {
  return { api, root: api.j(source), source, options, targets: Array.isArray(options.targets) ? options.targets : [] };
}

export function report({ api }: Context, { code, text }: Message, at: Node): void {
  api.report(text, at, code);
}
