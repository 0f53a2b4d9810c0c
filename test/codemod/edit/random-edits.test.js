// Random edits at random places of generated programs, with go/parser as the judge. What an edit should give is
// spelt with parentheses around everything, which leaves Go only one way to read it.
import { applyTransform } from "../../../dist/js/testing.js";
import { ask, seed } from "../../helpers/oracle.js";
import { testWith } from "../../helpers/process.js";
import { randomFrom } from "../../helpers/random.js";

const COUNT = Number(process.env.RUNS ?? 4) * 750;

/** E is an expression, T a type and S statements. A comment may stand at `~`, and a line may break at `¶`. */
const GRAMMAR = {
  E: [
    "x",
    "1",
    "f(¶E,¶E)",
    "E +¶E",
    "E * E",
    "E &&¶E",
    "E == E",
    "- E",
    "*(E)",
    "<-c",
    "&P{k: E}",
    "(E).m",
    "x[E]",
    "[]T{¶E,¶}",
    "f(E)~",
  ],
  T: ["int", "*T", "[]T", "chan T", "<-chan int", "func(T) T", "map[int]T", "G[T]"],
  S: [
    ..."x = E|f(E)|defer f(E)|go f(E)|return E|c <- E|var v T|_ = x.(T)|S¶S|S¶S".split("|"),
    ...[
      "if E {¶S¶}",
      "for E {¶S¶}",
      "if x {¶} else if f(E) {¶S¶}",
      "switch f(E).(type) {¶case T:¶S¶}",
      "switch {¶case E:¶S¶}",
    ],
  ],
};
const TERMS = [
  "y",
  "a + b",
  "a * b",
  "-a",
  "*p",
  "<-c",
  "a == b",
  "P{}",
  "&P{}",
  "g() // new",
  "/* new */ g()",
  "func() {}",
];
const TYPES = ["U", "*U", "<-chan U", "func()", "func() U", "[]U"];
const TEMPLATES = [
  "$A * $B",
  "$B - $A",
  "-$A + g($B)",
  "$A.m($B)",
  "*$A == $B",
  "g($B, $A)",
  "g(z, $A, $B, z)",
  "$A[$B] // new",
  "$A / $B",
];

function generate(pick) {
  let comments = 0;
  const expand = (symbol, depth) => {
    const isStatement = symbol === "S";
    const rule = depth > 0 ? pick(GRAMMAR[symbol]) : { E: pick(["x", "f(x, x)"]), T: "int", S: "f(x, x)" }[symbol];
    return rule.replace(/\b[ETS]\b|[¶~]/g, (each) => {
      if (each === "~") return ` /* c${comments++} */`;
      if (each !== "¶") return expand(each, depth - 1);
      return pick([
        isStatement ? "\n" : " ",
        isStatement ? "\n" : " ",
        "\n",
        ` // c${comments++}\n`,
        `\n// c${comments++}\n`,
      ]);
    });
  };
  return `package p\n\n//go:embed a\nvar a ${expand("T", 2)}\n\n//go:noinline\nfunc b() {\n${expand("S", 4)}\n}\n\nvar z = ${expand("E", 2)}\n`;
}

