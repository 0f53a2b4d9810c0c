import test from "ava";
import { cli } from "../helpers/process.js";
import { makeModule } from "../helpers/tree.js";

const PACKAGE = 'source_file\n  package_clause\n    package_identifier "demo"\n';

test("--tree prints a file's nodes, and names the files if there are several", async (t) => {
  const cwd = makeModule({ "a.go": "package demo\n\nvar a = -b\n", "b.go": "package demo\n" });
  const tree = `${PACKAGE}  var_declaration
    var_spec
      name: identifier "a"
      value: expression_list
        unary_expression
          operator: operator "-"
          operand: identifier "b"
`;
  t.like(await cli(cwd, ["--tree", "a.go"]), { status: 0, stdout: tree, stderr: "" });
  t.is((await cli(cwd, ["--tree"])).stdout, `a.go:\n${tree}\nb.go:\n${PACKAGE}`);
  t.is((await cli(cwd, ["--tree", "-"], { input: "package demo\n" })).stdout, PACKAGE);
});

test("--tree with -r prints the pattern's nodes", async (t) => {
  const { stdout } = await cli(makeModule({}), ["--tree", "-r", " f($_, $$$R) -> g($$$R)"]);
  t.is(
    stdout,
    'call_expression\n  function: identifier "f"\n  arguments: argument_list\n    identifier "$_"\n    identifier "$$$R"\n',
  );
});

test("--tree refuses what it cannot show", async (t) => {
  const cwd = makeModule({ "a.go": "package demo\n" });
  for (const args of [["none.go"], ["--write"], ["-t", "convert"], ["-r", "f("]])
    t.like(await cli(cwd, ["--tree", ...args]), { status: 2, stdout: "" });
});
