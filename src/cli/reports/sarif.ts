// SARIF 2.1.0, for code-scanning services.
import { lineChanges, type LineChange } from "../../base/line-diff.js";
import { BOM, splitLines } from "../../base/text.js";
import { ruleOf, type Finding, type FindingCode } from "../../codemod/findings.js";
import type { FileChange, RunError, RunResult } from "../../run/run-api.js";
import { packageVersion } from "../options.js";

const PENDING: FindingCode = "pending-rewrite";

export function sarifReport({ files, findings, errors, summary }: RunResult): string {
  const results = [...(summary.written > 0 ? [] : files.map(pendingResult)), ...findings.map(findingResult)];
  const rules = [...new Set(results.map(({ ruleId }) => ruleId))].map((id) => ({
    id,
    shortDescription: { text: ruleOf(id).summary },
  }));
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
    level: ruleOf(code).level,
    message: { text: message },
    locations: [location(path, { startLine: line, startColumn: column })],
  };
}

/** One result for a file, since half of its fix, such as a guard's variable without its lines, would not compile. */
function pendingResult({ path, before, after }: FileChange): Result {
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
    message: { text: message },
    locations: path === undefined ? [] : [location(path, line ? { startLine: line } : undefined)],
  };
}

function location(path: string, region: object | undefined): object {
  return { physicalLocation: { artifactLocation: artifact(path), region } };
}

function artifact(path: string): object {
  return { uri: path.split("/").map(encodeURIComponent).join("/") };
}
