// var _ = map[bool]struct{}{len(slice) == 2: {}, false: {}}
//
// is reported. The compiler rejects duplicate keys only among constants, so this compiles and checks nothing.
import type { Node, Transform } from "stringer-migrate";
import { report } from "./forms.js";
import { messages } from "./messages.js";
import { isSoundPlainGuard } from "./plain-guard.js";
import { DISCARDED_BOOL_MAP, mayHoldSite } from "./prefilter.js";
import { discarded, withoutParentheses } from "./sites.js";

const mapAudit: Transform = ({ source }, api) => {
  if (!source.includes("bool")) return;
  const root = api.j(source);
  const literals = root
    .declarations(DISCARDED_BOOL_MAP)
    .filter((declaration) => !isSoundPlainGuard(declaration, root))
    .find("composite_literal", { type: { type: "map_type", key: "bool" } });

  for (const literal of literals.nodes()) {
    const keys = keysOf(literal);
    const fixed = keys.find((key) => key.is("false", "true"));
    if (!fixed || keys.length < 2 || !discarded(literal) || root.isIgnored(literal)) continue;

    const verdicts = keys.filter((key) => key !== fixed).map((key) => root.constness(key));
    const doubts = verdicts.filter((verdict) => verdict.kind !== "constant");
    const doubt = doubts.find(({ kind }) => kind === "not-constant") ?? doubts[0];
    if (root.resolve(fixed).kind !== "predeclared") report({ api }, messages.redefinedKey(fixed.text), literal);
    else if (doubt) report({ api }, messages.key(doubt), literal);
  }
};

mapAudit.includeGenerated = true;
mapAudit.prefilter = mayHoldSite;

export default mapAudit;

function keysOf(literal: Node<"composite_literal">): Node[] {
  const elements = literal.field("body").children.filter((element) => element.is("keyed_element"));
  return elements.map((element) => withoutParentheses(element.field("key").children[0]!));
}
