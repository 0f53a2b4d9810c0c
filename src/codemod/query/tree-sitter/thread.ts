// The entry point of the thread that runs tree-sitter. ask.ts sends it requests.
import { causeOf } from "../../../base/errors.js";
import { Engine } from "./engine.js";
import type { QueryResponse, QueryRequest } from "./messages.js";

export default function startTreeSitter(): (request: QueryRequest) => Promise<QueryResponse> {
  let engine: Engine | undefined;
  return async (request) => {
    try {
      engine ??= await Engine.load();
      return engine.answer(request);
    } catch (error) {
      const message = error instanceof WebAssembly.RuntimeError ? "it ran out of memory" : causeOf(error);
      return { kind: "failure", message };
    }
  };
}
