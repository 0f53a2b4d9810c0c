// Generates packages full of assertions. It does not know which of their indexes are constant.
import fc from "fast-check";

const TYPES = ["int", "int8", "uint8", "int32", "uint32", "int64", "uint64", "uintptr", "level"];

/** `@` becomes "now" on one side of an assertion and "was" on the other. Only the "now" constants ever change. */
const declarations = (side, [a, b, c]) =>
  `
const (
	@A = ${a}
	@B level = ${b}
	@C = lib.@Size + ${c}
	@Text = "${"x".repeat(a)}"
)

type @Record struct {
	head [@A]byte
	tail [@C]int16
	list []int
}

var (
	@Var   = @A
	@Array [@B]int
	@Slice = make([]int, @A)
	@Ptr   = &@Record{}
	@Grid  = [2][@C]bool{}
	@Box   box[[@A]int]
	@Bag   box[map[int]int]
)

func @Func() [@A]int { return [@A]int{} }
`.replaceAll("@", side);

export const constantFiles = ([a, b, c, size]) => ({
  "now.go": `package demo\n\nimport "example.test/demo/lib"\n${declarations("Now", [a, b, c])}`,
  "lib/now.go": `package lib\n\nconst NowSize = ${size}\n\nvar NowTunable = ${size}\n`,
});
export const START = [3, 5, 2, 4];
export const FIXED = {
  "was.go": `package demo\n\nimport "example.test/demo/lib"\n\ntype level int16\n\ntype box[T any] struct{ item T }\n${declarations("Was", START)}`,
  "lib/was.go": `package lib\n\nconst WasSize = ${START[3]}\n\nvar WasTunable = ${START[3]}\n`,
};

const LIKELY = `@A @B @C lib.@Size 1 2 7 len(@Text) len(@Array) cap(@Ptr.tail) len(@Grid[@Var]) len(@Box.item) len(@Record{}.head)
  unsafe.Sizeof(@Record{}) unsafe.Sizeof(@Func()) unsafe.Offsetof(@Ptr.tail) unsafe.Alignof(@Slice) len(&@Array) len(@Text+"y") len([2]T{})`;
const UNLIKELY = `@Var lib.@Tunable len(@Slice) len(@Func()) len(@Ptr.list) len(@Bag.item) @Array[0] len(@Text[1:]) len([]byte(@Text))
  len(@Grid[len(@Slice)]) unsafe.Sizeof(*new(T)) unsafe.Sizeof(box[T]{}) unsafe.Sizeof(box[*T]{}) T(1)`;
const atom = fc.oneof(
  { weight: 7, arbitrary: fc.constantFrom(...LIKELY.split(/\s+/)) },
  { weight: 1, arbitrary: fc.constantFrom(...UNLIKELY.split(/\s+/)) },
);

/** `#` becomes the site's integer type. */
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 2 },
    atom.map((text) => `#(${text})`),
    fc
      .tuple(tie("expression"), fc.constantFrom("+", "-", "*", "|", "&", "^", "&^"), tie("expression"))
      .map((parts) => parts.join(" ")),
    fc
      .tuple(tie("expression"), fc.constantFrom("<< 1", ">> 1", "/ 2", "% 3"))
      .map(([left, rest]) => `(${left}) ${rest}`),
    fc
      .tuple(fc.constantFrom("min", "max"), tie("expression"), tie("expression"))
      .map(([name, a, b]) => `${name}(${a}, ${b})`),
    fc.tuple(fc.constantFrom("-", "^", "+"), tie("expression")).map(([sign, operand]) => `${sign}(${operand})`),
  ),
}));

const index = fc
  .tuple(
    expression,
    fc.constantFrom(...TYPES),
    fc.constantFrom("<now> - (<was>)", "(<now>) ^ (<was>)", "((<was>) - (<now>))", "(<now> - (<was>)) / 2"),
  )
  .map(([text, type, shape]) => {
    const side = (name) => text.replaceAll("@", name).replaceAll("#", type);
    return shape.replace("<now>", side("Now")).replace("<was>", side("Was"));
  });

/** `%` is the body. */
const SCOPES = [
  "%",
  "{\nconst NowA = WasA + lib.NowSize - lib.WasSize\n%\n}",
  "{\nNowA := 3\n_ = NowA\n%\n}",
  "{\n%\nNowB := 5\n_ = NowB\n}",
  "if NowC := 6; NowC > 0 {\n%\n}",
  "for NowB := range WasSlice {\n_ = NowB\n%\n}",
  "_ = func(NowArray []int) {\n%\n}",
  "{\nvar NowSlice [WasA]int\n_ = NowSlice\n%\n}",
  "{\nconst NowVar = 1\n%\n}",
  "{\ntype level = uint16\n%\n}",
  "{\nmax := func(a, b any) int { return 0 }\n_ = max\n}\n%",
  "{\nconst false = true\n%\n}",
  "switch NowText := any(nil).(type) {\ncase string:\n_ = NowText\n%\n}",
];
const STATEMENTS = [
  "_ = [1]struct{}{}[$] // site",
  "var _ = [1]byte{}[$] // site",
  "var x [1]struct{}\n_ = x[$] // site",
  "if _ = [1]int{}[$]; true { // site\n}",
  "_, _ = 0, [1]bool{}[$] // site",
];
export const site = fc.record({
  index,
  statement: fc.constantFrom(...STATEMENTS),
  scopes: fc.array(fc.constantFrom(...SCOPES), { maxLength: 2 }),
  place: fc.constantFrom("package", "_", "_", "_generic", "running"),
});

export function program(sites, asProbes) {
  const declarations = sites.map(({ index, statement, scopes, place }, id) => {
    const template = asProbes ? "const _ = $ // site" : place === "package" ? STATEMENTS[1] : statement;
    const text = template.replace("// site", `// site ${id}`).replace("$", index);
    if (place === "package") return text;
    const body = scopes.reduce((inner, scope) => scope.replace("%", inner), text);
    return `func ${place}${id}${place === "_generic" ? "[T ~int]" : ""}() {\n${body}\n}`;
  });
  const head =
    'package demo\n\nimport (\n"unsafe"\n\n"example.test/demo/lib"\n)\n\ntype T int\n\nvar _, _ = unsafe.Sizeof(0), lib.NowSize';
  return `${[head, ...declarations].join("\n\n")}\n`;
}
