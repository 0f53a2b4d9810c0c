// What Go programs do, as the go command shows it. All of them are built at once, as the modules of one workspace.
import path from "node:path";
import { run } from "../../dist/js/index.js";
import { exec, ROOT } from "./process.js";
import { makeTree, read, writeFiles } from "./tree.js";

/**
 * For each tree, whose modules lie under example.test, what is printed when each function and method is called with
 * fixed arguments and each package-level variable is read.
 */
export async function behaviourOf(trees) {
  const files = {};
  for (const [index, tree] of trees.entries()) {
    for (const [name, text] of Object.entries(tree))
      files[`t${index}/${name}`] = text.replaceAll("example.test/", `example.test/t${index}/`);
  }
  const cwd = makeTree(files);
  const modules = Object.keys(files).flatMap((name) => (name.endsWith("/go.mod") ? [path.posix.dirname(name)] : []));
  const imports = [];
  const calls = [];
  for (const [folder, { name, members }] of await packagesIn(cwd)) {
    const module = modules.filter((each) => `${folder}/`.startsWith(`${each}/`)).sort((a, b) => b.length - a.length)[0];
    const importPath = /^module (\S+)/m.exec(files[`${module}/go.mod`])[1] + folder.slice(module.length);
    writeFiles(cwd, {
      [`${folder}/driven.go`]: `package ${name}\nvar Driven = []interface{}{${members.join(", ")}}\n`,
    });
    imports.push(`import p${calls.length} "${importPath}"`);
    calls.push(`drive("${folder.split("/")[0]}", p${calls.length}.Driven)`);
  }
  writeFiles(cwd, {
    "main/go.mod": "module main.test\n\ngo 1.22\n",
    "main/driver.go": read(ROOT, "test/helpers/driver.go"),
    "main/main.go": `package main\n${imports.join("\n")}\nfunc main() {\n${calls.join("\n")}\n}\n`,
  });
  await go(cwd, "work", "init", "main", ...modules);

  const outputs = trees.map(() => "");
  for (const section of (await go(cwd, "run", "./main")).split(/^== t/m).slice(1))
    outputs[parseInt(section)] += section.slice(section.indexOf("\n") + 1);
  return outputs;
}

/** Standard error, where println writes. */
async function go(cwd, ...args) {
  const { status, stderr } = await exec("go", args, { cwd, env: { GOFLAGS: "-trimpath", GOWORK: "" } });
  if (status !== 0) throw new Error(`go ${args.join(" ")} exited with ${status}:\n${stderr}`);
  return stderr;
}

/** Each folder's package name, and its functions and the addresses of its variables in source order. */
async function packagesIn(cwd) {
  const packages = new Map();
  const collect = (file, { j }) => {
    const folder = path.posix.dirname(file.path);
    const [clause, ...declarations] = j(file.source).nodes()[0].children;
    if (!packages.has(folder)) packages.set(folder, { name: clause.children[0].text, members: [] });
    if (!file.path.endsWith("_test.go")) packages.get(folder).members.push(...declarations.flatMap(membersOf));
  };
  const { errors } = await run({ cwd, transforms: [collect] });
  if (errors.length > 0) throw new Error(errors[0].message);
  return packages;
}

function membersOf(node) {
  const names = node.fields("name").flatMap(({ text }) => (text === "_" || text === "init" ? [] : [text]));
  if (node.type === "var_declaration" || node.type === "var_spec_list") return node.children.flatMap(membersOf);
  if (node.type === "var_spec") return names.map((name) => `&${name}`);
  if (node.type === "function_declaration" && !node.field("type_parameters")) return names;
  if (node.type !== "method_declaration") return [];
  const receiver = node.field("receiver").children[0].field("type").text;
  return receiver.includes("[") ? [] : names.map((name) => `(${receiver}).${name}`);
}
