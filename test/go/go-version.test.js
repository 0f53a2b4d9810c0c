import path from "node:path";
import test from "ava";
import { goVersionOf } from "../../src/go/packages/go-version.ts";
import { Workspace } from "../../src/go/packages/workspace.ts";
import { SourceFile } from "../../src/go/syntax/source-file.ts";
import { exec, testWith } from "../helpers/process.js";
import { makeTree } from "../helpers/tree.js";

/** What go.mod says, what stands above the package clause, and the version. */
const CASES = [
  ["go 1.22.3", "", 22],
  ["", "", 16],
  ["go 1.21", "//go:build go1.22", 22],
  ["go 1.24", "//go:build go1.21", 21],
  ["go 1.24", "//go:build go1.18", 21],
  ["go 1.17", "//go:build go1.18", 18],
  ["go 1.21", "//go:build go1.22 || gc", 21],
  ["go 1.21", "//go:build go1.23 || (go1.22 && gc)", 22],
  ["go 1.21", "//go:build !(!go1.22 || gccgo)", 22],
  ["go 1.22", "//go:build !go1.99", 22],
  ["go 1.21", "// +build go1.22", 21],
];

for (const [goLine, header, version] of CASES) {
  const source = `${header}\n\npackage p\n\nfunc _() {\n\tfor range 2 {\n\t}\n}\n`;
  const module = () => makeTree({ "go.mod": `module m\n\n${goLine}\n`, "a.go": source });
  test(`a file with "${header}" under "${goLine}" is Go 1.${version}`, (t) => {
    const cwd = module();
    t.is(goVersionOf(new SourceFile(source), new Workspace(cwd).moduleOf(path.join(cwd, "a.go"))), version);
  });
  testWith("go")(`the compiler agrees on "${header}" under "${goLine}"`, async (t) => {
    t.is((await exec("go", ["build", "."], { cwd: module() })).status === 0, version >= 22);
  });
}
