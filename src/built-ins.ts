// The one place that imports the built-in transforms. The entry points hand them to the run.
import { formOf, generatedLine, isPlain } from "../transforms/assertions/forms/guard-lines.js";
import { reword } from "../transforms/assertions/old-error.js";
import { auditsOf } from "../transforms/audits/check.js";
import { CHECKS } from "../transforms/audits/checks.js";
import convert from "../transforms/convert.js";
import equalityIdioms from "../transforms/equality-idioms.js";
import indexAssertion from "../transforms/index-assertion.js";
import initChecks from "../transforms/init-checks.js";
import mapAudit from "../transforms/map-audit.js";
import stringerGuard from "../transforms/stringer-guard.js";
import type { BuiltIns } from "./run/prepare/steps.js";

export const BUILT_INS: BuiltIns = {
  // `map-audit` comes first, since the maps that the other transforms write are already proven.
  defaults: new Map([
    ["map-audit", mapAudit],
    ["stringer-guard", stringerGuard],
    ["index-assertion", indexAssertion],
  ]),
  extras: new Map([
    ["equality-idioms", equalityIdioms],
    ["convert", convert],
    ["init-checks", initChecks],
  ]),
  audits: (request) => auditsOf(CHECKS, request),
  checkCodes: CHECKS.map(({ code }) => code),
  guards: { formOf, isPlain, generatedLine, reword, converter: convert },
};
