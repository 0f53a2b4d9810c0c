import type { Collection, Node } from "stringer-migrate";
import { messages, type Message } from "./messages.js";
import { declaredType, type OneElement, type Site } from "./sites.js";
import { whenRun } from "./when-run.js";

/** Returns the finding that says why an assertion like `_ = x[A-0]` cannot be migrated, or undefined if it can be. */
export function refusalOf(
  site: Site,
  array: OneElement,
  root: Collection,
  left: "assertion" | "whole guard",
): Message | undefined {
  const verdict = root.constness(site.index);
  if (verdict.kind !== "constant") return messages.index(verdict, left, whenRun(site.value, root) !== "never");
  if (array.unknownReason) return messages.elementType(array.unknownReason);
  // The declared type is dropped, so it must be redundant: another could be an import's last use, or an assertion.
  const type = declaredType(site.statement);
  const compact = (node: Node): string => node.text.replace(/\s/g, "");
  const isRedundant = !type || (site.alone && [compact(array.element), "any", "interface{}"].includes(compact(type)));
  return isRedundant ? undefined : messages.declaredType(compact(type));
}
