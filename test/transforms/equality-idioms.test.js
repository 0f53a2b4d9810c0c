// The promise for the other ways to assert equality, with the compiler as the judge.
import { run } from "../../dist/js/index.js";
import { goBuild, places, testWith } from "../helpers/process.js";
import { makeModule, read, writeFiles } from "../helpers/tree.js";

const goTest = testWith("go");
const migrate = (cwd, to) => run({ cwd, to, transforms: ["equality-idioms"], write: true });

const IDIOMS = [
  "const _ = uint(a-b) + uint(b-a)",
  "const _ = uint8(a-b) | uint8(b-a)",
  "var _ uint = uint((a)-(b)) + (uint(b - a))",
  "const _ = uint(a) - uint(b)\nconst _ = uint(b) - uint(a)",
  "const _ = (uint(a) - uint(b)) + (uint(b) - uint(a))",
  "const _ = unsafe.Sizeof([a * a]byte{}) - b*b\nconst _ = b*b - unsafe.Sizeof([a * a]byte{})",
  "const _ = -(uint(a) - b)",
  "const _ = -(uint(a) ^ b)",
  "const _ = uint(float64(a)-b) + uint(b-float64(a))",
];
/** These hold for other values too. */
const OTHERS = [
  "const _ = a - b\nconst _ = b - a",
  "const _ = int(a) - int(b)\nconst _ = int(b) - int(a)",
  "const _ = uint(a-b) + uint(a-b)",
  "const _ = uint((a - b) + (b - a))",
  "const _ = -(a - b)",
];

for (const to of ["array", "map"]) {
  goTest(`each idiom compiles in the ${to} form exactly when it did`, async (t) => {
    const source = (code) => `package demo\n\nimport "unsafe"\n\nvar _ unsafe.Pointer\n\n${code}\n`;
    const files = Object.fromEntries([...IDIOMS, ...OTHERS].map((code, at) => [`f${at}.go`, source(code)]));
    const [before, after] = [makeModule(files), makeModule(files)];
    const failing = async (cwd, values) => {
      writeFiles(cwd, { "values.go": `package demo\n\nconst a, b = ${values}\n` });
      return [...new Set((await goBuild(cwd)).stderr.match(/f\d+\.go/g))].sort();
    };
    t.deepEqual(await failing(after, "4, 4"), []);
    const { files: changed, findings } = await migrate(after, to);
    t.deepEqual([changed.map(({ path }) => path), findings], [IDIOMS.map((_, at) => `f${at}.go`), []]);
    for (const values of ["4, 4", "0, 0", "5, 4", "4, 5", "-1, -1", "-4, 4"])
      t.deepEqual(await failing(after, values), await failing(before, values), values);
  });

  goTest(`a pair that fails where a name is a variable still fails there after --to ${to}`, async (t) => {
    for (const pair of ["const _ = uint(page - 8)\nconst _ = uint(8 - page)", "var _ [page - 8][8 - page]int"]) {
      const cwd = makeModule({
        "a.go": `package demo\n\n${pair}\n`,
        "p_linux.go": "package demo\n\nconst page = 8\n",
        "p_darwin.go": "package demo\n\nvar page = 16\n",
      });
      const { findings } = await migrate(cwd, to);
      t.deepEqual(places(findings), to === "map" ? ["a.go:3 not-constant"] : []);
      t.is(read(cwd, "a.go").includes(pair), to === "map");
      t.is((await goBuild(cwd, { GOOS: "linux" })).status, 0);
      t.not((await goBuild(cwd, { GOOS: "darwin" })).status, 0);
    }
  });
}

goTest("a map waits for a proof, which --verify can give", async (t) => {
  const index = "unsafe.Sizeof(id(true))";
  const source = `package demo\n\nimport "unsafe"\n\nfunc id[X any](x X) X { return x }\n\nfunc _[T any]() {\n\tvar _ [${index} - 1][1 - ${index}]int\n}\n`;
  const options = { cwd: makeModule({ "a.go": source }), to: "map", transforms: ["equality-idioms"] };
  t.like(await run(options), { files: [], findings: [{ code: "unproven" }] });
  t.like(await run({ ...options, verify: true }), { errors: [], findings: [], summary: { changed: 1 } });
});
