// The entry point of a worker thread.
import { BUILT_INS } from "./built-ins.js";
import { batchPlanner } from "./run/plan/threads/worker.js";

export default batchPlanner(BUILT_INS);
