// One running checker. A transform asks in the middle of a callback, so each request waits for its answer.
import { Bridge, THREAD_STOPPED } from "../../base/threads/bridge.js";
import { MigrateError } from "../../base/errors.js";
import { installedFile } from "../../base/installation.js";
import { GoFailure } from "./command.js";

interface CheckerResponse {
  readonly result?: unknown;
  readonly error?: string;
  readonly goFailure?: { readonly cause: string; readonly dir: string };
}

export class CheckerProcess {
  private readonly bridge: Bridge<string | null, string>;

  /** `onWait` is called during a long wait, as when the go command has packages to load. */
  constructor(
    program: string,
    private readonly onWait?: () => void,
  ) {
    this.bridge = new Bridge(installedFile("dist/js/checker-thread.js"), program);
  }

  request(request: object): unknown {
    const answer = this.bridge.ask(JSON.stringify(request), this.onWait);
    if (answer === undefined) throw new MigrateError(`the type checker could not answer: ${THREAD_STOPPED}`);
    const { result, error, goFailure } = JSON.parse(answer) as CheckerResponse;
    if (goFailure) throw new GoFailure(goFailure.cause, goFailure.dir);
    if (error !== undefined) throw new MigrateError(error);
    return result;
  }

  /** Returns once the checker has cleared its files and gone. */
  async stop(): Promise<void> {
    this.bridge.ask(null);
    await this.bridge.close();
  }
}
