// Moves from io/ioutil, deprecated since Go 1.16, to os and io.
import type { Transform } from "stringer-migrate";

/** Only what has the same signature in its new home. */
const MOVED = new Map([
  ["Discard", { path: "io", name: "Discard" }],
  ["NopCloser", { path: "io", name: "NopCloser" }],
  ["ReadAll", { path: "io", name: "ReadAll" }],
  ["ReadFile", { path: "os", name: "ReadFile" }],
  ["TempDir", { path: "os", name: "MkdirTemp" }],
  ["TempFile", { path: "os", name: "CreateTemp" }],
  ["WriteFile", { path: "os", name: "WriteFile" }],
]);

const transform: Transform = (file, { j, report, stats }) => {
  if (!file.source.includes("io/ioutil")) return;
  const root = j(file.source);
  if (root.goMinorVersion() < 16) {
    report("what replaces io/ioutil needs go 1.16 or later in go.mod");
    return;
  }

  // The import may have any name, and a variable may be called ioutil.
  const uses = root.find("selector_expression", (selector) => {
    const binding = root.resolve(selector.field("operand"));
    return binding.kind === "package" && binding.path === "io/ioutil";
  });
  uses.replaceWith((selector) => {
    const { text } = selector.field("field");
    const moved = MOVED.get(text);
    if (!moved) {
      report(`ioutil.${text} stays: os.ReadDir returns []fs.DirEntry, not []fs.FileInfo`, selector);
      return;
    }
    stats(text);
    return `${j(selector).addImport(moved.path)}.${moved.name}`;
  });
  return root.removeImportIfUnused("io/ioutil").toSource();
};

export default transform;
