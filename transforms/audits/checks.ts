import type { Check } from "./check.js";
import { failsOnTarget } from "./fails-on-target.js";
import { fragile } from "./fragile.js";
import { missingName } from "./missing-name.js";
import { neverFails } from "./never-fails.js";
import { notConstant } from "./not-constant.js";
import { oneSided } from "./one-sided.js";
import { staleGuard } from "./stale-guard.js";
import { wideGuard } from "./wide-guard.js";

export const CHECKS: readonly Check[] = [
  notConstant,
  staleGuard,
  neverFails,
  failsOnTarget,
  oneSided,
  wideGuard,
  fragile,
  missingName,
];
