// Generates Go from the specification's grammar: a type, then an expression of that type, in a receiver and scopes.
// It steers towards code that compiles, and knows nothing of which expressions are constant.
import { randomFrom } from "./random.js";

const PRELUDE = `package p

import "unsafe"

var _ unsafe.Pointer
var _, _ = 0, 0

func probe(any) {}
func id[X any](x X) X { return x }

type Level int16
type Alias = uint8
type Box[X any] struct{ item X }
type Ref[X any] struct{ item *X }
type Pair[X, Y any] = struct{ a X; item Y }
type Row[X any] [2]X
type Inner struct{ item [3]int; size int }
type Outer struct{ *Inner; name string }
type Slices[X any] interface{ ~[]X }
type Bag[X any, Y ~[]X] struct{ list Y }

func (Inner) Method() [2]int { return [2]int{} }

const k, word, typed = 2, "word", Level(3)

var n, text = 2, "text"
`;

const named = (text) => ({ text });
const [INT, STRING] = [named("int"), named("string")];
const NUMBERS = ["int", "uint8", "uintptr", "Level", "Alias", "int64"].map(named);
const ARRAY = { text: "[3]int", length: true, element: INT };

/** A function's head, and the type parameters and variables that it brings into scope. */
const HEADS = [
  ["func _()", [], {}],
  ["func _[T any](t T)", ["T"], { t: named("T") }],
  ["func _[T ~int, _ any](t T)", ["T"], { t: named("T") }],
  ["func _[int any](t int)", [], { t: INT }],
  ["func (b Box[T]) _()", ["T"], { b: { text: "Box[T]", field: named("T") } }],
  ["func (b *Box[_]) _()", [], { "(*b)": { field: {} } }],
  ["func (b Ref[_]) _()", [], { b: { field: {} } }],
  ["func (b Row[Level]) _()", [], { b: { length: true, element: named("Level") } }],
  ["func (b Bag[T, U]) _()", ["T", "U"], { "b.list": { text: "U", element: named("T") } }],
  ["func _[T any, U ~[]T](u U)", ["T", "U"], { u: { text: "U", length: true, element: named("T") } }],
  ["func _[T any, U Slices[[2]T]](u U)", ["T"], { u: { length: true, element: { length: true, element: {} } } }],
  ["func _[U ~[3]int | ~[]int](u U)", ["U"], { u: { text: "U", length: true, element: INT } }],
  ["func _[U interface{ *[3]int }](u U)", ["U"], { u: { text: "U", length: true, element: INT, target: ARRAY } }],
  ["func _[T any, U ~func() T](u U)", ["T"], { u: { result: named("T") } }],
];

/** `%` is the body, `@` the name that the scope declares, and `#` its type. */
const SCOPES = [
  "var @ #; _ = @; %",
  "@ := *new(#); _ = @; %",
  "@, ok := any(nil).(#); _, _ = @, ok; %",
  "if @ := new(#); true { @ := *@; _ = @; % }",
  "for _, @ := range []#{} { _ = @; % }",
  "for @ := range make(chan #) { _ = @; % }",
  "switch @ := any(nil).(type) { case #: _ = @; % }",
  "select { case @ := <-make(chan #): _ = @; % }",
  "_ = func(@ #) { % }",
  "_ = func() (@ #) { %; return }",
  "type L #; var @ L; _ = @; %",
];
const SHADOWS = [
  "const n = 1; %",
  "k := 1; _ = k; %",
  "{ k := 1; _ = k }; %",
  "%; const n, text = 1, ``",
  "const text = `t`; %",
  "switch k := any(k).(type) { case int: _ = k; % }",
  "len := func(any) int { return 0 }; _ = len; %",
  "type Level = []int; %",
  "uint8 := func(any) byte { return 0 }; _ = uint8; %",
  "var true = false; _ = true; %",
];

class Generator {
  constructor(pick) {
    this.pick = pick;
  }

  /** One of some productions. Those after `leaves` recurse, and are left out when the depth is used up. */
  choose(depth, leaves, others) {
    return this.pick(depth > 0 ? [...leaves, ...others, ...others] : leaves)();
  }

  type(depth) {
    const of = (spell, describe) => () => {
      const inner = this.type(depth - 1);
      return { text: spell.replaceAll("%", inner.text), ...describe(inner) };
    };
    return this.choose(
      depth,
      [
        () => this.pick(NUMBERS),
        () => ({ ...STRING, length: true }),
        () => named(this.pick([...this.parameters, "any", "unsafe.Pointer"])),
        () => named(this.pick([...this.parameters, "bool"])),
        () => ({ text: this.pick(["Inner", "Outer"]), literal: true, field: ARRAY }),
      ],
      [
        of(this.pick(["[2]%", "[k]%", "Row[%]"]), (element) => ({ length: true, literal: true, element })),
        of(this.pick(["[]%", "map[int]%"]), (element) => ({ length: true, literal: true, element })),
        of("*%", (target) => ({ ...target, text: `*${target.text}`, literal: false, target })),
        of(this.pick(["chan %", "<-chan %"]), (received) => ({ length: true, received })),
        of("func() %", (result) => ({ result })),
        of(this.pick(["Box[%]", "Pair[int, %]", "struct{ item % }", "struct{ Box[%] }"]), (field) => ({
          literal: true,
          field,
        })),
        of("Ref[%]", (target) => ({ literal: true, field: { text: `*${target.text}`, target } })),
      ],
    );
  }

