// The public API. Whatever is exported here stays supported.
export type {
  API,
  Binding,
  Callback,
  Captures,
  Code,
  Collection,
  EditOptions,
  FileInfo,
  Filter,
  Form,
  J,
  Options,
  Transform,
} from "./codemod/api.js";
export type { Finding } from "./codemod/findings.js";
export type { Node, NodeType } from "./go/node.js";
export type { Span } from "./go/text.js";
export type { Verdict } from "./go/verdict.js";
export type { FileChange, RunError, RunOptions, RunResult, SourceOptions, SourceResult, Summary } from "./run/api.js";
export { run, transformSource } from "./run/run.js";
