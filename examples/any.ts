// Writes interface{} as any.
import fs from "node:fs";
import path from "node:path";
import type { Transform } from "stringer-migrate";

const transform: Transform = (file, { j, report, stats }) => {
  if (!/interface\s*\{\s*\}/.test(file.source)) return;
  if (goMinorVersion(path.dirname(path.resolve(file.path))) < 18) {
    report("any needs go 1.18 or later in go.mod");
    return;
  }
  const root = j(file.source);

  // Matching on the text leaves an interface that holds a comment.
  return root
    .find("interface_type", { text: /^interface\s*\{\s*\}$/ })
    .replaceWith((type) => {
      if (root.lookup("any", type).kind !== "predeclared") {
        report("any may mean something else here", type);
        return;
      }
      stats("replaced");
      return "any";
    })
    .toSource();
};

export default transform;

function goMinorVersion(folder: string): number {
  const goMod = path.join(folder, "go.mod");
  // Go takes a go.mod with no version for 1.16.
  if (fs.existsSync(goMod)) return Number(/^go\s+1\.(\d+)/m.exec(fs.readFileSync(goMod, "utf8"))?.[1] ?? 16);
  return folder === path.dirname(folder) ? Infinity : goMinorVersion(path.dirname(folder));
}
