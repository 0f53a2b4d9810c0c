import type { Node } from "stringer-migrate";
import type { Context } from "./context.js";

/** Has the packages that some code names dropped, if nothing else uses them once all edits are made. */
export function dropImportsOf(code: Node, { api, root }: Context): void {
  const within = api.j(code);
  for (const name of [...within.find("identifier").nodes(), ...within.find("package_identifier").nodes()]) {
    const binding = root.resolve(name);
    if (binding.kind === "package") root.removeImportIfUnused(binding.path);
  }
}
