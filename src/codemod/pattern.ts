import { MigrateError } from "../go/errors.js";
import { gofmt } from "../go/gofmt.js";
import { SUBTYPES } from "../go/grammar.generated.js";
import { inspect, type RawNode } from "../go/parser.js";
import { codeTokens, type Token } from "../go/scanner.js";
import type { Hint } from "./search.js";

export interface Placeholder {
  readonly name: string;
  readonly isRun: boolean;
}

/**
 * A pattern is matched as tokens, with placeholders taking whole nodes. Comparing trees would not do:
 * out of context, the grammar may read a call as a conversion, or a selector as a qualified type.
 */
export interface Pattern {
  readonly items: readonly (string | Placeholder)[];
  /** The node types that can be a match, or its first statement. */
  readonly types: ReadonlySet<string>;
  readonly isSequence: boolean;
  readonly hint: Hint;
}

const TERMS = new Set([...SUBTYPES._expression!, ...SUBTYPES._type!, "implicit_length_array_type"]);
const STATEMENTS = new Set(SUBTYPES._statement);
const compiled = new Map<string, Pattern>();

export function compilePattern(text: string): Pattern {
  let pattern = compiled.get(text);
  if (!pattern) compiled.set(text, (pattern = compile(text)));
  return pattern;
}

export function placeholderOf({ kind, text }: Token): Placeholder | undefined {
  if (kind !== "name" || !text.includes("$")) return undefined;
  const match = /^\$(\$\$)?(\w*)$/.exec(text);
  if (!match || (!match[1] && !match[2]))
    throw new MigrateError(`${text} is not a placeholder; write $NAME or $$$NAME`);
  return { name: match[2] || "_", isRun: match[1] !== undefined };
}

/** Whether a node is an expression or a type. */
export function isTerm({ type }: { readonly type: string }): boolean {
  return TERMS.has(type);
}

function compile(text: string): Pattern {
  const tokens = typeof text === "string" ? codeTokens(text) : [];
  const items = tokens.map((token) => placeholderOf(token) ?? token.text);
  // A run can stand where no name can, as in `switch x { $$$CASES }`.
  const reading = [true, false].map((runs) => tokens.length > 0 && classify(asGo(tokens, runs))).find(Boolean);
  if (!reading)
    throw new MigrateError(`the pattern ${JSON.stringify(text)} is not a Go expression, statement or declaration`);
  const words = tokens
    .filter((token) => /name|keyword/.test(token.kind) && !placeholderOf(token))
    .map((token) => token.text);
  // A sequence is found by its first statement, which need not hold the words of the others.
  return {
    ...reading,
    items,
    hint: reading.isSequence ? { texts: [], word: words[0] } : { texts: words, word: words[0] },
  };
}

function asGo(tokens: readonly Token[], withRuns: boolean): string {
  const isImport = tokens[0]!.text === "import";
  const spell = (token: Token, index: number): string => {
    const placeholder = placeholderOf(token);
    if (!placeholder) return token.text === ";" ? (token.start === token.end ? "\n" : ";") : token.text;
    if (placeholder.isRun && !withRuns) return "";
    const endsSpec = /^[;)]?$/.test(tokens[index + 1]?.text ?? "");
    return isImport && endsSpec ? '"p"' : "placeholder";
  };
  // The grammar wants a declaration group's last line ended.
  return tokens
    .map(spell)
    .join(" ")
    .replace(/^((?:var|const) \( \S[^]*)\)$/, "$1\n)");
}

function classify(code: string): Pick<Pattern, "types" | "isSequence"> | undefined {
  const read = <T>(text: string, look: (declaration: RawNode) => T): T | undefined => {
    const result = inspect(text, (root) => (root.namedChildCount === 1 ? look(root.namedChild(0)!) : undefined));
    // The grammar is more lenient than Go: it takes `if x {} y` for two statements, for one.
    return result && gofmt(code.startsWith("package") ? text : `package p\n${text}`).kind !== "syntax-error"
      ? result
      : undefined;
  };
  const declared =
    /^(?:func|import|package)\b/.test(code) && read(code, ({ type }) => /_(?:declaration|clause)$/.test(type) && type);
  if (declared) return { types: new Set([declared]), isSequence: false };
  const isOneTerm = (declaration: RawNode): boolean =>
    declaration.descendantsOfType("expression_list")[0]?.namedChildCount === 1;
  if (read(`var _ = ${code}`, isOneTerm) || read(`type _ = ${code}`, () => true))
    return { types: TERMS, isSequence: false };
  const count = read(`func _() {\n${code}\n}`, (fn) => fn.childForFieldName("body")?.namedChild(0)?.namedChildCount);
  return count ? { types: STATEMENTS, isSequence: count > 1 } : undefined;
}
