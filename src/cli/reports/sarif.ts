import { memoized } from "../../base/cached.js";
import { encodeName } from "../../base/files/file-names.js";
import { lineChanges, type LineChange } from "../../base/text/line-diff.js";
import { explanationOf, EXPLANATIONS } from "../../explanations.js";
import type { FileChange, RunError } from "../../run/run-api.js";
import type { FinishedRun } from "../../run/result.js";
import { packageVersion } from "../version.js";
import { alertsOf, fromRoot, visibleLines, type Alert } from "./alerts.js";
import { fingerprintsOf } from "./fingerprints.js";
import type { Report } from "./formats.js";

/** The most results that GitHub's code scanning accepts in one report, and the most that it then shows. */
const MAX_ACCEPTED = 25_000;
const MAX_SHOWN = 5_000;
const MAX_DESCRIPTION = 1024;

export function sarifReport(finished: FinishedRun): Report {
  const { errors } = finished.result;
  const alerts = alertsOf(finished);
  const fingerprintsIn = memoized(fingerprintsOf);
  const results = alerts.map((alert) => resultOf(alert, fingerprintsIn(alert.source)(alert.line)));
  const rules = [...new Set(alerts.map(({ code }) => code))].map((code) => {
    const written = finished.prepared?.rules.find(({ rule }) => rule.code === code)?.rule.message;
    return descriptorOf(code, written?.trim() || alerts.find((alert) => alert.code === code)!.message);
  });
  const run = {
    tool: { driver: { name: "stringer-migrate", version: packageVersion(), rules } },
    invocations: [{ executionSuccessful: errors.length === 0, toolExecutionNotifications: errors.map(notification) }],
    columnKind: "utf16CodeUnits",
    results,
  };
  const log = { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
  const limit = results.length > MAX_ACCEPTED ? `refuses more than ${MAX_ACCEPTED}` : `shows only ${MAX_SHOWN}`;
  const message = `the report has ${results.length} results, and GitHub's code scanning ${limit}; name fewer paths, or --disable a code`;
  return { text: `${JSON.stringify(log, null, 2)}\n`, warnings: results.length > MAX_SHOWN ? [{ message }] : [] };
}

function resultOf({ path, line, column, end, code, message, change }: Alert, fingerprint: string | undefined): object {
  return {
    ruleId: code,
    level: levelOf(code),
    message: messageOf(message),
    locations: [location(path, { startLine: line, startColumn: column, endLine: end.line, endColumn: end.column })],
    partialFingerprints: { primaryLocationLineHash: fingerprint },
    // A fix cannot delete a file, and an empty Go file would break its package.
    fixes: change && !change.isDeleted ? [fixOf(path, change)] : undefined,
  };
}

function fixOf(path: string, { before, after }: FileChange): object {
  const oldLines = visibleLines(before);
  const newLines = visibleLines(after);
  const regionOf = ({ oldStart, oldEnd }: LineChange): object => {
    const last = oldLines[oldEnd - 1] ?? "\n";
    const end = last.endsWith("\n")
      ? { endLine: oldEnd + 1, endColumn: 1 }
      : { endLine: oldEnd, endColumn: last.length + 1 };
    return { startLine: oldStart + 1, startColumn: 1, ...end };
  };
  const replacements = lineChanges(oldLines, newLines).map((change) => ({
    deletedRegion: regionOf(change),
    insertedContent: { text: newLines.slice(change.newStart, change.newEnd).join("") },
  }));
  return {
    description: { text: "Apply the rewrite" },
    artifactChanges: [{ artifactLocation: artifact(path), replacements }],
  };
}

function notification({ path, line, message }: RunError): object {
  return {
    level: "error",
    message: messageOf(message),
    locations: path === undefined ? [] : [location(fromRoot(path), line ? { startLine: line } : undefined)],
  };
}

function location(path: string, region: object | undefined): object {
  return { physicalLocation: { artifactLocation: artifact(path), region } };
}

function artifact(path: string): object {
  const bytes = encodeName(path).toString("latin1");
  return { uri: bytes.replace(/[^\w/.~!*'()-]/g, percentEncoded) };
}

function percentEncoded(byte: string): string {
  return `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
}

/**
 * Returns a SARIF message with the text escaped: a single brace would start a placeholder, and `[a](b)` a link.
 * Brackets are escaped only in a message that could hold a link, since some viewers show the backslashes.
 */
function messageOf(text: string): object {
  const doubled = text.replace(/[{}]/g, "$&$&");
  const escapeBracket = (found: string): string => (found.endsWith("\\") ? found : found.replace(/./g, "\\$&"));
  return { text: text.includes("](") ? doubled.replace(/\\*[[\]]|\\+/g, escapeBracket) : doubled };
}

/** Returns the SARIF rule descriptor for a code. A code that is not built in is described by `message`. */
function descriptorOf(id: string, message: string): object {
  const { summary, reason, help } = explanationOf(id);
  const own = message.slice(0, MAX_DESCRIPTION) || id;
  const isBuiltIn = EXPLANATIONS.has(id);
  return {
    id,
    shortDescription: messageOf(isBuiltIn ? summary : own),
    fullDescription: messageOf(isBuiltIn ? `${summary} ${reason}` : own),
    help: messageOf(isBuiltIn ? help : own),
    defaultConfiguration: { level: levelOf(id) },
  };
}

function levelOf(code: string): string {
  return explanationOf(code).isNote ? "note" : "warning";
}
