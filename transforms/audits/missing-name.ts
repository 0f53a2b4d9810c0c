// Finds the constants that a hand-written String method has no name for.
//
//   const (Low Tone = iota; Middle; High)
//   func (t Tone) String() string { if int(t) < len(names) { return names[t] }; return "unknown" }
//
// If `names` has two elements, the method treats High like any undeclared value, and High is reported. That is certain
// only if every use of `t` is understood, so a method with any other code, such as a call of a helper, is skipped.
import type { Collection, Node, Options } from "stringer-migrate";
import { unquote } from "../../src/go/syntax/literals.js";
import { sidesOf } from "../assertions/bounds/bounds.js";
import { survey } from "../assertions/context.js";
import { enumeratorsOf } from "../assertions/enums/enums.js";
import { outputsAmong } from "../assertions/enums/outputs.js";
import { withoutParentheses } from "../assertions/sites.js";
import { enumCandidates } from "../shortcuts/enums.js";
import type { AuditProblem, Check } from "./check.js";

type Value = bigint | string;

interface GroupMember {
  readonly name: Node;
  readonly value: Value | undefined;
}

const MAY_DECLARE_STRING = /\)\s*String\s*\(\s*\)/;
/** Matches an `Error` or `Format` method, which fmt calls to print a value, and captures the receiver's type. */
const FMT_METHOD = /^func\s*\((?:[^()]*[\s*])?([^\s*()]+)\s*\)\s*(?:Error|Format)\(/gm;
/** Matches the declaration of a struct, slice or map type, which can have no constants, and captures its name. */
const NON_CONSTANT_TYPE = /^type (\w+) (?:struct\b|\[\]|map\[)/;
const INTEGER_TYPE = /^(?:u?int(?:8|16|32|64|ptr)?|byte|rune)$/;
const FORMATS_NUMBER = /^(?:fmt\.Sprint|strconv\.Format(?:Int|Uint)|(?:[\w/]+\.)?[Uu]?[Ii]toa)$/;
const NUMBER_VERB = /(?:0x)?%[#+0-9]*[dvxXob]/g;
const READS_TABLE = /^(?:len|slices\.(?:Index|Contains)|strings\.Join)$/;
const TABLE_TYPE = /^(?:map|slice|array|implicit_length_array)_type$/;
/** Matches the node types that mean nothing special in a `String` method, so that only their children are analysed. */
const CONTAINER =
  /^(?:block|default_case|(?:statement|expression|var_spec)_list|var_(?:declaration|spec)|short_var_declaration|(?:return|assignment|expression|expression_switch)_statement|(?:binary|unary)_expression|type_identifier|int_literal)$/;
/** Matches a text that is plainly no constant's name, such as "unknown", "???" or "Tone(%d)". */
const PLACEHOLDER = /\b(?:unk|invalid|illegal|bad|bug|undef|unrecog|unexpect|unsupp|unhandled)|[([]%|^\W*\?\W*$|^$/i;
// The next four match the lower-case words of a constant's name, joined by spaces.
const NO_VALUE = /unknown|invalid|illegal|undef|unspec|uninit|\b(?:bad|unset|none?|nil|null|not?|zero|empty|default)\b/;
const ONLY_NO_VALUE = /^(?:unknown|invalid|illegal|undefined|unspecified|bad|unset|none)$/;
const MARKER = /\b(?:sentinel|unused|reserved|dummy)\b|\b(?:mask|bits?|flag|shift|beg|begin|end)$|^(?:first|last) /;
const LIMIT =
  /^(?:n|num(?!ber|er)\w*|count|total|max|min|first|last|end)\b|^number of|\b(?:n|num|count|cnt|total|len|size|limit|(?:max|min)(?:imum)?|first|start|last|base)$/;
const LIMIT_COMMENT =
  /\b(?:sentinel|marker|number of|(?:above|before) this|(?:be|stay|remain|keep|always)\b.{0,12}\b(?:last|end))\b/i;

const TIDE = "type Tide int\n\nconst (\n\tEbb Tide = iota\n\tFlood\n)\n\n";
const STRING = "\n\nfunc (t Tide) String() string { return tideNames[t] }";

export const missingName: Check = {
  code: "missing-name",
  isOffByDefault: true,
  summary: "The constant has no name in its type's hand-written `String` method.",
  reason:
    "You added `Flood` to the constants and not to the method's table or `switch`. The package still builds, and `Flood.String()` panics or returns the text for an unknown value. This check runs only with `--enable missing-name`.",
  help: "Give the constant a name. Mark one that is left out on purpose `// stringer-migrate:ignore-only missing-name`.",
  example: {
    args: ["--audit", "--enable", "missing-name"],
    failing: { "tide.go": `${TIDE}var tideNames = []string{"ebb"}${STRING}` },
    fixed: { "tide.go": `${TIDE}var tideNames = []string{"ebb", "flood"}${STRING}` },
  },
  folderPrefilter: (bytes) => bytes.includes("String") && MAY_DECLARE_STRING.test(bytes.toString("latin1")),

  find(context) {
    const { root } = context;
    const found = survey(context, problemsInPackage);
    // The first file to ask reports for its whole package, so that a run on any one file finds everything.
    found.reporter ??= root.fileName();
    return found.reporter === root.fileName() ? found.problems : [];
  },
};

function problemsInPackage(
  files: readonly Collection[],
  options: Options,
): { problems: AuditProblem[]; reporter?: string } {
  const mayDeclare = ({ text }: Node): boolean => MAY_DECLARE_STRING.test(text);
  const problems: AuditProblem[] = [];
  for (const file of files) {
    if (!mayDeclare(rootOf(file)) || file.isGenerated() || outputsAmong([file]).length > 0) continue;
    const withoutConstants = new Set(rootOf(file).children.map(({ text }) => NON_CONSTANT_TYPE.exec(text)?.[1]));
    for (const node of rootOf(file).children.filter(mayDeclare)) {
      if (!node.is("method_declaration") || node.field("name").text !== "String") continue;
      const method = new StringMethod(node, file, files);
      if (!withoutConstants.has(method.type)) problems.push(...problemsOf(method, options));
    }
  }
  return { problems };
}

function* problemsOf(method: StringMethod, options: Options): Iterable<AuditProblem> {
  // Reading a method may mean reading the packages that it names, so a type with no constants is skipped first.
  const hasConstants = (file: Collection): boolean => enumCandidates(file, new Set([method.type]), options).length > 0;
  if (![method.file, ...method.files].some(hasConstants)) return;
  if (!method.read() || method.named.size === 0 || method.mayPrintThroughMethod()) return;
  for (const file of method.files) {
    const groups = enumCandidates(file, new Set([method.type]), options);
    const problems = groups.flatMap((group) => [...problemsIn(group, file, method)]);
    // A method that only some builds have may be meant to name only some of the constants in other files. This is
    // asked last, since it is slow.
    if (problems.length > 0 && (file === method.file || [file, method.file].every(isInEveryBuild))) yield* problems;
  }
}

/** Yields a problem for each constant of a `const` group that its type's String method should name and does not. */
function* problemsIn(group: Node, file: Collection, method: StringMethod): Iterable<AuditProblem> {
  const names = enumeratorsOf(group).flatMap(({ name, type }) => (type === method.type ? [name] : []));
  const constants = names.map((name): GroupMember => ({ name, value: method.valueOf(name, file) }));
  const named = constants.flatMap(({ name, value }) => (value !== undefined && method.named.has(value) ? [name] : []));
  if (named.length * 2 < constants.length) return;
  const unnamed = constants.filter(({ value }) => value !== undefined && !method.mayName(value));
  const typeWords = wordsOf(method.type);
  // The words of the type and of the named constants, such as a common prefix, tell no two constants apart.
  const shared = new Set([...typeWords, ...named.flatMap(({ text }) => wordsOf(text))]);
  const ownWords = (text: string): string[] =>
    wordsOf(text).filter((word) => !shared.has(word) || ONLY_NO_VALUE.test(word) || /\d/.test(word));
  const isNameOf = (text: string, { name, value }: GroupMember): boolean => {
    // The zero value often prints as nothing on purpose, and "?" may be an operator's name.
    if (text === "") return value === 0n || /empty|blank/i.test(name.text);
    if (text === "?") return /quest|optional|ternary|placeholder|wildcard/i.test(name.text);
    // `NotValid` is "invalid".
    if (
      wordsOf(name.text)
        .join(" ")
        .endsWith(`not ${text.toLowerCase().slice(2)}`)
    )
      return true;
    const printed = text.replace(NUMBER_VERB, PLACEHOLDER.test(text) ? " " : ` ${value} `);
    return ownWords(printed).some((word) => ownWords(name.text).some((own) => areAlike(word, own)));
  };
  const isFallback = (text: string): boolean => {
    // Of two constants, the second may well be called "bad" or "invalid".
    if (PLACEHOLDER.test(text)) return named.length > 1 || !/^(?!unk)\w+$/i.test(text);
    if (method.testsRange) return false;
    // Any other text, such as "<=", may be the name of any of the constants that are left.
    if (!text.includes("%")) return unnamed.some((each) => isNameOf(text, each));
    // A plain number is the right text for a quantity, such as a port, whose constants do not use iota.
    const isPlainNumber = wordsOf(text.replace(NUMBER_VERB, " ")).every((word) => typeWords.includes(word));
    return isPlainNumber && file.map(() => group).find("iota").length > 0;
  };
  if (!method.texts.every(isFallback)) return;

  const standsForNoValue = ({ name, value }: GroupMember): boolean =>
    ONLY_NO_VALUE.test(ownWords(name.text).join(" ")) ||
    ((name === names[0] || !value) && NO_VALUE.test(wordsOf(name.text).join(" ")));
  const excused = unnamed.filter((each) => standsForNoValue(each) || method.texts.some((text) => isNameOf(text, each)));
  const values = new Set(constants.map(({ value }) => value));
  for (const { name, value } of unnamed) {
    if (excused.some((each) => each.value === value) || isBit(value, values)) continue;
    if (isMarker({ name, value }, named, file, method)) continue;
    const message = `${name.text} has no name in ${method.type}.String, at ${method.file.fileName()}:${method.node.line}; add one`;
    yield { at: name, file, message };
  }
}

/** Reports whether a value looks like a bit flag: a power of two that is not part of a count such as 3, 4, 5. */
function isBit(value: Value | undefined, group: ReadonlySet<Value | undefined>): boolean {
  if (typeof value !== "bigint" || value < 1n || (value & (value - 1n)) !== 0n) return false;
  return value > 2n ? !group.has(value - 1n) && !group.has(value + 1n) : group.has(4n) && !group.has(3n);
}

/** Guesses whether a constant is a count, a bound or a bit flag, which a String method need not name. */
function isMarker(
  { name, value }: GroupMember,
  named: readonly Node[],
  file: Collection,
  method: StringMethod,
): boolean {
  const spec = name.parent!;
  const specs = spec.parent!.children as Node<"const_spec">[];
  const repeated = specs.findLast((each) => each.start <= spec.start && each.field("value"))!;
  if (file.map(() => repeated).find("binary_expression", { operator: /<<|[|&^]/ }).length > 0) return true;
  const isExported = ({ text }: Node): boolean => /^\p{Lu}/u.test(text);
  if (!isExported(name) && named.every(isExported)) return true;
  const words = wordsOf(name.text)
    .filter((word) => !wordsOf(method.type).includes(word))
    .join(" ");
  const above = file.map(() => spec).commentsAbove();
  const comments = [...above.nodes().map(({ text }) => text), ...rootOf(file).text.slice(spec.end).split("\n", 1)];
  const isAtEnd = typeof value !== "bigint" || !method.named.has(value - 1n) || !method.named.has(value + 1n);
  if (MARKER.test(words) || (isAtEnd && (LIMIT.test(words) || LIMIT_COMMENT.test(comments.join(" "))))) return true;
  return usesOf(name.text, method.files).some((use) => {
    while (INTEGER_TYPE.test(calleeAround(use))) use = use.parent!.parent!;
    const parent = use.parent!;
    if (parent.is("array_type", "range_clause") || calleeAround(use) === "make") return true;
    // A bound is itself out of range, as in `i < N`. With `i <= Last`, the constant is a real value.
    const isExcluded = sidesOf(parent, "<", ">=")?.[1] === use || sidesOf(parent, ">", "<=")?.[0] === use;
    const endsLoop = sidesOf(parent, "!=") && parent.parent!.is("for_clause");
    return sidesOf(parent, "|", "&", "&^") || (isAtEnd && (isExcluded || endsLoop || sidesOf(parent, "%", "*", "-")));
  });
}

/** An analysis of which values a type's `String` method has names for. It is complete once `read` returns true. */
class StringMethod {
  readonly type: string;
  /** The values that the String method has a name for, in a `case`, a table element or an `==` test. */
  readonly named = new Set<Value>();
  /** The strings that the method returns for values with no name, with `%d` for the number, as in "Tone(%d)". */
  readonly texts: string[] = [];
  /** Whether the `String` method has a test like `v < 10`, in which case one string may name a range of values. */
  testsRange = false;
  /** Whether the String method may overflow its receiver, by a narrowing or unsigned conversion or by adding to it. */
  private mayWrap = false;
  /** How much each variable differs from the receiver: 0 for the receiver `t`, and -1 for `i := int(t) - 1`. */
  private readonly offsets = new Map<Node | undefined, bigint>();

  constructor(
    readonly node: Node<"method_declaration">,
    readonly file: Collection,
    readonly files: readonly Collection[],
  ) {
    const receiver = node.field("receiver").children[0] as Node<"parameter_declaration"> | undefined;
    this.type = receiver?.field("type").text.replace(/[*()\s]/g, "") ?? "";
    if (receiver?.field("name")) this.offsets.set(receiver.field("name"), 0n);
  }

  /**
   * Walks a part of a `String` method, and records which values get a name and what is returned for the others. Returns
   * false if it meets code that it cannot analyse.
   */
  read(part: Node | undefined = this.node.field("body")): boolean {
    const node = part && withoutParentheses(part);
    if (!node || this.offsetOf(node) !== undefined) return false;
    const text = this.textOf(node);
    if (text !== undefined) this.texts.push(text);
    if (text !== undefined || node.is("const_declaration") || tableIn(node)) return true;
    if (node.is("identifier")) return this.variableOf(node) !== undefined || node.text === "_";
    if (node.is("selector_expression")) return this.read(node.field("operand"));
    if (node.is("call_expression")) return node.field("function").text === "panic" || /^len\(\w+\)$/.test(node.text);
    if (node.is("index_expression")) return this.addNames(this.keysOf(node.field("operand")), node.field("index"));
    if (node.is("if_statement", "expression_case")) return this.readBranch(node);
    if (node.is("expression_switch_statement") && node.field("value")) return this.readSwitch(node);
    if (node.is("short_var_declaration") && node.field("left").children.length === 1) {
      const offset = this.offsetOf(node.field("right").children[0]!);
      if (offset !== undefined) this.offsets.set(node.field("left").children[0], offset);
      if (offset !== undefined) return true;
    }
    const sides = sidesOf(node, "==", "!=", "<", "<=", ">", ">=") ?? [];
    const receiver = sides.find((side) => this.offsetOf(side) !== undefined);
    // The literal in `name != ""` is not a text that the method returns.
    const parts = sides[1]?.text === '""' ? sides.slice(0, 1) : node.children;
    if (!receiver) return CONTAINER.test(node.type) && parts.every((child) => this.read(child));
    const other = sides.find((side) => side !== receiver)!;
    if (sidesOf(node, "==", "!=")) return other.is("nil") || this.addNames([this.valueOf(other)], receiver);
    const lengths = this.file.map(() => node).find("call_expression", { function: "len" });
    if (lengths.length === 0 && other.text !== "0") this.testsRange = true;
    return true;
  }

  /** Reports whether `String` may have a name for a value. If its receiver can overflow, only low bytes count. */
  mayName(value: Value): boolean {
    const wrapsTo = (other: Value): boolean => typeof other === "bigint" && (other - BigInt(value)) % 256n === 0n;
    return this.named.has(value) || (this.mayWrap && typeof value === "bigint" && [...this.named].some(wrapsTo));
  }

  /** Returns the value of a constant integer or string, or undefined if it is unknown or differs between builds. */
  valueOf(expression: Node, file = this.file): Value | undefined {
    const value = unquote(expression.text) ?? file.integerOf(expression);
    if (value !== undefined || file.resolve(expression).kind !== "constant") return value;
    return unquote(this.definitionOf(expression, file)?.value.text ?? "");
  }

  /** Calls `read` on each part of an `if` or `case`, but not on a body under `v == A`, which just returns A's name. */
  private readBranch(node: Node<"if_statement" | "expression_case">): boolean {
    const conditions = node.is("if_statement") ? [node.field("condition")] : (node as Node).children[0]!.children;
    const isMatch = (condition: Node): boolean =>
      sidesOf(condition, "||")?.every(isMatch) ??
      sidesOf(condition, "==")?.some((side) => this.offsetOf(side) !== undefined) ??
      false;
    const body = node.children.find((child) => child.is("block", "statement_list"));
    return node.children.every((child) => (child === body && conditions.every(isMatch)) || this.read(child));
  }

  private readSwitch(node: Node<"expression_switch_statement">): boolean {
    const tag = node.field("value")!;
    // This is asked first, since the values of the cases are slow to work out.
    if (this.offsetOf(tag) === undefined) return false;
    const cases = node.children.filter((child) => child.is("expression_case"));
    const values = cases.flatMap(({ children }) => children[0]!.children).map((each) => this.valueOf(each));
    return node.children.every((child) =>
      child === tag ? this.addNames(values, tag) : child.is("expression_case") || this.read(child),
    );
  }

  /** Records the receiver values for which `key` is in `values`: 1 and 2 for `t - 1` and [0, 1]. False if unknown. */
  private addNames(values: readonly (Value | undefined)[] | undefined, key: Node): boolean {
    const offset = this.offsetOf(key);
    if (offset === undefined || !values || values.includes(undefined)) return false;
    for (const value of values) this.named.add(typeof value === "bigint" ? value - offset : value!);
    return true;
  }

  /** Returns what an expression adds to the receiver, such as -1 for `int(*t) - 1`. Undefined for any other code. */
  private offsetOf(expression: Node): bigint | undefined {
    const node = withoutParentheses(expression);
    if (node.is("identifier")) return this.offsets.get(this.variableOf(node));
    if (node.is("unary_expression") && node.field("operator").text === "*") return this.offsetOf(node.field("operand"));
    const argument = node.is("call_expression") ? node.field("arguments").children[0] : undefined;
    if (argument && INTEGER_TYPE.test(calleeAround(argument))) {
      this.mayWrap ||= !/^int(?:64)?$/.test(calleeAround(argument));
      return this.offsetOf(argument);
    }
    const sides = sidesOf(node, "+", "-");
    const offset = sides && this.offsetOf(sides[0]);
    const step = offset === undefined ? undefined : this.file.integerOf(sides![1]);
    if (step === undefined) return undefined;
    this.mayWrap = true;
    return sidesOf(node, "+") ? offset! + step : offset! - step;
  }

  /** Evaluates a string expression in `String`, with `%d` for the receiver, as in "Tone(%d)". Undefined if unknown. */
  private textOf(node: Node): string | undefined {
    const parts = sidesOf(node, "+")?.map((side) => this.textOf(side));
    if (parts) return parts.includes(undefined) ? undefined : parts.join("");
    if (!node.is("call_expression")) {
      const value = node.is("identifier", "interpreted_string_literal", "raw_string_literal") && this.valueOf(node);
      return typeof value === "string" ? value : undefined;
    }
    const [qualifier, member] = node.field("function").children;
    const binding = qualifier && this.file.resolve(qualifier);
    if (binding && binding.kind !== "package") return undefined;
    const callee = binding ? `${binding.path}.${member!.text}` : node.field("function").text;
    const [first, ...rest] = node.field("arguments").children;
    const isDecimal = rest.every(({ text }) => text === "10");
    if (first && FORMATS_NUMBER.test(callee)) return isDecimal && this.offsetOf(first) === 0n ? "%d" : undefined;
    const format = first && callee === "fmt.Sprintf" ? this.textOf(first)?.replace("%T", this.type) : undefined;
    const printsNumbers = format?.replace(NUMBER_VERB, "").includes("%") === false;
    return printsNumbers && rest.every((each) => this.offsetOf(each) === 0n) ? format : undefined;
  }

  /** Reports whether fmt may call the type's Error or Format method in place of printing a number. */
  mayPrintThroughMethod(): boolean {
    const receivers = ({ text }: Node): string[] => Array.from(text.matchAll(FMT_METHOD), ([, type]) => type!);
    if (!this.texts.some((text) => text.includes("%"))) return false;
    return this.files.some((file) => receivers(rootOf(file)).includes(this.type));
  }

  /** Returns the keys of a map, slice or array literal, or of a variable that is set to one and never modified. */
  private keysOf(table: Node): (Value | undefined)[] | undefined {
    const { value, file } = this.definitionOf(table, this.file) ?? { value: table, file: this.file };
    const elements = tableIn(value)?.children;
    const local = this.variableOf(table);
    const uses = (): Node[] => (local ? file.references(local).nodes() : usesOf(table.text, this.files));
    if (!elements || (value !== table && !uses().every(onlyReads))) return undefined;
    // An element with no key has the index after the previous element's.
    let key: Value | undefined = -1n;
    return elements.map((element) => {
      if (element.is("keyed_element")) key = this.valueOf(element.field("key").children[0]!, file);
      else key = typeof key === "bigint" ? key + 1n : undefined;
      return key;
    });
  }

  /** Returns a name's initializer and its file. Besides `from`, searches only non-test files in every build. */
  private definitionOf(name: Node, from: Collection): { value: Node; file: Collection } | undefined {
    if (!name.is("identifier")) return undefined;
    for (const file of [from, ...this.files]) {
      if (file !== from && !(rootOf(file).text.includes(name.text) && isInEveryBuild(file))) continue;
      const binding = file.lookup(name.text, file === from ? name : rootOf(file));
      if (!("node" in binding) || !binding.node) continue;
      // The names come first in a spec, and are a list of their own in `:=`.
      const names = binding.node.parent!;
      const values = (names.is("expression_list") ? names.parent! : names).children.at(-1)!;
      const value = values.is("expression_list") && values.children[names.children.indexOf(binding.node)];
      return value ? { value, file } : undefined;
    }
    return undefined;
  }

  /** Returns the identifier that declares a local variable, or undefined if `name` is anything else. */
  private variableOf(name: Node): Node | undefined {
    const binding = this.file.resolve(name);
    return binding.kind === "variable" && binding.local ? binding.node : undefined;
  }
}

/** Returns the body of a literal of an array, a slice or a map, or undefined for any other node. */
function tableIn(node: Node): Node | undefined {
  return node.is("composite_literal") && TABLE_TYPE.test(node.field("type").type) ? node.field("body") : undefined;
}

/** Returns the uses of a package-level name in all files. A declaration that does not parse counts as one use. */
function usesOf(name: string, files: readonly Collection[]): Node[] {
  const mentions = ({ text }: Node): boolean => text.includes(name);
  return files
    .filter((file) => mentions(rootOf(file)))
    .flatMap((file) => {
      const declarations = file.map(({ children }) => children.filter(mentions));
      const uses = declarations.find("identifier", { text: name }).filter((use) => {
        const binding = file.resolve(use);
        return "local" in binding && !binding.local && binding.node !== use;
      });
      return [...uses.nodes(), ...declarations.nodes().filter(({ type }) => type === "ERROR")];
    });
}

/** Reports whether a use of a table's name leaves its elements as they are, and gives no other code a way to them. */
function onlyReads(use: Node): boolean {
  if (!use.parent!.is("index_expression")) return use.parent!.is("range_clause") || READS_TABLE.test(calleeAround(use));
  let element = use;
  const isPath = (node: Node): boolean =>
    node.is("index_expression", "selector_expression", "parenthesized_expression");
  while (isPath(element.parent!) && element.parent!.children[0] === element) element = element.parent!;
  const parent = element.parent!;
  const isAssigned =
    parent.parent!.is("assignment_statement", "range_clause", "receive_statement") &&
    parent.parent.children[0] === parent;
  return !isAssigned && !parent.is("call_expression", "unary_expression");
}

/** Returns the text of the function or type that a node is an argument of, or "" if it is no argument. */
function calleeAround({ parent }: Node): string {
  return parent!.is("argument_list") ? parent.parent!.children[0]!.text : "";
}

/** Reports whether two words are the same, or one is an abbreviation of the other, as "desc" is of "descending". */
function areAlike(a: string, b: string): boolean {
  return a === b || (Math.min(a.length, b.length) > 2 && (a.startsWith(b) || b.startsWith(a)));
}

function isInEveryBuild(file: Collection): boolean {
  return !file.fileName().endsWith("_test.go") && file.isAlwaysBuilt();
}

function rootOf(file: Collection): Node {
  return file.nodes()[0]!;
}

/** Splits a name or a text into lower-case words and numbers: "maxTLSVersion2" gives max, tls, version and 2. */
function wordsOf(text: string): string[] {
  return (text.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+|\d+/gu) ?? []).map((word) => word.toLowerCase());
}
