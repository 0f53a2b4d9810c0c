import { Console } from "node:console";
import fs from "node:fs";
import { Writable } from "node:stream";
import { withoutWorkflowCommands } from "../../workflow-commands.js";

export interface Logs {
  /** Whether GitHub Actions reads the logs, so that workflow commands in them must be escaped. */
  readonly areForGitHub: boolean;
}

/** Sends all `console` output to standard error, since a script's logs would corrupt a patch or JSON. */
export function sendLogsToStderr({ areForGitHub }: Logs): void {
  // Write to the descriptor, since a worker's own streams can lose their last lines when it is stopped.
  const stderr = new Writable({
    write(logged: Buffer, _encoding, done) {
      const chunk = areForGitHub ? Buffer.from(withoutWorkflowCommands(logged.toString())) : logged;
      for (let at = 0; at < chunk.length;) {
        try {
          at += fs.writeSync(2, chunk, at);
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code !== "EAGAIN") break;
        }
      }
      done();
    },
  });
  globalThis.console = new Console(stderr);
}
