// Finds the names that make a check unfit to leave `init`: locals, the platform's name, and imports that it may need.
import type { Collection, Node } from "stringer-migrate";
import { declarationOf, someWithin } from "./sites.js";

/** The packages whose import can be removed, because it does nothing for the rest of the program. */
const REMOVABLE = ["errors", "fmt", "log", "math", "math/bits", "os", "runtime", "strconv", "unsafe"];

export function namesLocal(code: Node, root: Collection): boolean {
  return namesIn(code).some((name) => {
    const binding = root.resolve(name);
    return "local" in binding && binding.local;
  });
}

/** Reports whether code names `GOOS` or `GOARCH`, itself or through the constants of its package. */
export function namesPlatform(code: Node, root: Collection): boolean {
  // The map grows while it is walked.
  const files = new Map([[code, root]]);
  for (const [node, file] of files) {
    if (someWithin(node, ({ text }) => text === "GOOS" || text === "GOARCH")) return true;
    for (const name of namesIn(node).filter((each) => file.resolve(each).kind === "constant")) {
      for (const other of new Set([file, root, ...root.siblings(name.text)])) {
        const binding = other.lookup(name.text, other.nodes()[0]!);
        if (binding.kind === "constant" && binding.node) files.set(binding.node.parent!, other);
      }
    }
  }
  return false;
}

/** Returns the paths of the imported packages that code names. */
export function packagesIn(code: Node, root: Collection): string[] {
  return namesIn(code).flatMap((name) => {
    const binding = root.resolve(name);
    return binding.kind === "package" ? binding.path : [];
  });
}

/** Reports whether a call may be the last use of an import that the program needs for its side effects. */
export function mayHoldLastImport(call: Node, condition: Node, root: Collection): boolean {
  const safe = [...REMOVABLE, ...packagesIn(condition, root)];
  const isOutsideInit = (use: Node): boolean => declarationOf(use).children[0]!.text !== "init";
  return namesIn(call).some((name) => {
    const binding = root.resolve(name);
    if (binding.kind === "package")
      return !safe.includes(binding.path) && !root.references(name).nodes().some(isOutsideInit);
    return (
      "node" in binding &&
      !binding.node &&
      root
        .declarations(/\bimport\b/)
        .find("dot")
        .size() > 0
    );
  });
}

function namesIn(code: Node): Node[] {
  const nodes = [code];
  for (const node of nodes) for (const child of node.children) nodes.push(child);
  return nodes.filter((node) => node.is("identifier", "type_identifier", "package_identifier"));
}
