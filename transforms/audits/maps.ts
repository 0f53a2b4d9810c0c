// Finds the map assertions that check nothing, for the map-audit transform and for the not-constant check.
import type { Node } from "stringer-migrate";
import type { FileContext } from "../assertions/context.js";
import { keysOf } from "../assertions/forms/map.js";
import { messages, type Message } from "../assertions/messages.js";
import { isSoundPlainGuard } from "../shortcuts/plain-guard.js";
import { mapCandidates } from "../shortcuts/sites.js";

/**
 * Yields each `map[bool]` assertion that may check nothing: it has a single key, a key that may not be constant, or a
 * redeclared `false` or `true`.
 */
export function* problemsInMaps(context: FileContext): Generator<{ literal: Node; message: Message }> {
  const { root } = context;
  const declarations = mapCandidates(context).filter((declaration) => !isSoundPlainGuard(declaration, context));
  for (const literal of declarations.find("composite_literal").nodes()) {
    const keys = keysOf(literal) ?? [];
    const fixed = keys.find((key) => key.is("false", "true"));
    if (keys.length === 0 || root.isIgnored(literal)) continue;
    if (keys.length === 1) yield { literal, message: messages.loneKey };
    if (!fixed || keys.length === 1) continue;

    const verdicts = keys.filter((key) => key !== fixed).map((key) => root.constness(key));
    const failed = verdicts.filter((verdict) => verdict.kind !== "constant");
    const worst = failed.find(({ kind }) => kind === "not-constant") ?? failed[0];
    if (root.resolve(fixed).kind !== "predeclared") yield { literal, message: messages.redefinedKey(fixed.text) };
    else if (worst) yield { literal, message: messages.key(worst) };
  }
}
