// web-tree-sitter can only be loaded asynchronously, and a script's query returns at once. So the library lives in a
// thread of its own, which the first query starts and each query waits for.
import { Bridge, THREAD_STOPPED } from "../../../base/bridge.js";
import { MigrateError } from "../../../base/errors.js";
import { installedFile } from "../../../base/installation.js";
import type { Answer, QueryFault, Request, Results } from "./messages.js";

let running: Bridge<Request, Answer> | undefined;

export function ask(request: Request): Results | QueryFault {
  running ??= new Bridge(installedFile("dist/js/tree-sitter-thread.js"));
  const answer = running.ask(request) ?? { kind: "failure", message: THREAD_STOPPED };
  if (answer.kind !== "failure") return answer;
  // Its memory may be in any state, so the next query starts another.
  void running.close();
  running = undefined;
  throw new MigrateError(`tree-sitter could not run the query: ${answer.message}`);
}
