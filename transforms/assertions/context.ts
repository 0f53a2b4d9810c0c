import type { API, Collection, Node, Options } from "stringer-migrate";
import { cached, memoized } from "../../src/base/cached.js";
import type { Message } from "./messages.js";

/** The file that a built-in transform is working on, with the API and the run's options. */
export interface FileContext {
  readonly api: API;
  readonly root: Collection;
  readonly source: string;
  readonly options: Options;
  /** The platforms given with `--target`, each as `GOOS/GOARCH`. */
  readonly targets: readonly string[];
}

export function contextOf(source: string, api: API, options: Options): FileContext {
  return { api, root: api.j(source), source, options, targets: Array.isArray(options.targets) ? options.targets : [] };
}

export function report({ api }: FileContext, { code, text }: Message, at: Node): void {
  api.report(text, at, code);
}

type Summariser<R> = (files: readonly Collection[], options: Options) => R;

/** Caches the closures that `survey` makes, per run's options, since `root.survey` caches by function identity. */
const bindersByRun = new WeakMap<Options, (summarise: Summariser<unknown>) => (files: Collection[]) => unknown>();

/** Returns what `summarise` computes from all files of the package and the options. The result is cached. */
export function survey<R>({ root, options }: FileContext, summarise: Summariser<R>): R {
  const bind = cached(bindersByRun, options, () => memoized((each) => (files) => each(files, options)));
  return root.survey(bind(summarise)) as R;
}
