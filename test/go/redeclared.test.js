// A predeclared name that another file of the package declares again.
import { cliJson, testWith } from "../helpers/process.js";
import { makeModule } from "../helpers/tree.js";

const goTest = testWith("go");
const file = (constraint, code) => `${constraint && `//go:build ${constraint}\n\n`}package demo\n\n${code}\n`;
const USE = "var _ = [1]struct{}{}[delete-2]";
const DECLARE = "const delete = 2";

goTest("it is proven where every build of its user has a declaration", async (t) => {
  const cwd = makeModule({
    "same/a.go": file("mine", USE),
    "same/b.go": file("mine", DECLARE),
    "implied/a_linux.go": file("go1.23", USE),
    "implied/b.go": file("unix && go1.22", DECLARE),
    "tests/a_test.go": file("", USE),
    "tests/b_test.go": file("", DECLARE),
    "variants/a.go": file("", USE),
    "variants/b.go": file("mine", DECLARE),
    "variants/c.go": file("!mine", DECLARE),
    "apart/a_linux.go": file("", 'var _ = [1]struct{}{}[len("a")-1]'),
    "apart/b_windows.go": file("", "func len(string) int { return 1 }"),
  });
  t.like(await cliJson(cwd, ["--verify"]), { status: 0, findings: [], summary: { changed: 5 } });
});

goTest("it is left where some build of its user has another meaning", async (t) => {
  const use = file("", 'var _ = [1]struct{}{}[len("a")-1]');
  const declare = "func len(string) int { return 1 }";
  const cwd = makeModule({
    "always/a.go": use,
    "always/b.go": file("", declare),
    "tag/a.go": use,
    "tag/b.go": file("mine", declare),
    "test/a.go": use,
    "test/b_test.go": file("", declare),
    "universe/a.go": file("", USE),
    "universe/b_linux.go": file("", DECLARE),
  });
  const { files, findings } = await cliJson(cwd, ["--verify"]);
  t.deepEqual(files, []);
  t.deepEqual(
    findings.map(({ code, message }) => [code, message.includes("with some of the package's files")]),
    [false, true, true, true].map((varies) => ["not-constant", varies]),
  );
});
