// var _ = map[bool]struct{}{len(slice) == 2: {}, false: {}}
//
// is reported. The compiler rejects duplicate keys only among constants, so this compiles and checks nothing.
// A map with only one key is reported too.
import type { Transform } from "stringer-migrate";
import { contextOf, report } from "./assertions/context.js";
import { problemsInMaps } from "./audits/maps.js";
import { mayHoldSite } from "./shortcuts/sites.js";

const mapAudit: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  for (const { literal, message } of problemsInMaps(context)) report(context, message, literal);
};

mapAudit.includeGenerated = true;
mapAudit.prefilter = mayHoldSite;

export default mapAudit;
