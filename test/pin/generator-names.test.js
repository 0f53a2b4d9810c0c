// What a pin's line must hold for `go generate -run NAME` to reach it.
import test from "ava";
import { run } from "../../dist/js/index.js";
import { generated } from "../helpers/samples.js";
import { makeModule, read } from "../helpers/tree.js";

const RUN = "//go:generate go run internal/fixguards/main.go";
const holder = (...lines) => `package demo\n\n${lines.join("\n")}\nconst A = 0\n`;

/** A directive that writes out.go, the command in that file's header, and the names. */
const NAMES = [
  ["../bin/stringer.exe -type=K -output out.go", "stringer -type=K", ["stringer"]],
  ["go run github.com/dmarkham/enumer@v1.5.9 -type=K -output=out.go", "enumer -type=K", ["enumer"]],
  ["../hack/run.sh stringer -type=K -output out.go", "stringer -type=K", ["stringer"]],
  ["../hack/run.sh mkenum -o out.go", "mkenum -o out.go", ["mkenum"]],
  ["stringer -type=K,enumeration -output out.go", "stringer K", ["stringer", "enumer"]],
  ["$STRINGER -type=K", "stringer -type=K", ["stringer"]],
  ["go run -tags tools -mod=mod example.test/mkenum/v2 -o out.go", "other K", ["mkenum"]],
  ["go run ./cmd/mkenum/main.go -o out.go", "main K", ["mkenum"]],
  ["go run ./mkenum -src kinds.txt -o out.go", "other K", ["mkenum"]],
  ["mkenum -c kinds.txt -o out.go", "other K", ["mkenum"]],
  ["bash gen.sh -c kinds.txt -o out.go", "other K", ["bash"]],
  ['env A=b /bin/bash -o pipefail -ce "mkenum -o out.go"', "other K", ["mkenum"]],
  ['$SHELL -c "mkenum -o out.go"', "other K", ["mkenum"]],
  ["env A=b go run gen.go -o out.go", "other K", ["gen.go"]],
  ["-command names go tool stringer\n//go:generate names -type=K -output out.go", "stringer K", ["stringer", "names"]],
  ['sh -c "cd . && mockgen a; enumer -type=K -output out.go && echo done"', "enumer K", ["mockgen", "enumer"]],
];
for (const [directive, header, names] of NAMES) {
  test(`a pin after ${JSON.stringify(directive)} holds ${names.join(" and ")}`, async (t) => {
    const line = `//go:generate ${directive}`;
    const cwd = makeModule({ "a.go": holder(line), "out.go": generated(header) });
    await run({ cwd, pinWith: "go", write: true });
    t.is(read(cwd, "a.go"), holder(line, `${RUN} -after ${names.join(" -after ")} -to array out.go`));
    const again = await run({ cwd, pin: true });
    t.deepEqual([again.files, again.notes], [[], undefined]);

    await run({ cwd, pinWith: "command", write: true });
    const command = /^\/\/go:generate stringer-migrate .*/m.exec(read(cwd, "a.go"))[0];
    for (const name of names) t.true(command.includes(name));
    t.deepEqual((await run({ cwd, pin: true })).files, []);
  });
}

test("a line that pins two files holds the names of both generators", async (t) => {
  const writers = ["//go:generate stringer -type=A -output x.go", "//go:generate enumer -type=B -output y.go"];
  const cwd = makeModule({
    "a.go": holder(...writers, "//go:generate stringer-migrate -w x.go y.go"),
    "x.go": generated("stringer -type=A"),
    "y.go": generated("enumer -type=B"),
  });
  await run({ cwd, pinWith: "go", write: true });
  t.is(read(cwd, "a.go"), holder(...writers, `${RUN} -after enumer -after stringer -to array x.go y.go`));
});
