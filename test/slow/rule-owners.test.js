import test from "ava";
import { run } from "../../dist/js/index.js";
import { cliJson, goBuild, places, testWith } from "../helpers/process.js";
import { applied, goFile } from "../helpers/rules.js";
import { makeModule, makeTree, read } from "../helpers/tree.js";

const RULE = "Timeout -> Limit";

/** In these texts, `OWN` is a Timeout that is to be renamed. */
const before = (text) => text.replaceAll("OWN", "Timeout");
const after = (text) => text.replaceAll("OWN", "Limit");

const KIT = `package kit

import "net"

type Config struct{ OWN int }

func (c *Config) Dialer() (*net.Dialer, error) { return nil, nil }

func New() *Config { return nil }

type Box[T any] struct{ all []T }

func (b Box[U]) First() U { return b.all[0] }

const OWN = 1
`;

const USES = goFile(
  'import (\n\t"net"\n\t"net/http"\n\n\t"example.test/demo/kit"\n)',
  "const OWN = 5",
  "type wrapped struct{ *http.Client }",
  "type hiding struct{ net.Error }",
  "func (hiding) OWN() int { return 0 }",
  "type defined net.Dialer",
  "type failure interface{ net.Error }",
  `func f(w wrapped, h hiding, d defined, e failure, err error, all ...*http.Client) {
	_, _, _, _ = w.Timeout, h.OWN(), d.Timeout, e.Timeout()
	_, _ = kit.New().OWN, kit.OWN
	dialer, _ := kit.New().Dialer()
	_, _ = dialer.Timeout, http.DefaultClient.Timeout
	_, _ = err.(net.Error).Timeout(), net.Error.Timeout
	_, _ = kit.Box[net.Dialer]{}.First().Timeout, kit.Box[kit.Config]{}.First().OWN
	_, _ = []*net.Dialer{{Timeout: OWN}}, map[int]kit.Config{OWN: {OWN: 1}}
	_, _ = new(net.Dialer).Timeout, all[0].Timeout
	for _, each := range all {
		_ = each.Timeout
	}
	switch v := err.(type) {
	case net.Error:
		_ = v.Timeout()
	}
OWN:
	goto OWN
}`,
);

testWith("go")("a bare name is renamed where the module declares it, and nowhere else", async (t) => {
  const cwd = makeModule({ "a.go": before(USES), "kit/kit.go": before(KIT) });
  const { findings } = await cliJson(cwd, ["-w", "-r", RULE]);
  t.deepEqual([read(cwd, "a.go"), read(cwd, "kit/kit.go"), findings], [after(USES), after(KIT), []]);
  t.like(await goBuild(cwd), { status: 0 });
});

test("a package that is not on disk keeps its members, and a key that may be either is reported", async (t) => {
  const text = goFile(
    'import "example.com/far"',
    "const OWN = 1",
    "type own struct{ far.Timeout }",
    "func f(c *far.Client, o own) { _, _, _ = c.Timeout, far.Timeout, o.Timeout }",
    "var _ = far.Client{Timeout: OWN}",
  );
  const result = await applied(before(text), RULE);
  t.like(result, { source: after(text), places: ["a.go:11 cannot-edit"] });
});

test("a member of an unknown type is pointed out, unless the module has none of that name", async (t) => {
  const use = goFile('import "example.com/far"', "var _ = far.Get().OWN");
  t.like(await applied(before(use), RULE), { source: before(use), places: [] });
  const files = { "a.go": before(use), "b.go": goFile("type own struct{ Timeout int }") };
  t.like(await applied(files, RULE), { source: after(use), places: ["a.go:5 check-edit"] });
});

testWith("go")("types settle what the declarations do not", async (t) => {
  const text = goFile(
    'import "net"',
    "type own struct{ OWN int }",
    "func same[T any](v T) T { return v }",
    "var _, _ = same(net.Dialer{}).Timeout, same(own{}).OWN",
  );
  const cwd = makeModule({ "a.go": before(text) });
  const { findings } = await cliJson(cwd, ["-w", "--verify", "-r", RULE]);
  t.deepEqual([read(cwd, "a.go"), places(findings)], [after(text), []]);
});

test("a search finds every use, and a cycle of declarations ends", async (t) => {
  const text = goFile('import "net"', "var _ = net.Dialer{Timeout: 1}");
  t.like(await applied(text, "Timeout"), { places: ["a.go:5 match"] });
  const cycle = goFile(
    "type a b",
    "type b a",
    "type c struct{ Timeout int }",
    "var x, y = y, a{}.Timeout",
    "var z = z.Timeout",
  );
  t.like(await applied(cycle, RULE), { source: cycle.replaceAll("Timeout", "Limit") });
});

testWith("go")("another module's name is renamed where that has the new name too", async (t) => {
  const uses = (name) => `func f(c *http.Client) { _, _ = c.${name}, http.${name} }`;
  const text = (name) => goFile('import "net/http"', uses(name));
  const cwd = makeModule({ "a.go": text("Get") });
  t.like(await cliJson(cwd, ["-w", "-r", "Get -> Head"]), { notes: undefined, summary: { findings: 0 } });
  t.is(read(cwd, "a.go"), text("Head"));
  t.like(await goBuild(cwd), { status: 0 });

  const { notes, summary } = await cliJson(cwd, ["-r", "Head -> Fetch"]);
  t.is(summary.changed, 0);
  t.like(notes[0], { path: "a.go", message: "Head stays where another module declares it, as here" });
});

testWith("go")("it is left with a finding if the rule may be about a name of the module's own", async (t) => {
  const text = (own) => goFile('import "net/http"', `const ${own} = 1`, `var _ = http.Server{ReadTimeout: ${own}}`);
  const cwd = makeModule({ "a.go": text("ReadTimeout") });
  const { findings } = await cliJson(cwd, ["-w", "-r", "ReadTimeout -> WriteTimeout"]);
  t.deepEqual([read(cwd, "a.go"), places(findings)], [text("WriteTimeout"), ["a.go:7 cannot-edit"]]);
});

testWith("go")("outside a module too, another's name is renamed unless the tree has one of its own", async (t) => {
  const source = goFile('import (\n\t"testing"\n\n\t_ "a.test/me/log"\n)', 'func f(t *testing.T) { t.Errorf("") }');
  const renaming = (files) =>
    run({
      cwd: makeTree({ "a.go": source, ...files }),
      paths: ["a.go"],
      transforms: [{ rewrite: "Errorf -> Fatalf" }],
    });
  t.like(await renaming({}), { files: [{ after: source.replace("Errorf", "Fatalf") }], summary: { findings: 0 } });
  for (const path of ["b.go", "log/b.go"])
    t.like(await renaming({ [path]: goFile("func (L) Errorf() {}") }), { findings: [{ code: "cannot-edit" }] });
});

test("a member of a slice's part is its element's", async (t) => {
  const text = goFile(
    'import "net"',
    "type own struct{ OWN int }",
    "func f(all []net.Dialer) { _ = all[1:][0].Timeout }",
  );
  t.like(await applied(before(text), RULE), { source: after(text), places: [] });
});
