// Parses a valid query into steps and predicates, which tree-sitter does not expose. Anchors are left out.
import type { Span } from "../../../base/text/text.js";

export interface QueryPattern {
  readonly step: QueryStep;
  readonly predicates: readonly Predicate[];
}

export interface QueryStep {
  /** The query syntax: "node" is `(type …)`, "choice" `[…]`, "group" `((…) (…))`, and "token" the rest, like `"if"`. */
  readonly kind: "node" | "choice" | "group" | "token";
  readonly type: string;
  readonly steps: QueryStep[];
  readonly absentFields: string[];
  readonly captures: string[];
  field?: string;
  isOptional?: true;
}

/** A predicate such as `(#eq? @name "x")`, with its span in the query's text. */
export interface Predicate extends Span {
  readonly name: string;
  readonly captures: readonly string[];
  readonly strings: readonly string[];
}

const TOKEN = /"(?:[^"\\]|\\[^])*"|;.*|[@#]?[\p{L}\d_-][\p{L}\d_.?!-]*|\S/gu;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", 0: "\0" };

export function patternsOf(query: string): QueryPattern[] {
  return new QueryParser(query).patterns();
}

export function predicatesIn(query: string): Predicate[] {
  return patternsOf(query).flatMap(({ predicates }) => predicates);
}

export function capturesIn(step: QueryStep): string[] {
  return [...step.captures, ...step.steps.flatMap(capturesIn)];
}

class QueryParser {
  /** The tokens still to be read, in reverse order. */
  private readonly tokens: RegExpExecArray[];
  private predicates: Predicate[] = [];
  /** The offset at which the last token read ends. */
  private end = 0;

  constructor(query: string) {
    this.tokens = [...query.matchAll(TOKEN)].filter(([text]) => !text.startsWith(";")).reverse();
  }

  patterns(): QueryPattern[] {
    const patterns: QueryPattern[] = [];
    while (this.tokens.length > 0) {
      this.predicates = [];
      const step = this.step();
      patterns.push({ step, predicates: this.predicates });
    }
    return patterns;
  }

  private step(): QueryStep {
    if (this.peek(1) === ":") {
      const field = this.take();
      this.take();
      return { ...this.step(), field };
    }
    const step = this.bareStep();
    while (/^[@*+?]/.test(this.peek())) {
      const suffix = this.take();
      if (suffix.startsWith("@")) step.captures.push(suffix.slice(1));
      else if (suffix !== "+") step.isOptional = true;
    }
    return step;
  }

  private bareStep(): QueryStep {
    const start = this.tokens.at(-1)?.index ?? 0;
    const first = this.take();
    if (first === "[") return this.filled(newStep("choice"));
    if (first !== "(") return newStep("token");
    if (/^[#.]/.test(this.peek())) return this.predicate(start);
    if (/^[(["]/.test(this.peek())) return this.filled(newStep("group"));
    let type = this.take();
    if (this.peek() === "/") {
      this.take();
      type = this.take();
    }
    return this.filled(newStep("node", type));
  }

  private filled(step: QueryStep): QueryStep {
    while (!this.takesCloser()) {
      if (this.peek() === ".") {
        this.take();
      } else if (this.peek() === "!") {
        this.take();
        step.absentFields.push(this.take());
      } else {
        step.steps.push(this.step());
      }
    }
    return step;
  }

  /** Parses a predicate such as `(#eq? …)` into `predicates`, and returns a dummy query node to stand in for it. */
  private predicate(start: number): QueryStep {
    if (this.peek() === ".") this.take();
    const name = this.take().replace("#", "");
    const captures: string[] = [];
    const strings: string[] = [];
    while (!this.takesCloser()) {
      const argument = this.take();
      if (argument.startsWith("@")) captures.push(argument.slice(1));
      else strings.push(unquoted(argument));
    }
    this.predicates.push({ name, start, end: this.end, captures, strings });
    return newStep("token");
  }

  private takesCloser(): boolean {
    if (!["", ")", "]"].includes(this.peek())) return false;
    this.take();
    return true;
  }

  private peek(ahead = 0): string {
    return this.tokens.at(-1 - ahead)?.[0] ?? "";
  }

  private take(): string {
    const token = this.tokens.pop();
    if (token) this.end = token.index + token[0].length;
    return token?.[0] ?? "";
  }
}

function newStep(kind: QueryStep["kind"], type = ""): QueryStep {
  return { kind, type, steps: [], absentFields: [], captures: [] };
}

function unquoted(argument: string): string {
  if (!argument.startsWith('"')) return argument;
  return argument.slice(1, -1).replace(/\\([^])/g, (_, escaped: string) => ESCAPES[escaped] ?? escaped);
}
