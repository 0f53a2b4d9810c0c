// A newcomer's mistakes, each of which must end in a pointer.
import test from "ava";
import { cli } from "../helpers/process.js";
import { makeModule } from "../helpers/tree.js";

const cwd = makeModule({
  "a.go": 'package p\n\nimport l "log"\n\nfunc f(s string) {\n\tl.Print(s)\n\tprint(s)\n\tprint(s)\n}\n',
  "forgets.mjs": 'export default ({ source }, { j }) => void j(source).match("print($S)").remove();\n',
  "drops.mjs": 'export default ({ source }, { j }) => (j(source).match("print($S)").remove(), null);\n',
  "rules.yml": "- rewrite: absent()\n- rewrite: print($S) -> println($S)\n  imports: [os]\n",
});

/** The arguments, the exit status, and what standard error says. */
const RUNS = [
  [["-r", "print() -> println()"], 0, /matched nothing: if it was in double quotes, the shell has expanded/],
  [["-r", "print(4242) -> println(4242)"], 0, /the shell has expanded/],
  [["-r", ".Lock()"], 2, /unexpected \. at column 1; if it was in double quotes/],
  [["-r", "print(, )", "--where", "S~a"], 2, /single quotes/],
  [["-r", "print(x) -> println(x)"], 0, /placeholders start with \$, as in \$X/],
  [["-r", "print(text) -> println(text)"], 0, /placeholders start with \$, as in \$TEXT/],
  [["-r", "log.Print($S)"], 0, /log is imported as l, and --from log would find it/],
  [["-r", "rand.Int()", "--from", "math/rand"], 0, /matched nothing: no file imports math\/rand\./],
  [["-r", "func f($$$P)"], 0, /only a function with no body; add \{ \$\$\$BODY \}/],
  [["-r", "print($S) => println($S)"], 2, /a rule's arrow is ->/],
  [["-r", "print($S)", "--where", "S~x"], 0, /ruled out all 2 places/],
  [["-r", "print($S)", "-r", "absent($S)"], 0, /The rule absent\(\$S\) matched nothing\./],
  [["-q", "-r", "print($S) -> println($S)", "--import", "os"], 0, /^warning: --import os does nothing/],
  [["-r", "print($S)", "--from", "fmt"], 0, /warning: --from fmt does nothing/],
  [["-r", "print($S)", "--where", "S~s", "--where", "S!~s"], 0, /warning: .* nothing meets both S~s and S!~s/],
  [["-t", "rules.yml"], 0, /^warning: rules.yml:2: imports: os does nothing[^]*apply the changes.\n$/],
  [["-t", "rules.yml", "--from", "fmt"], 2, /--from goes with --rewrite; in a rule file, write from/],
  [["-t", "forgets.mjs"], 0, /warning: .*end it with return root.toSource\(\)/],
  [["-t", "drops.mjs"], 0, /^Nothing to change/],
  [["--pin", "go"], 2, /write --pin-with go/],
  [["--audit", "--no-migrate", "--pin"], 0, /only files that are migrated already get pins/],
  [["--dry-run"], 2, /only previews unless it has --write/],
  [["help"], 2, /run stringer-migrate --help/],
  [["version"], 2, /run stringer-migrate --version/],
  [["-r", "print($S)"], 0, /\nSearched 1 file: 2 matches\.\n$/],
  [["-r", "log.Print($S)", "-r", "print($S) -> fmt.Print($S)", "--from", "log", "--import", "fmt"], 0, /^(?![^]*warn)/],
];
for (const [args, status, message] of RUNS) {
  test(args.join(" "), async (t) => {
    const result = await cli(cwd, args);
    t.is(result.status, status);
    t.regex(result.stderr, message);
  });
}

test("--help groups the options by use", async (t) => {
  const { stdout } = await cli(cwd, ["--help"]);
  t.regex(stdout, /^Rules.*:\n {2}-r, --rewrite[^]*--not-inside[^]*\n\nScripts/m);
  t.notRegex(stdout, /^Options:/m);
});

test("a rule file among named files gets a warning, and alone or with a folder is an error", async (t) => {
  for (const [paths, status, message] of [
    [["a.go", "rules.yml"], 0, /^warning: rules.yml: .* write -t rules.yml/m],
    [["rules.yml", "go.mod"], 0, /^warning: rules.yml: /m],
    [["rules.yml"], 2, /^error: rules.yml: this is a rule file/],
    [[".", "rules.yml"], 2, /^error: rules.yml: this is a rule file/],
    [["a.go", "./...", "rules.yml"], 2, /^error: rules.yml: this is a rule file/],
  ]) {
    const result = await cli(cwd, ["--check", ...paths]);
    t.is(result.status, status);
    t.regex(result.stderr, message);
  }
});
