// A running type checker. Transforms ask from synchronous callbacks, so each request blocks until it is answered.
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

  /** Starts the checker. `onWait` is called during a long wait, as when the go command has packages to load. */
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

  /** Stops the checker, and resolves once it has deleted its temporary files and exited. */
  async stop(): Promise<void> {
    this.bridge.ask(null);
    await this.bridge.close();
  }
}
