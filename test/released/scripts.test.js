// Whole scripts and their questions, on every file of the sample.
import test from "ava";
import { account, differencesIn, sampleFiles } from "./compare.js";

const replacing = (pattern, code) => (root) => root.match(pattern).replaceWith(code);
const isTopLevel = ({ parent }) => parent.type === "source_file";
const isInBody = ({ parent }) => parent.type === "statement_list";

/** A script that writes its answers after the package clause, where they can be compared. */
const answering = (type, question) => (root) => {
  const answers = root
    .find(type)
    .nodes()
    .map((node) => `${node.line}: ${node.text}: ${question(root, node)}`);
  const lines = answers.map((answer) => `\n// ${answer.replace(/\s+/g, " ")}`);
  root.find("package_clause").replaceWith((clause) => `${clause.text}\n${lines.join("")}`, { formatted: true });
};

const SCRIPTS = {
  "rename a call": replacing("len($X)", "size($X)"),
  "add an argument": replacing("append($S, $$$A)", "push(ctx, $S, $$$A)"),
  "swap operands": replacing("$A == nil", "nil == $A"),
  "call to operator": replacing("len($X)", "$X.n - 1"),
  "qualify a capture": replacing("panic($X)", "panic(s.$X)"),
  "one more result": replacing("return $$$V, nil", "return $$$V, 0, nil"),
  "wrap an error": replacing("return err", 'return fmt.Errorf("f: %w", err)'),
  "a first statement": replacing("if err != nil { $$$B }", "if err != nil {\nlog(err)\n$$$B\n}"),
  "a type": replacing("map[string]$T", "Dict[$T]"),
  "remove calls": (root) => root.match("t.Helper()").remove(),
  "remove a statement": (root) => root.find("defer_statement", (node) => !node.text.includes("{")).remove(),
  "insert before": (root) => root.find("return_statement", isInBody).insertBefore("done()"),
  "insert after": (root) => root.find("short_var_declaration", isInBody).insertAfter("step()"),
  "insert a declaration": (root) => root.find("type_declaration", isTopLevel).insertAfter("var _ = 1"),
  "rename fields": (root) => root.find("field_identifier").replaceWith(({ text }) => `${text}Of`),
  "add tags": (root) =>
    root.find("field_declaration", (node) => !node.field("tag")).replaceWith((node) => [node, ' `k:"v"`']),
  "add an else": (root) =>
    root.find("if_statement", (node) => !node.field("alternative")).replaceWith((node) => [node, " else {\ng()\n}"]),
  "add a parameter": (root) =>
    root
      .find("function_declaration")
      .map((node) => node.field("parameters").children.find((each) => each.field("name")))
      .insertBefore("ctx Context"),
  "rewrite strings": (root) =>
    root.find("interpreted_string_literal_content", { text: /\// }).replaceWith(({ text }) => `https://${text}`),
  "add an import": (root) => replacing("panic($X)", "log.Panic($X)")(root).size() > 0 && root.addImport("log"),
  "drop an import": (root) => replacing("fmt.$F", "$F")(root).removeImportIfUnused("fmt"),
  "move an import": (root) => root.replaceImport("strings", "bytes"),
  resolve: answering("identifier", (root, node) => root.resolve(node).kind),
  references: answering("parameter_declaration", (root, node) =>
    node.fields("name").map((name) => root.references(name).size()),
  ),
  constness: answering("binary_expression", (root, node) => root.constness(node).kind),
};

const files = await sampleFiles();

for (const [title, script] of Object.entries(SCRIPTS)) {
  test.serial(title, async (t) => {
    const differences = [];
    for (const file of files) differences.push(...(await differencesIn({ ...file, title, script })));
    await account(t, differences);
  });
}
