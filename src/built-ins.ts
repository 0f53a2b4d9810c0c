// The one place that imports the built-in transforms. The entry points hand them to the run.
import { seemsToHave } from "../transforms/assertions/forms/choose.js";
import { formOf, isPlain } from "../transforms/assertions/forms/guard-lines.js";
import equalityIdioms from "../transforms/equality-idioms.js";
import failsOnTarget from "../transforms/audits/fails-on-target.js";
import fragile from "../transforms/audits/fragile.js";
import guardForm from "../transforms/guard-form.js";
import indexAssertion from "../transforms/index-assertion.js";
import mapAudit from "../transforms/map-audit.js";
import neverFails from "../transforms/audits/never-fails.js";
import { oneSided, oneSidedOnTargets } from "../transforms/audits/one-sided.js";
import staleGuard from "../transforms/audits/stale-guard.js";
import stringerGuard from "../transforms/stringer-guard.js";
import wideGuard from "../transforms/audits/wide-guard.js";
import type { BuiltIns } from "./run/prepare/steps.js";

export const BUILT_INS: BuiltIns = {
  // The audit is first, since the maps that the others write are proven already.
  defaults: new Map([
    ["map-audit", mapAudit],
    ["stringer-guard", stringerGuard],
    ["index-assertion", indexAssertion],
  ]),
  extras: new Map([["equality-idioms", equalityIdioms]]),
  audits: new Map([
    ["stale-guard", staleGuard],
    ["never-fails", neverFails],
    ["one-sided", oneSided],
    ["wide-guard", wideGuard],
    ["fragile", fragile],
  ]),
  auditsOnTargets: new Map([
    ["fails-on-target", failsOnTarget],
    ["one-sided", oneSidedOnTargets],
  ]),
  guards: { formOf, isPlain, seemsToHave, converter: guardForm },
};
