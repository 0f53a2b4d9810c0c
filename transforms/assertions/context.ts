import type { API, Collection, Node, Options } from "stringer-migrate";
import { cached, memoized } from "../../src/base/cached.js";
import type { Message } from "./messages.js";

/** What a built-in transform knows about the file that it is run on. */
export interface FileContext {
  readonly api: API;
  readonly root: Collection;
  readonly source: string;
  readonly options: Options;
  /** Those of `--target`, as `GOOS/GOARCH`. */
  readonly targets: readonly string[];
}

export function contextOf(source: string, api: API, options: Options): FileContext {
  return { api, root: api.j(source), source, options, targets: Array.isArray(options.targets) ? options.targets : [] };
}

export function report({ api }: FileContext, { code, text }: Message, at: Node): void {
  api.report(text, at, code);
}

type Summariser<R> = (files: readonly Collection[], options: Options) => R;

/** A survey's result is found again by its function, so each is bound to a run's options only once. */
const bindersByRun = new WeakMap<Options, (summarise: Summariser<unknown>) => (files: Collection[]) => unknown>();

/** As `root.survey`, for a function that needs the options too. */
export function survey<R>({ root, options }: FileContext, summarise: Summariser<R>): R {
  const bind = cached(bindersByRun, options, () => memoized((each) => (files) => each(files, options)));
  return root.survey(bind(summarise)) as R;
}