  /** An expression of any type, with that type. */
  value(depth) {
    const made = () => {
      const type = this.type(2);
      const spellings = ["(*new(%))", "(*(*%)(nil))", "any(nil).(%)", "(%)(*new(%))", "(<-chan %(nil))"];
      return [
        this.pick(type.literal ? [...spellings, "%{}", "(%{})", "%{}"] : spellings).replaceAll("%", type.text),
        type,
      ];
    };
    const variable = () => this.pick(this.variables);
    const derived = () => {
      const [base, type] = this.value(depth - 1);
      const steps = [
        [`(${base})`, type],
        [`(&${base})`, { ...type, target: type }],
        [`id(${base})`, type],
        [`[1]any{${base}}`, { length: true, element: {} }],
        [`[...]func(){func() { _ = ${base} }}`, { length: true, element: {} }],
        ...[
          type.element && [`${base}[${this.pick(["0", "n", this.number(depth - 1)])}]`, type.element],
          type.element && [`${base}[:]`, type],
          type.field && [`${base}.item`, type.field],
          type.target && [`(*${base})`, type.target],
          type.received && [`(<-${base})`, type.received],
          type.result && [`${base}()`, type.result],
          type.text === "Inner" && [`${base}.Method()`, ARRAY],
        ].flatMap((step) => (step ? [step, step, step] : [])),
      ];
      return this.pick(steps);
    };
    return this.choose(depth, [made, variable, variable], [derived, derived]);
  }

  /** A value that has some property, if one turns up soon. */
  valueWith(property, depth) {
    for (let tries = 0; ; tries++) {
      const [text, type] = this.value(depth);
      // The parentheses are not always needed, and Go reads `*(*T)(p)` in a way of its own.
      if (type[property] || tries > 5) return /^\(\*.*\)$/.test(text) && this.pick([0, 1]) ? text.slice(1, -1) : text;
    }
  }

  number(depth) {
    const inner = () => this.number(depth - 1);
    return this.choose(
      depth,
      [() => this.pick(["1", "k", "k", "n", "'a'", "int(typed)", "len(word)", "len(text)", "int(2.0)"])],
      [
        () => `${this.pick(["len", "len", "cap"])}(${this.valueWith("length", depth)})`,
        () => `len(${this.valueWith("length", depth)})`,
        () => `int(unsafe.${this.pick(["Sizeof", "Alignof"])}(${this.valueWith("text", depth)}))`,
        () => `int(unsafe.Sizeof(${this.valueWith("text", depth)}))`,
        () => `int(unsafe.Offsetof((${this.valueWith("field", depth - 1)}).item))`,
        () => `int(${this.pick([...NUMBERS.map(({ text }) => text), ...this.parameters, "(int)"])}(${inner()}))`,
        () => `${inner()} ${this.pick(["+", "-", "*", "|", "&^"])} ${inner()}`,
        () => this.pick([`+(${inner()})`, `(${inner()}) >> 1`, `min(${inner()}, ${inner()})`]),
        () =>
          this.pick([
            "len(word + text)",
            "len(word[1:])",
            "int(word[0])",
            "len(string(rune(k)))",
            "len([]byte(word))",
            "int(real(complex(k, 1)))",
            "len([2]bool{true})",
          ]),
      ],
    );
  }

  /** One function on one line, with a call of `probe` in it. */
  line() {
    const [head, parameters, variables] = this.pick(HEADS);
    this.parameters = parameters;
    this.variables = Object.entries(variables);
    let body = this.pick(["%", "%", this.pick(SHADOWS)]);
    for (const name of ["v", this.pick(["v", "w", "text"])]) {
      const type = this.type(2);
      body = body.replace(
        "%",
        this.pick(SCOPES).replaceAll("@", name).replaceAll("#", type.text).replace(/^.*$/, "{ $& }"),
      );
      this.variables.push([name, type]);
    }
    return `${head} { ${body.replace("%", `probe(${this.number(this.pick([1, 2, 3]))})`)} }`;
  }
}

/** A file with this many expressions to judge. */
export function expressionFile(seed, count) {
  const generator = new Generator(randomFrom(seed));
  return `${PRELUDE}\n${Array.from({ length: count }, () => generator.line()).join("\n")}\n`;
}
