// Renames a method wherever it is used: through embedding, in tests, for other systems, and in its documentation.
//
// stringer-migrate -t rename-method.ts --option method=example.com/m/store.DB.Get --option name=Fetch --verify
//
// It does not rename the interfaces that the type implements; --verify shows where one no longer fits.
import type { Transform } from "stringer-migrate";

const transform: Transform = (file, { j, report, stats }, { method, name }) => {
  const [, packagePath, type, old] = /^(.+)\.([\p{L}\d_]+)\.([\p{L}\d_]+)$/u.exec(method ?? "") ?? [];
  if (!old || !/^[\p{L}_][\p{L}\d_]*$/u.test(name ?? ""))
    throw new Error("give --option method=IMPORT/PATH.Type.Method and --option name=NewName");
  if (!file.source.includes(old) && !file.source.includes(name)) return;
  const root = j(file.source);

  // A type that embeds this one and has a member of the new name would take over its calls, and still compile.
  root
    .find(
      "field_identifier",
      (node) => node.text === name && node.parent!.is("method_declaration", "field_declaration"),
    )
    .forEach((node) => report(`${name} is declared here too; make sure that this type does not embed ${type}`, node));

  root.find("field_identifier", { text: old }).forEach((node) => {
    if (root.symbolOf(node) !== method) {
      if (!root.typeOf(node))
        report(`this ${old} could not be identified; rename it by hand if it is the method`, node);
      return;
    }
    j(node).replaceWith(name);
    stats("renamed");
    const declaration = node.parent!;
    if (!declaration.is("method_declaration", "method_elem")) return;
    const start = new RegExp(`^(// (?:Deprecated: )?)${old}(?![\\p{L}\\d_])`, "u");
    j(declaration)
      .commentsAbove()
      .filter({ text: start })
      .replaceWith(({ text }) => text.replace(start, `$1${name}`));
  });

  // go vet holds an example's name against the method.
  const example = new RegExp(`^(Example${type}_)${old}(?=_|$)`);
  root
    .find("function_declaration", { name: example })
    .map((declaration) => declaration.field("name"))
    .filter((node) =>
      [packagePath, `${packagePath}_test`].some((each) => root.symbolOf(node) === `${each}.${node.text}`),
    )
    .replaceWith(({ text }) => text.replace(example, `$1${name}`));
  return root.toSource();
};

export const needsTypes = true;
// A use that stayed in a generated file would break the build.
export const includeGenerated = true;

export default transform;
