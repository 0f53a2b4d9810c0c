import { Console } from "node:console";
import fs from "node:fs";
import { Writable } from "node:stream";
import { withoutWorkflowCommands } from "../../workflow-commands.js";

export interface Logs {
  /** Whether GitHub Actions reads them, and must find no command there. */
  readonly areForGitHub: boolean;
}

/** The command's standard output is a patch or JSON, which a script's `console.log` would corrupt. */
export function sendLogsToStderr({ areForGitHub }: Logs): void {
  // Straight to the descriptor: a worker's own streams can lose their last lines when it is stopped.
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
