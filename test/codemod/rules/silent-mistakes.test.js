// Mistakes that would find nothing, and so pass in CI.
import test from "ava";
import { cli } from "../../helpers/process.js";
import { applied } from "../../helpers/rules.js";
import { edited, inFunction, queried } from "../../helpers/script.js";
import { makeModule } from "../../helpers/tree.js";

const query = (regExp) => ["--query", `((identifier) @match (#match? @match ${JSON.stringify(regExp)}))`];
const where = (regExp) => ["-r", "use($I)", "--where", `I~${regExp}`];
const MISTAKES = [
  [["-r", "rules.yml"], 2, /write -t rules.yml/],
  [["-r", "./rules.yml"], 2, /write -t .\/rules.yml/],
  [["-r", "absent.yml"], 0, /warning: .*write -t absent.yml/],
  [["rules.yml", "."], 2, /rules.yml: this is a rule file/],
  [["package.json", "a.go"], 0, /warning: package.json: this was read as Go/],
  [["-r", 'use("$I")'], 0, /warning: \$I in the string/],
  [["-r", 'use($I) -> use("$I")'], 0, /warning: \$I in the string/],
  [where("\\b$I\\b"), 2, /\$I can never match/],
  [where("[:alpha:]"), 2, /must stand in brackets/],
  [where("[[:alfa:]]"), 2, /is not a class/],
  [where("[]byte"), 2, /has no end/],
  [where("\\C"), 2, /not supported/],
  [where("(a|b)$I"), 2, /\$I can never match/],
  [where("^a($I)?$"), 0, /warning: .*\$I can never match/],
  [["-r", "use($I)", "--where", "I is unsigned"], 2, /tuple\n/],
  [where("$A|$B"), 2, /\$A can never match/],
  ...["a|[]int", "[]int|a", "^a\\Z|a", "a|$HOME", "^(a|$HOME)$"].map((each) => [
    where(each),
    0,
    /^(?=[^]*^a.go:4)[^]*^warning: in the regular/m,
  ]),
  [query("^$I"), 2, /\$I can never match/],
  ...["[[:^alpha:]]", "\\x{41}", "\\pL", "\\Qa\\E", "\\a", "[]a]", "[^]a]"].map((each) => [query(each), 2, /has no /]),
  [["-r", "a", "--since", "22"], 2, /such as 1.22/],
  [["-r", "use($I)", "--where", "I is int"], 2, /write I=int/],
  [["-r", "use($I)", "--where", "I uses J"], 2, /no --rewrite captures/],
];
for (const [args, expected, message] of MISTAKES) {
  test(`${args.join(" ")} does not pass in silence`, async (t) => {
    const cwd = makeModule({ "a.go": inFunction("use(a)"), "rules.yml": "- rewrite: a\n", "package.json": "{}\n" });
    const { status, stderr } = await cli(cwd, args);
    t.is(status, expected);
    t.regex(stderr, message);
  });
}

for (const [key, message] of [
  ["rewrite: use($I)\n  where: I~^a|$I", /\$I can never match/],
  ["rewrite: use($I)\n  where: I!~\\b$I\\b", /\$I can never match/],
  ["rewrite: use($I)\n  where: I~\\A[[:alpha:]]\\z|[]byte", /has no end/],
  ["rewrite: use($I)\n  where: I~[:a:]", /is not a class/],
  [`query: ${JSON.stringify(query("^a$|$I")[1])}`, /\$I can never match/],
  [`query: ${JSON.stringify(query("^a$|\\x{41}")[1])}`, /has no /],
]) {
  test(`a rule file with ${JSON.stringify(key)} runs whole, with a warning`, async (t) => {
    const cwd = makeModule({ "a.go": inFunction("use(a)", "old()"), "r.yml": `- rewrite: old()\n- ${key}\n` });
    const { status, stderr } = await cli(cwd, ["-t", "r.yml", "--quiet"]);
    t.is(status, 0);
    t.deepEqual(stderr.match(/^a\.go:\d+/gm), ["a.go:4", "a.go:5"]);
    t.regex(/^warning: r\.yml:2: .*/m.exec(stderr)[0], message);
  });
}

test("a script's query with a mistake in its regular expression is an error", async (t) => {
  await t.throwsAsync(
    queried(inFunction("use(a)"), (root) => root.query(query("^$I")[1])),
    { message: /the query is wrong at 1:22: .*\$I can never match/ },
  );
});

test("a string that does hold a dollar sign gets no warning", async (t) => {
  t.like(await applied(inFunction('use("$HOME")'), 'use("$HOME")'), { places: ["a.go:4 match"], notes: "" });
});

test("a collection has a length, and is not taken for an empty array", async (t) => {
  const source = inFunction("use(a)", "use(b)");
  t.is(await queried(source, (root) => root.match("use($_)").length), 2);
  await t.throwsAsync(
    queried(source, (root) => root.match("use($_)")[0]),
    { message: /call nodes\(\)/ },
  );
});

test("a script's replacement leaves the lines of a group that it does not fit, with a note", async (t) => {
  const source = "package p\n\nconst a = 1\n\nconst (\n\tb = 2\n)\n";
  const edit = (root) => root.match("const $N = $V").replaceWith("var $N = $V");
  t.is(await edited(source, edit), source.replace("const a", "var a"));
  const script = `export default (file, { j }) => (${edit})(j(file.source)).toSource();`;
  const { status, stderr } = await cli(makeModule({ "a.go": source, "t.mjs": script }), ["-t", "t.mjs", "--strict"]);
  t.is(status, 0);
  t.regex(stderr, /a.go:6: this match is left as it is: it is a line of a const group/);
});

/** A rule file, and its warning. */
const RULE_FILES = [
  ["- rewrite: use($A) -> #use($A, 1)\n", /rules.yml:1: YAML takes #use\(\$A, 1\) for a comment, so the rule removes/],
  ["- rewrite: use($A) -> # use($A, 1)\n", /so the rule removes/],
  ["- rewrite: use($A) -> # it does nothing\n"],
  ["- rewrite: 'use($A) ->' #use($A, 1)\n"],
  ["- rewrite: use($A) ->\n#- rewrite: use($A)\n"],
  ["- rewrite: use($A)\n  message: see #12\n", /so the message ends before it/],
  ["- rewrite: use($A)\n  message: no $B\n", /\$B in the message is text/],
  ["- rewrite: use($A)\n  message: $A costs $5\n"],
  ["- rewrite: use(a)\n  message: do not read $a\n"],
];
for (const [text, warning] of RULE_FILES) {
  test(`${JSON.stringify(text)} runs ${warning ? "with a" : "with no"} warning`, async (t) => {
    const cwd = makeModule({ "a.go": inFunction("use(a)"), "rules.yml": text });
    const { status, stderr } = await cli(cwd, ["-t", "rules.yml"]);
    t.is(status, 0);
    if (warning) t.regex(stderr, warning);
    else t.notRegex(stderr, /warning/);
  });
}
