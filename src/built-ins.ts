// The one place that imports the built-in transforms. The entry points hand them to the run.
import { formOf, isPlain, seemsToHave } from "../transforms/assertions/forms.js";
import guardForm from "../transforms/guard-form.js";
import indexAssertion from "../transforms/index-assertion.js";
import mapAudit from "../transforms/map-audit.js";
import stringerGuard from "../transforms/stringer-guard.js";
import type { BuiltIns } from "./run/steps.js";

export const BUILT_INS: BuiltIns = {
  // The audit is first, since the maps that the others write are proven already.
  defaults: new Map([
    ["map-audit", mapAudit],
    ["stringer-guard", stringerGuard],
    ["index-assertion", indexAssertion],
  ]),
  guards: { formOf, isPlain, seemsToHave, converter: guardForm },
};
