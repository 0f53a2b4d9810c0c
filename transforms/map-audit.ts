// var _ = map[bool]struct{}{len(slice) == 2: {}, false: {}}
//
// is reported. The compiler rejects duplicate keys only among constants, so this compiles and checks nothing.
// A map with only one key is reported too.
import type { Transform } from "stringer-migrate";
import { contextOf, report } from "./assertions/context.js";
import { keysOf } from "./assertions/forms/map.js";
import { messages } from "./assertions/messages.js";
import { isSoundPlainGuard } from "./shortcuts/plain-guard.js";
import { mapCandidates, mayHoldSite } from "./shortcuts/sites.js";

const mapAudit: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;
  const declarations = mapCandidates(context).filter((declaration) => !isSoundPlainGuard(declaration, context));

  for (const literal of declarations.find("composite_literal").nodes()) {
    const keys = keysOf(literal) ?? [];
    const fixed = keys.find((key) => key.is("false", "true"));
    if (keys.length === 0 || root.isIgnored(literal)) continue;
    if (keys.length === 1) report(context, messages.loneKey, literal);
    if (!fixed || keys.length === 1) continue;

    const verdicts = keys.filter((key) => key !== fixed).map((key) => root.constness(key));
    const failed = verdicts.filter((verdict) => verdict.kind !== "constant");
    const worst = failed.find(({ kind }) => kind === "not-constant") ?? failed[0];
    if (root.resolve(fixed).kind !== "predeclared") report(context, messages.redefinedKey(fixed.text), literal);
    else if (worst) report(context, messages.key(worst), literal);
  }
};

mapAudit.includeGenerated = true;
mapAudit.prefilter = mayHoldSite;

export default mapAudit;
