import { MigrateError } from "../../base/errors.js";
import { STATEMENTS, TERMS } from "../../go/syntax/node-types.js";
import { codeTokens, type Token } from "../../go/syntax/scanner.js";
import { parseAlone } from "../../go/syntax/source-file.js";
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
  const reading = tokens.length > 0 ? classify(text.trim()) : undefined;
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

function classify(code: string): Pick<Pattern, "types" | "isSequence"> | undefined {
  const declared = /^(?:func|import|package)\b/.test(code) ? parseAlone(code, true) : undefined;
  if (declared) return { types: new Set([declared.type]), isSequence: false };
  if (parseAlone(`var _ = ${code}`, true)?.children[0]!.field("value")!.children.length === 1)
    return { types: TERMS, isSequence: false };
  const count = parseAlone(`func _() {\n${code}\n}`, true)?.field("body")!.children[0]?.children.length;
  return count ? { types: STATEMENTS, isSequence: count > 1 } : undefined;
}
