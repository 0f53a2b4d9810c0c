// The one place that imports the built-in transforms.
import guardForm from "../../transforms/guard-form.js";
import indexAssertion from "../../transforms/index-assertion.js";
import mapAudit from "../../transforms/map-audit.js";
import { mayHoldSite } from "../../transforms/prefilter.js";
import stringerGuard from "../../transforms/stringer-guard.js";
import type { Transform } from "../codemod/api.js";

/** The default set, in order. The audit is first, since the maps that the others write are proven already. */
export const BUILT_INS: ReadonlyMap<string, Transform> = new Map([
  ["map-audit", mapAudit],
  ["stringer-guard", stringerGuard],
  ["index-assertion", indexAssertion],
]);

/** The prefilter that all of them share. */
export { mayHoldSite };

/** For `--pin` alone. */
export { guardForm };
