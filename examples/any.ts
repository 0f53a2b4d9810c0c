// Writes interface{} as any.
import type { Transform } from "stringer-migrate";

const transform: Transform = (file, { j, report, stats }) => {
  if (!/interface\s*\{\s*\}/.test(file.source)) return;
  const root = j(file.source);
  if (root.goMinorVersion() < 18) {
    report("any needs go 1.18 or later in go.mod");
    return;
  }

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
