// What the audits tell the user: what is not checked, and the line to write.
import { FORMS } from "./forms/choose.js";
import type { Message } from "./messages.js";

/** A line that cannot stand in a group goes after it. */
function write(line: string, isAfterGroup: boolean): string {
  return `${isAfterGroup ? "after its group, " : ""}write: ${line}`;
}

export const auditMessages = {
  staleGuard: (name: string, file: string, command: string): Message => ({
    code: "stale-guard",
    text: `${name} is missing from ${file}, and a guard cannot notice a constant that it does not know; run go generate, or: ${command}`,
  }),
  convertedVariable: (reason: string, conversion: string, isInGroup: boolean): Message => ({
    code: "never-fails",
    text: `this can never fail, because only converting a constant can: ${reason}. Make it constant and ${write(`const _ = ${conversion}`, isInGroup)}`,
  }),
  variableDifference: (reason: string, difference: string, isInGroup: boolean): Message => ({
    code: "never-fails",
    text: `this can never fail, because only a constant can overflow: ${reason}. Make it constant and ${write(`const _ = ${difference}`, isInGroup)}`,
  }),
  discardedComparison: (left: string, right: string, isInGroup: boolean): Message => {
    // iota means nothing in a `var`.
    const usesIota = /\biota\b/.test(`${left} ${right}`);
    const line = usesIota ? `_ = -uint((${left}) - (${right}))` : `var ${FORMS.map.guardLine(left, right)}`;
    return {
      code: "never-fails",
      text: `this can never fail, because a constant may be false; ${write(line, isInGroup && !usesIota)}`,
    };
  },
  signedDifference: (left: string, right: string, difference: string, isInGroup: boolean): Message => ({
    code: "never-fails",
    text: `this does not check that ${left} is at least ${right}, because a signed constant may be negative; ${write(`const _ = uint(${difference})`, isInGroup)}`,
  }),
  oneSided: (left: string, right: string, line: string, isAfterGroup: boolean): Message => ({
    code: "one-sided",
    text: `this does not check that ${left} equals ${right}, since any positive difference passes too; ${write(line, isAfterGroup)}`,
  }),
  wideGuard: (name: string, length: number): Message => ({
    code: "wide-guard",
    text: `with ${length} elements, each constant can rise by up to ${length - 1} unnoticed; write: var ${name} [1]struct{}`,
  }),
  fragile: (line: string): Message => ({
    code: "fragile",
    text: `in a function, golangci-lint --fix drops this type, and then a positive difference is not checked; write: ${line}`,
  }),
  failsOnTarget: (targetsByValues: ReadonlyMap<string, readonly string[]>): Message => {
    const failures = [...targetsByValues].map(([values, targets]) => `on ${targets.join(", ")}, ${values}`);
    return {
      code: "fails-on-target",
      text: `this breaks the build: ${failures.join("; ")}. Make it hold there, or give the file a //go:build line that leaves those out`,
    };
  },
} as const;
