// SARIF 2.1.0, for code-scanning services.
import { resolve } from "node:path";
import { encodeName } from "../../base/file-names.js";
import { displayPath, findUpwards } from "../../base/files.js";
import { lineChanges, type LineChange } from "../../base/line-diff.js";
import { BOM, splitLines } from "../../base/text.js";
import type { Finding, FindingCode } from "../../codemod/findings.js";
import { explanationOf } from "../../explanations.js";
import type { FileChange, RunError, RunResult } from "../../run/run-api.js";
import { packageVersion } from "../options.js";

const PENDING: FindingCode = "pending-rewrite";

export function sarifReport(result: RunResult): string {
  // A service looks for a file from the repository's root, wherever the tool was run.
  const root = findUpwards(process.cwd(), ".git") ?? process.cwd();
  const fromRoot = (file: string): string => displayPath(root, resolve(file));
  const { summary } = result;
  const files = result.files.map(({ path, before, after, isDeleted }) => ({
    path: fromRoot(path),
    before,
    after,
    isDeleted,
  }));
  const findings = result.findings.map((finding) => ({ ...finding, path: fromRoot(finding.path) }));
  const errors = result.errors.map((error) => ({ ...error, path: error.path && fromRoot(error.path) }));
  const results = [...(summary.written > 0 ? [] : files.map(pendingResult)), ...findings.map(findingResult)];
  const rules = [...new Set(results.map(({ ruleId }) => ruleId))].map(descriptorOf);
  const run = {
    tool: { driver: { name: "stringer-migrate", version: packageVersion(), rules } },
    invocations: [{ executionSuccessful: errors.length === 0, toolExecutionNotifications: errors.map(notification) }],
    columnKind: "utf16CodeUnits",
    results,
  };
  return `${JSON.stringify({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] }, null, 2)}\n`;
}

interface Result {
  readonly ruleId: string;
  readonly [property: string]: unknown;
}

function findingResult({ path, line, column, code, message }: Finding): Result {
  return {
    ruleId: code,
    level: levelOf(code),
    message: messageOf(message),
    locations: [location(path, { startLine: line, startColumn: column })],
  };
}

/** One result for a file, since half of its fix, such as a guard's variable without its lines, would not compile. */
function pendingResult({ path, before, after, isDeleted }: Omit<FileChange, "diff">): Result {
  // A fix cannot delete a file, and an empty Go file would break its package.
  if (isDeleted) {
    const message = { text: "stringer-migrate would delete this file; run it with --write" };
    return { ruleId: PENDING, level: "warning", message, locations: [location(path, { startLine: 1 })] };
  }
  // A byte-order mark is not part of the text that SARIF's columns count.
  const [oldLines, newLines] = [before, after].map((text) =>
    splitLines(text.startsWith(BOM) ? text.slice(1) : text),
  ) as [string[], string[]];
  const regionOf = ({ oldStart, oldEnd }: LineChange): object => {
    const last = oldLines[oldEnd - 1] ?? "\n";
    const end = last.endsWith("\n")
      ? { endLine: oldEnd + 1, endColumn: 1 }
      : { endLine: oldEnd, endColumn: last.length + 1 };
    return { startLine: oldStart + 1, startColumn: 1, ...end };
  };
  const changes = lineChanges(oldLines, newLines);
  const replacements = changes.map((change) => ({
    deletedRegion: regionOf(change),
    insertedContent: { text: newLines.slice(change.newStart, change.newEnd).join("") },
  }));
  return {
    ruleId: PENDING,
    level: "warning",
    message: { text: "stringer-migrate would rewrite this; run it with --write" },
    locations: [location(path, { startLine: (changes[0]?.oldStart ?? 0) + 1 })],
    fixes: [
      {
        description: { text: "Apply the rewrite" },
        artifactChanges: [{ artifactLocation: artifact(path), replacements }],
      },
    ],
  };
}

function notification({ path, line, message }: RunError): object {
  return {
    level: "error",
    message: messageOf(message),
    locations: path === undefined ? [] : [location(path, line ? { startLine: line } : undefined)],
  };
}

function location(path: string, region: object | undefined): object {
  return { physicalLocation: { artifactLocation: artifact(path), region } };
}

function artifact(path: string): object {
  return {
    uri: encodeName(path)
      .toString("latin1")
      .replace(/[^\w/.~!*'()-]/g, percentEncoded),
  };
}

function percentEncoded(byte: string): string {
  return `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
}

/**
 * In a SARIF message a single brace starts a placeholder, and `[a](b)` is a link unless backslashes escape it. Brackets
 * are escaped only in a message that could hold a link, since some viewers show the backslashes.
 */
function messageOf(text: string): object {
  const doubled = text.replace(/[{}]/g, "$&$&");
  const escapeBracket = (found: string): string => (found.endsWith("\\") ? found : found.replace(/./g, "\\$&"));
  return { text: text.includes("](") ? doubled.replace(/\\*[[\]]|\\+/g, escapeBracket) : doubled };
}

function descriptorOf(id: string): object {
  const { summary, help } = explanationOf(id);
  return {
    id,
    shortDescription: messageOf(summary),
    fullDescription: messageOf(`${summary} ${help}`),
    help: messageOf(help),
    defaultConfiguration: { level: levelOf(id) },
  };
}

function levelOf(code: string): string {
  return explanationOf(code).isNote ? "note" : "warning";
}
