// Renames a method wherever it is used: through embedding, in tests, for other systems, and in its documentation.
//
// stringer-migrate -t rename-method.ts --option method=example.com/m/store.DB.Get --option name=Fetch --verify
//
// It does not rename the interfaces that the type implements. --verify shows where one no longer fits, but not where
// the program asks as it runs, as fmt does for String.
import type { Collection, Node, Transform } from "stringer-migrate";

const transform: Transform = (file, { j, note, report, stats }, { method, name }) => {
  const [, packagePath, type, old] = /^(.+)\.([\p{L}\d_]+)\.([\p{L}\d_]+)$/u.exec(method ?? "") ?? [];
  if (!type || !old || !/^[\p{L}_][\p{L}\d_]*$/u.test(name ?? ""))
    throw new Error("give --option method=IMPORT/PATH.Type.Method and --option name=NewName");
  if (![type, old, name].some((word) => file.source.includes(word))) return;
  const root = j(file.source);

  // In the method's package, a mistyped name shows as a type with no such method, or a method with no such type.
  const isInPackage = (node: Node): boolean =>
    root.symbolOf(node.field("name")!)?.startsWith(`${packagePath}.`) ?? false;
  const [spec] = root.find("type_spec", { name: type }).filter(isInPackage).nodes();
  const namesakes = root.find("method_declaration", { name: old }).filter(isInPackage);
  if ((spec || namesakes.size() > 0) && ![old, name].some((each) => declaresMethod(root, type, each)))
    throw new Error(`${packagePath} declares no method ${type}.${old}`);

  // The new name would hide a member that this type has from one that it embeds, and still compile.
  const embedded = spec && j(spec).find("field_declaration", (field) => !field.field("name"));
  if (embedded?.size()) note(`make sure that no type which ${type} embeds has a ${name}`, spec);
  root.find("selector_expression", { field: name }).forEach((selector) => {
    const operand = root.typeOf(selector.field("operand"))?.text.replace(/^\*|\[.*/g, "");
    if (operand === `${packagePath}.${type}`) report(`${type} has a ${name} already, which is used here`, selector);
  });

  // A type that embeds this one and has a member of the new name would take over its calls, and still compile.
  root
    .find(
      "field_identifier",
      (node) => node.text === name && node.parent!.is("method_declaration", "field_declaration"),
    )
    .forEach((node) => report(`${name} is declared here too; make sure that this type does not embed ${type}`, node));

  const ownComments = new Set<Node>();
  root.find("field_identifier", { text: old }).forEach((node) => {
    if (root.symbolOf(node) !== method) {
      if (!root.typeOf(node))
        report(`this ${old} could not be identified; rename it by hand if it is the method`, node);
      else if (node.parent!.is("method_declaration") && root.symbolOf(node)?.endsWith(`.${type}.${old}`))
        note(`this is ${root.symbolOf(node)}, and stays as it is`, node);
      return;
    }
    j(node).replaceWith(name);
    stats("renamed");
    const declaration = node.parent!;
    if (!declaration.is("method_declaration", "method_elem")) return;
    for (const comment of j(declaration).commentsAbove().nodes()) ownComments.add(comment);
  });

  // Its own comment starts with its name, and any comment may link to it as [DB.Get] or [*store.DB.Get].
  const start = new RegExp(`^(// (?:Deprecated: )?)${old}(?![\\p{L}\\d_])`, "u");
  const link = new RegExp(`(?<![\\p{L}\\d_])(\\[\\*?(?:([^\\s[\\]*]+)\\.)?${type}\\.)${old}\\](?![\\p{L}\\d_])`, "gu");
  root.find("comment").replaceWith((comment) => {
    const text = comment.text.replace(link, (whole, head: string, qualifier: string | undefined) =>
      packageOfLink(qualifier, root) === packagePath ? `${head}${name}]` : whole,
    );
    return ownComments.has(comment) ? text.replace(start, `$1${name}`) : text;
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

/** It goes by spelling, since the method may be in a file for another system. */
function declaresMethod(root: Collection, type: string, method: string): boolean {
  const receiver = new RegExp(`[(\\s*]${type}(?:\\[.*\\])?\\)$`);
  return [root, ...root.siblings(method)].some((file) => {
    const declarations = file.find("method_declaration", { name: method, receiver });
    const elements = file.find("type_spec", { name: type }).find("method_elem", { name: method });
    return declarations.size() + elements.size() > 0;
  });
}

/** A link names a package by its path, or by a name that some file of this package imports. With none, it means this one. */
function packageOfLink(qualifier: string | undefined, root: Collection): string | undefined {
  if (qualifier === undefined) return ownPackage(root);
  for (const file of [root, ...root.siblings(qualifier)]) {
    const binding = file.lookup(qualifier, file.nodes()[0]!);
    if (binding.kind === "package") return binding.path;
  }
  const [clause] = root.find("package_clause").nodes();
  return qualifier === clause?.children[0]?.text ? ownPackage(root) : qualifier;
}

/** The import path, from a type that the package declares. A doc.go declares none, so its siblings are asked too. */
function ownPackage(root: Collection): string | undefined {
  for (const file of [root, ...root.siblings("type")]) {
    for (const spec of file.find("type_spec").nodes()) {
      const symbol = file.symbolOf(spec.field("name"));
      if (symbol) return symbol.slice(0, symbol.lastIndexOf("."));
    }
  }
  return undefined;
}

export const needsTypes = true;
// A use that stayed in a generated file would break the build.
export const includeGenerated = true;

export default transform;
