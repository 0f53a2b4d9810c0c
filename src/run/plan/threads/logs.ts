import { Console } from "node:console";
import fs from "node:fs";
import { Writable } from "node:stream";

/** The command's standard output is a patch or JSON, which a script's `console.log` would corrupt. */
export function sendLogsToStderr(): void {
  // Straight to the descriptor: a worker's own streams can lose their last lines when it is stopped.
  const stderr = new Writable({
    write(chunk: Buffer, _encoding, done) {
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
