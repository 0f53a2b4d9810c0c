// The rule files in examples/, judged by building and running what they make.
import test from "ava";
import { cliJson, exec, mustRun, places, ROOT, testWith } from "../../helpers/process.js";
import { makeTree, read } from "../../helpers/tree.js";

const GO_MOD = "module example.test/demo\n\ngo 1.24\n";
const migrate = (cwd, name) => cliJson(cwd, ["-w", "-t", `${ROOT}examples/${name}.yml`]);

const TRANSLATED = `package main

import (
	"fmt"
	"io"
	"io/fs"

	"github.com/pkg/errors"
)

var made = []error{errors.New("100% new"), errors.Errorf("%d%% %q", 5, "x"), errors.Errorf("plain")}

func wrap(err error, text string) (int, error) {
	if err != nil {
		return 1, errors.Wrap(err, text)
	}
	return 0, errors.WithStack(err)
}

func wrapf(cause error) error {
	if err := cause; err != nil {
		return errors.Wrapf(err, "%[2]s %[1]d%%", 1, "b")
	}
	if err := io.EOF; err != nil {
		return errors.WithMessagef(err, "at %v", []any{1, 2}...)
	}
	return nil
}

func main() {
	var path *fs.PathError
	for _, cause := range []error{nil, io.EOF, &fs.PathError{Op: "op", Err: io.EOF}} {
		_, wrapped := wrap(cause, "%d is text")
		for _, err := range append(append(left(cause), wrapped, wrapf(cause)), made...) {
			fmt.Println(err, err == nil, errors.Is(err, io.EOF), errors.As(err, &path))
		}
	}
}
`;
const LEFT = `package main

import (
	"errors"

	pkg "github.com/pkg/errors"
)

func untested(err, other error) error {
	if other != nil {
		return pkg.Wrap(err, "another variable")
	}
	if err != nil {
		err = other
		return pkg.Wrap(err, "assigned")
	}
	return pkg.Wrap(err, "nil")
}

func left(err error) []error {
	format, a := "%w", errors.New("a")
	return []error{untested(err, nil), untested(nil, err), pkg.Errorf(format, a), pkg.Errorf("%w", a),
		pkg.Cause(pkg.New("own")), errors.New("standard"), inHeader(err)}
}

func inHeader(err error) error {
	if err = pkg.Wrap(err, "not yet tested"); err != nil {
		return err
	}
	return nil
}
`;

testWith("go")("pkg-errors.yml keeps each message, nil and chain, and reports what it leaves", async (t) => {
  const simple = 'package main\n\nimport "github.com/pkg/errors"\n\nvar _ = errors.New("x")\n';
  const cwd = makeTree({
    "go.mod": `${GO_MOD}\nrequire github.com/pkg/errors v0.9.1\n`,
    "go.sum": [
      "github.com/pkg/errors v0.9.1 h1:FEBLx1zS214owpjy7qsBeixbURkuhQAwrK5UwLGTwt4=",
      "github.com/pkg/errors v0.9.1/go.mod h1:bwawxfHBFNV+L2hUp1rHADufV3IMtnDRdf1r5NINEl0=\n",
    ].join("\n"),
    "a.go": TRANSLATED,
    "b.go": LEFT,
    "c.go": simple,
  });
  const before = await mustRun("go", ["run", "."], { cwd });
  const { findings, errors, notes } = await migrate(cwd, "pkg-errors");
  t.deepEqual([errors, notes], [[], undefined]);
  const left = [11, 15, 17, 22, 22].map((line) => `b.go:${line} pkg-errors`);
  t.deepEqual(places(findings), [...left, "b.go:23 pkg-errors-cause", "b.go:27 pkg-errors"]);
  t.notRegex(read(cwd, "a.go"), /pkg\/errors|errors2/);
  t.is(read(cwd, "c.go"), simple.replace("github.com/pkg/", ""));
  t.is(await mustRun("go", ["run", "."], { cwd }), before);
  t.is(await mustRun("gofmt", ["-l", "."], { cwd }), "");
});

const TESTS = `package demo

import (
	"context"
	"testing"
)

var shared = context.Background()

func alive(ctx context.Context) {
	if ctx.Err() != nil {
		panic("cancelled")
	}
}

func later(t *testing.T, ctx context.Context) { t.Cleanup(func() { alive(ctx) }) }

func fixture(t *testing.T) context.Context { return context.Background() }

func TestPlain(t *testing.T) {
	ctx := context.Background() // goes
	t.Run("inner", func(t *testing.T) {
		t.Parallel()
		alive(ctx)
		alive(context.TODO()) // goes
	})
}

func BenchmarkPlain(b *testing.B) {
	for b.Loop() {
		alive(context.Background())
	}
}

func TestCleanup(t *testing.T) {
	ctx := context.Background()
	t.Cleanup(func() { alive(ctx) })
}

func TestHelper(t *testing.T) { later(t, context.Background()) }

func TestStores(t *testing.T) { shared = context.Background() }

func TestReads(*testing.T) { alive(shared); alive(context.Background()) }

func TestBlank(_ *testing.T) { alive(context.Background()) }

func TestHidden(t *testing.T) {
	for t := range 2 {
		_ = t
		alive(context.Background())
	}
}

func TestCompares(t *testing.T) {
	if root := context.Background(); root != shared {
		t.Fail()
	}
}

func TestKeeps(t *testing.T) {
	ctx := context.Background()
	shared = context.WithValue(ctx, 0, 0)
}

func TestKeepsDerived(t *testing.T) {
	c := context.WithValue(context.Background(), 1, 2)
	shared = c
}

func TestRegisters(t *testing.T) {
	ctx := context.Background()
	c := context.WithValue(ctx, 1, 2)
	registry["a"] = c
}

func TestAppends(t *testing.T) {
	ctx := context.Background()
	all = append(all,
		ctx)
}

func TestSwitches(t *testing.T) {
	ctx := context.TODO()
	switch ctx {
	case context.TODO():
	default:
		t.Fail()
	}
}

func TestDerives(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background()) // goes
	defer cancel()
	err := check(ctx, 1)
	if err = check(ctx, 2); err != nil {
		t.Errorf("check(\\"a\\") = %v", err)
	}
}

var registry, all = map[string]context.Context{}, []context.Context{}

func check(context.Context, int) error { return nil }

func TestReadsAll(*testing.T) { alive(registry["a"]); alive(all[0]) }

func TestReadsAgain(*testing.T) { alive(shared) }
`;

