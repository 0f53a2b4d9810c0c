// web-tree-sitter can only be loaded asynchronously, and a script's query returns at once. So the library lives in a
// thread of its own, which the first query starts and each query waits for.
import { Bridge, THREAD_STOPPED } from "../../../base/threads/bridge.js";
import { MigrateError } from "../../../base/errors.js";
import { installedFile } from "../../../base/installation.js";
import { TimeBudget } from "../../../base/time-limit.js";
import type { QueryResponse, InvalidQuery, QueryRequest, Results } from "./messages.js";

const QUERY = {
  name: "the query",
  remedy:
    "captures of siblings multiply the ways to match a long list: anchor them with a dot, leave the file out with --exclude",
};

let running: Bridge<QueryRequest, QueryResponse> | undefined;

export function ask(request: QueryRequest): Results | InvalidQuery {
  const checkTime = new TimeBudget().start(QUERY);
  running ??= new Bridge(installedFile("dist/js/tree-sitter-thread.js"));
  try {
    const answer = running.ask(request, request.text && checkTime) ?? { kind: "failure", message: THREAD_STOPPED };
    if (answer.kind === "failure") throw new MigrateError(`tree-sitter could not run the query: ${answer.message}`);
    return answer;
  } catch (error) {
    // The thread may still be busy, or its memory corrupt, so the next query starts another.
    void running.close();
    running = undefined;
    throw error;
  }
}
