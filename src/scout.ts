// The entry point of the thread that reads ahead. It loads the prefilter alone, to be at work soon.
import { workerData } from "node:worker_threads";
import { mayHoldSite } from "../transforms/shortcuts/sites.js";
import { markAhead, type Errand } from "./run/plan/threads/scout.js";

markAhead(workerData as Errand, mayHoldSite);