testWith("go")("test-context.yml takes the contexts that end with their tests, and those still pass", async (t) => {
  const cwd = makeTree({ "go.mod": GO_MOD, "a_test.go": TESTS });
  const { findings, errors, notes } = await migrate(cwd, "test-context");
  t.deepEqual([errors, notes], [[], undefined]);
  const expected = TESTS.replace(/context\.\w+\(\)(?=\)? \/\/ goes)/g, "t.Context()");
  t.is(read(cwd, "a_test.go"), expected);
  t.deepEqual(
    places(findings),
    [18, 31, 36, 40, 42, 51, 56, 62, 67, 72, 78, 84, 86].map((line) => `a_test.go:${line} test-context`),
  );
  t.like(await exec("go", ["test", "-bench=.", "-benchtime=1x", "."], { cwd }), { status: 0 });
});

const HOUSE = `package main

import (
	web "net/http"
	"os"
	"testing"
	"testing/synctest"
	"time"
)

func main() { os.Exit(0) }

func work(os interface{ Exit(int) }) {
	os.Exit(1)
	time.Sleep(1)
	for range 2 {
		defer web.Get("")
		func() { defer web.DefaultClient.Get("") }()
	}
}

func stop() { os.Exit(1) }

func TestWait(t *testing.T) {
	time.Sleep(1)
	synctest.Test(t, func(*testing.T) { time.Sleep(1) })
}
`;

test("house-rules.yml reports by its own codes, and changes nothing", async (t) => {
  const cwd = makeTree({ "go.mod": GO_MOD, "a.go": HOUSE });
  const { findings, files, notes } = await migrate(cwd, "house-rules");
  t.deepEqual([files, notes], [[], undefined]);
  t.deepEqual(places(findings), [
    "a.go:17 defer-in-loop",
    "a.go:17 no-default-client",
    "a.go:22 no-exit",
    "a.go:25 no-sleep",
  ]);
  t.regex(findings.at(-1).message, /^TestWait sleeps/);
});

test("test-context.yml leaves a module that is older than t.Context", async (t) => {
  const cwd = makeTree({ "go.mod": GO_MOD.replace("1.24", "1.23"), "a_test.go": TESTS });
  t.like((await migrate(cwd, "test-context")).summary, { changed: 0, findings: 0, skippedOlder: 1 });
});

test("pkg-errors.yml writes no %w into a module that is older than that", async (t) => {
  const cwd = makeTree({ "go.mod": GO_MOD.replace("1.24", "1.12"), "a.go": TRANSLATED });
  await migrate(cwd, "pkg-errors");
  t.notRegex(read(cwd, "a.go"), /%w|\t"errors"/);
});

/** A loop, and its new header if it may have one. */
const LOOPS = [
  ["for i := 0; i < 3; i++ { defer func() { use(i) }() }", "for i := range 3"],
  ["for i := 0; i < 3; i++ { use(0) }", "for range 3"],
  ["for i := 0; i < n; i++ { use(i) }", "for i := range n"],
  ["for i := 0; i < n; i++ { use(n) }", "for range n"],
  ["for i := 0; i < len(s); i++ { s[i]++ }", "for i := range s"],
  ["for i := 0; i < len(s); i++ { s[0]++ }", "for range s"],
  ["for i := 0; i < 1e2; i++ { use(i) }"],
  ["for i := 0; i < last; i++ { use(i) }"],
  ["for i := 0; i < n; i++ { i++ }"],
  ["for i := 0; i < n; i++ { use(&i) }"],
  ["for i := 0; i < n; i++ { n-- }"],
  ["for i := 0; i < i; i++ { use(i) }"],
  ["for i := 0; i < global; i++ { use(i) }"],
  ["for i := 0; i < len(s); i++ { s = s[1:] }"],
  ["for i := 0; i < len(m); i++ { delete(m, i) }"],
  ["for i := 0; i < len(q); i++ { q.pop() }"],
];
testWith("go")("range-int.yml rewrites a loop only where its counter and its bound stay put", async (t) => {
  const head =
    "package demo\n\nconst last = 'z'\n\nvar global int\n\ntype queue []int\n\nfunc (*queue) pop() {}\nfunc use(any)       {}\n";
  const file = (loops) =>
    head + loops.map((loop) => `\nfunc _(n int, s []int, m map[int]int, q queue) {\n\t${loop}\n}\n`).join("");
  const cwd = makeTree({ "go.mod": GO_MOD, "a.go": file(LOOPS.map(([loop]) => loop)) });
  const { errors, findings } = await cliJson(cwd, ["-w", "--verify", "-t", `${ROOT}examples/range-int.yml`]);
  t.deepEqual([errors, findings], [[], []]);
  t.is(read(cwd, "a.go"), file(LOOPS.map(([loop, header]) => (header ? loop.replace(/^[^{]*/, `${header} `) : loop))));
});
