// The one place that imports the built-in transforms.
import guardForm from "../../transforms/guard-form.js";
import indexAssertion from "../../transforms/index-assertion.js";
import mapAudit from "../../transforms/map-audit.js";
import { mayHoldSite } from "../../transforms/prefilter.js";
import stringerGuard from "../../transforms/stringer-guard.js";
import type { Transform } from "../codemod/api.js";

/** The default set, in order. */
export const BUILT_INS: ReadonlyMap<string, Transform> = new Map([
  ["stringer-guard", stringerGuard],
  ["index-assertion", indexAssertion],
  ["map-audit", mapAudit],
]);

/** The prefilter that all of them share. */
export { mayHoldSite };

/** For `--pin` alone. */
export { guardForm };
