import type { Collection, Node } from "stringer-migrate";
import { messages, type Message } from "./messages.js";
import { declaredType, type OneElement, type Site } from "./sites.js";
import { whenRun } from "./when-run.js";

/** Why a site must stay as it is, if it must. */
export function refusalOf(
  site: Site,
  array: OneElement,
  root: Collection,
  left: "assertion" | "whole guard",
): Message | undefined {
  const verdict = root.constness(site.index);
  if (verdict.kind !== "constant") return messages.index(verdict, left, whenRun(site.value, root) !== "never");
  if (array.unknownReason) return messages.elementType(array.unknownReason);
  // Any other type could be the last use of an import, or an assertion in its own right.
  const type = declaredType(site);
  const compact = (node: Node): string => node.text.replace(/\s/g, "");
  const isRedundant = !type || (site.alone && [compact(array.element), "any", "interface{}"].includes(compact(type)));
  return isRedundant ? undefined : messages.declaredType(compact(type));
}
