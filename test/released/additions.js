// Every way in which a command's output may differ from that of commit 56d8680. Each takes its own addition out of `now`,
// so that what is left can be compared byte for byte. Both sides have `report`, which is their JSON, and `stderr`.

const UNDER_NOTHING = /(?:; and )?[^;:]+ no longer runs under its (?:condition|loop)/;

const rulesOf = ({ report }) => report.runs?.[0].tool.driver.rules ?? [];
const resultsOf = ({ report }) => report.runs?.[0].results ?? [];
const regionOf = (result) => result.locations[0].physicalLocation.region;
const lineOf = ({ path, line, column, message, code }) => `${path}:${line}:${column}: ${message} (${code})\n`;
const counted = (count) => `; ${count} finding${count === 1 ? "" : "s"}.`;

const ADDITIONS = {
  "SARIF names the tool's version": (now, old) => {
    if (now.report.runs) now.report.runs[0].tool.driver.version = old.report.runs[0].tool.driver.version;
  },
  "SARIF describes a code as --explain does": (now, old) => {
    for (const [index, rule] of rulesOf(now).entries())
      for (const key of ["fullDescription", "help"]) rule[key].text = rulesOf(old)[index]?.[key].text;
  },
  "a SARIF result has an end and a fingerprint": (now) => {
    for (const result of resultsOf(now)) {
      delete regionOf(result).endLine;
      delete regionOf(result).endColumn;
      delete result.partialFingerprints;
    }
  },
  "a pending rewrite spells out its first column, which is SARIF's default": (now) => {
    for (const result of resultsOf(now))
      if (result.ruleId === "pending-rewrite" && regionOf(result).startColumn === 1)
        delete regionOf(result).startColumn;
  },
  "check-edit says that a call came out from under its condition or its loop": (now) => {
    const { report } = now;
    for (const finding of report.findings?.filter(({ code }) => code === "check-edit") ?? []) {
      const shown = lineOf(finding);
      finding.message = finding.message.replace(UNDER_NOTHING, "");
      const hasOtherCause = finding.message !== "check this edit:";
      now.stderr = now.stderr.replace(shown, () => (hasOtherCause ? lineOf(finding) : ""));
      if (hasOtherCause) continue;
      report.findings.splice(report.findings.indexOf(finding), 1);
      now.stderr = now.stderr.replace(counted(report.summary.findings), counted(report.summary.findings - 1));
      report.summary.findings--;
    }
  },
};

/** The result of a command that prints JSON, as commit 56d8680 would have given it. */
export function withoutAdditions(result, released) {
  const [now, old] = [result, released].map(({ stdout, stderr }) => ({ report: JSON.parse(stdout), stderr }));
  for (const takeOut of Object.values(ADDITIONS)) takeOut(now, old);
  return { ...result, stdout: `${JSON.stringify(now.report, null, 2)}\n`, stderr: now.stderr };
}