const splice = (source, { start, end }, text) => source.slice(0, start) + text + source.slice(end);
const code = (text) => text.replace(/ \/\/ new$/, "");
const inner = (node, text) => (node.parent.is("defer_statement", "go_statement") ? text : `(${text})`);
const commentsOf = (text) => text.match(/\/\/ c\d+|\/\* c\d+ \*\//g) ?? [];

/** Each makes one edit, and returns a text with the tree that it should give, and the code whose comments may go. */
const EDITS = [
  function replaceTerm(root, j, pick, source) {
    const isValue = ({ parent }) => !parent.is("keyed_element", "var_spec", "function_declaration");
    const node = pick(
      ["identifier", "call_expression", "binary_expression"].flatMap((type) => root.find(type, isValue).nodes()),
    );
    const text = pick(TERMS);
    if (!node) return [source];
    j(node).replaceWith(text);
    return [splice(source, node, inner(node, code(text))), node.text];
  },
  function replaceType(root, j, pick, source) {
    const [node, text] = [pick(root.find("type_identifier", { text: "int" }).nodes()), pick(TYPES)];
    if (!node) return [source];
    j(node).replaceWith(text);
    return [splice(source, node, node.parent.is("function_type") ? text : `(${text})`)];
  },
  function rearrange(root, j, pick, source) {
    const [calls, template] = [root.match("f($A, $B)"), pick(TEMPLATES)];
    if (calls.size() === 0) return [source];
    let expected;
    calls
      .at(pick([...calls.nodes().keys()]))
      .replaceWith(template)
      .forEach((node, captures) => {
        expected = splice(
          source,
          node,
          inner(
            node,
            code(template).replace(/\$(\w)/g, (_, name) => `(${captures[name].text})`),
          ),
        );
      });
    return [expected];
  },
  function splitCall(root, j, pick, source) {
    const node = pick(root.find("call_expression").nodes());
    if (!node) return [source];
    j(node).replaceWith("g()\nh()");
    return [node.parent.is("expression_statement") ? splice(source, node, "g(); h()") : "must be refused", node.text];
  },
  function remove(root, j, pick, source) {
    const node = pick(root.find("call_expression").nodes());
    if (!node) return [source];
    j(node).remove();
    const { parent } = node;
    const line = source.slice(parent.start).split("\n").slice(0, parent.text.split("\n").length).join("\n");
    if (parent.is("expression_statement", "defer_statement", "go_statement")) return [splice(source, parent, ""), line];
    const isElement = parent.is("argument_list", "literal_element") && !parent.parent.is("keyed_element");
    const end = node.end + (/^(?:\s|\/\*.*?\*\/)*,/.exec(source.slice(node.end))?.[0].length ?? 0);
    return [isElement ? splice(source, { start: node.start, end }, "") : "must be refused", line];
  },
  function insert(root, j, pick, source) {
    const node = pick([
      ...root
        .find("statement_list")
        .nodes()
        .flatMap(({ children }) => children),
      ...root.nodes()[0].children.slice(1),
    ]);
    const text = node.parent.is("source_file") ? "var n int" : "g()";
    const isBefore = pick([true, false]);
    j(node)[isBefore ? "insertBefore" : "insertAfter"](text + pick(["", " // new"]));
    return [splice(source, node, isBefore ? `${text}\n${node.text}` : `${node.text}\n${text}`)];
  },
];

testWith("go")(
  "an edit is refused, or leaves all other code, captures, comments and directives as they were",
  async (t) => {
    const pick = randomFrom(seed);
    const programs = Array.from({ length: COUNT }, () => generate(pick));
    const originals = await ask("shape", programs);
    const trials = [];
    for (const [index, source] of programs.entries()) {
      if (!originals[index]) continue;
      const trial = { source, edit: pick(EDITS), comments: originals[index].comments };
      const transform = (_, { j }) => {
        const root = j(source);
        [trial.expected, trial.dropped = ""] = trial.edit(root, j, pick, source);
        return root.toSource();
      };
      const isRefusal = (error) => (/cannot edit here/.test(error.message) ? undefined : Promise.reject(error));
      trial.result = (await applyTransform(transform, source).catch(isRefusal))?.source;
      trials.push(trial);
    }

    const made = trials.filter(({ result }) => result !== undefined);
    const [results, expected] = await Promise.all(
      ["result", "expected"].map((key) =>
        ask(
          "shape",
          made.map((each) => each[key]),
        ),
      ),
    );
    const wrong = made.filter(({ comments, dropped }, at) => {
      const mustStay = (list) =>
        list
          .flatMap((each) => (each.startsWith("//go:") ? each : commentsOf(each)))
          .filter((each) => !commentsOf(dropped).includes(each))
          .sort();
      return (
        !results[at] ||
        results[at].tree !== expected[at]?.tree ||
        String(mustStay(results[at].comments)) !== String(mustStay(comments))
      );
    });
    t.log({ made: made.length, refused: trials.length - made.length, wrong: wrong.length });
    const shortest = wrong.sort((a, b) => a.source.length - b.source.length).slice(0, 5);
    t.deepEqual(
      shortest.map(({ edit, source, result }) => [edit.name, source, result]),
      [],
    );
    const refused = trials.filter(({ result }) => result === undefined);
    const possible = await ask(
      "shape",
      refused.map((each) => each.expected),
    );
    t.deepEqual(
      refused
        .filter((_, at) => possible[at])
        .slice(0, 4)
        .map((each) => [each.source, each.expected]),
      [],
      "refused needlessly",
    );
    t.true(made.length > COUNT / 2 && trials.length - made.length > COUNT / 50);
  },
);
