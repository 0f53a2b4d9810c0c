// The types of the public API. The built-in transforms import "stringer-migrate" from here.
export type {
  API,
  Binding,
  Callback,
  Captures,
  Code,
  Collection,
  EditOptions,
  Failure,
  FileInfo,
  Filter,
  Form,
  GoType,
  J,
  Options,
  Transform,
} from "./codemod/transform-api.js";
export type { Finding, FindingCode, Note } from "./codemod/findings.js";
export type { Node, NodeType } from "./go/syntax/public-node.js";
export type { Span } from "./base/text/text.js";
export type { Verdict } from "./go/semantics/constants/verdict.js";
export type {
  FileChange,
  RunError,
  RunOptions,
  RunResult,
  SourceOptions,
  SourceResult,
  Summary,
} from "./run/run-api.js";
export type { QueryRule, RewriteRule } from "./codemod/rules/rule-api.js";
