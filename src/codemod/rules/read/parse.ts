// Parses and validates a rule, before any Go file is read.
import { causeOf, MigrateError } from "../../../base/errors.js";
import { tokenize } from "../../../go/syntax/scanner.js";
import { compilePattern, type Pattern } from "../../query/pattern.js";
import { checkQuery } from "../../query/tree-sitter/query.js";
import { Fragment, placeholderAsWritten, withNamesForBlanks } from "./fragment.js";
import { importRuleOf, type ImportRule } from "../match/import-rule.js";
import { namedPathOf, type NamedPath } from "../match/packages.js";
import {
  RULE_KEYS,
  RuleError,
  type ChangedNames,
  type QueryRule,
  type RewriteRule,
  type RuleKey,
  type WrittenRule,
} from "../rule-api.js";
import { conditionOf, isRelation, namesInCondition, type Condition, type Relation } from "./conditions.js";

/** What a rule searches for: a pattern, an import path, or a tree-sitter query. */
export type RuleTarget =
  | { readonly kind: "pattern"; readonly pattern: Pattern; readonly code: Fragment }
  | { readonly kind: "imports"; readonly rule: ImportRule }
  | { readonly kind: "query"; readonly query: string };

export interface ParsedRule {
  readonly target: RuleTarget;
  /** The code after the arrow, or undefined if the rule only searches. */
  readonly replacement: Fragment | undefined;
  readonly from: readonly NamedPath[];
  readonly imports: readonly NamedPath[];
  readonly conditions: readonly Condition[];
  readonly relations: readonly Relation[];
  /** The oldest Go version that the rule applies to, as a minor number: 22 for Go 1.22. */
  readonly since: number | undefined;
  readonly inside: readonly Pattern[];
  readonly notInside: readonly Pattern[];
  readonly message: string | undefined;
  readonly code: string | undefined;
}

type RuleFields = Partial<RewriteRule & QueryRule>;

/** Matches signs that a shell expanded a rule's placeholders: `f(, )` for `f($A, $B)`, or a process id for `$$`. */
const AFTER_THE_SHELL = /[([,]\s*[,)]|\d{3,}|(?:^|[\s(])\.\w|^\s*(?:[-+*/=<>!&|:;]|$)|[-+*/=<&|]\s*(?:$|->)|\S {2}\S/;
export const SHELL_HINT = "if it was in double quotes, the shell has expanded its $X and $$, so use single quotes";

export function parseRule(rule: WrittenRule): ParsedRule {
  const written: RuleFields = rule;
  if ((written.rewrite === undefined) === (written.query === undefined))
    throw new RuleError("a rule must have either rewrite or query", "query");
  const each = <T>(key: RuleKey, read: (text: string) => T): T[] => readEach(written, key, read);
  const [sides] = each("rewrite", parseRewrite);
  const [query] = each("query", parseQuery);
  const replacement = sides?.replacement;
  const inside = each("inside", compilePattern);
  const captured = capturesOf(rule);

  const unknown = replacement?.placeholders.find((name) => !captured.has(name));
  if (unknown !== undefined)
    throw new RuleError(
      `the replacement uses ${placeholderAsWritten(unknown)}, which the pattern does not capture`,
      "rewrite",
    );
  for (const key of ["message", "code"] as const)
    if (replacement && written[key] !== undefined)
      throw new RuleError(`${key} goes with a rule that only searches, and this one has an arrow`, key);
  const where = each("where", (text) => parseWhere(captured, text));
  return {
    target: sides?.target ?? query!,
    replacement,
    from: each("from", parseFrom),
    imports: each("imports", namedPathOf),
    conditions: where.filter((condition): condition is Condition => !isRelation(condition)),
    relations: where.filter(isRelation),
    since: each("since", parseSince)[0],
    inside,
    notInside: each("notInside", compilePattern),
    message: each("message", (text) => text.trim())[0],
    code: each("code", parseCode)[0],
  };
}

export function capturesOf(rule: WrittenRule): Set<string> {
  const { rewrite, query = "", inside = [] }: RuleFields = rule;
  const own = rewrite === undefined ? [] : new Fragment(withNamesForBlanks(splitAtArrow(rewrite)[0]!)).placeholders;
  const enclosing = [inside].flat().flatMap((pattern) => new Fragment(pattern).placeholders);
  const queried = [...query.matchAll(/"(?:[^"\\]|\\.)*"|;.*|@([\w.-]+)/g)].flatMap(([, name]) => name ?? []);
  return new Set([...own, ...enclosing.filter((name) => name !== "_"), ...queried]);
}

/** Returns the names that the rules declare or rename. Throws a user-facing error if a rule is invalid. */
export function namesChangedBy(rules: readonly { readonly rule: WrittenRule }[]): ChangedNames {
  const declared: string[] = [];
  const renamed: string[] = [];
  for (const { rule } of rules) {
    const { target, replacement } = parseWithHint(rule);
    if (target.kind === "imports" && target.rule.to?.name !== undefined) declared.push(target.rule.to.name);
    if (target.kind !== "pattern" || !replacement) continue;
    const isRename = replacement.isName && target.code.isName;
    declared.push(...(isRename ? replacement.free : replacement.declared));
    if (isRename) renamed.push(...target.code.free);
  }
  return { declared, renamed };
}

function parseWithHint(rule: WrittenRule): ParsedRule {
  try {
    return parseRule(rule);
  } catch (error) {
    const { rewrite }: RuleFields = rule;
    const isInRewrite = error instanceof RuleError && error.key === "rewrite" && typeof rewrite === "string";
    if (!isInRewrite) throw error;
    throw seemsExpanded(rewrite) && !/=>|→/.test(rewrite) ? new MigrateError(`${error.message}; ${SHELL_HINT}`) : error;
  }
}

export function seemsExpanded(rewrite: string): boolean {
  return !rewrite.includes("$") && AFTER_THE_SHELL.test(rewrite);
}

function readEach<T>(written: RuleFields, key: RuleKey, read: (text: string) => T): T[] {
  const value: unknown = written[key];
  if (value === undefined) return [];
  const isList = RULE_KEYS[key] === "list";
  const texts: unknown[] = isList && Array.isArray(value) ? value : [value];
  return texts.map((text, index) => {
    if (typeof text !== "string") throw new RuleError(`${key} must be text${isList ? " or a list of texts" : ""}`, key);
    try {
      return read(text);
    } catch (error) {
      if (!(error instanceof MigrateError)) throw error;
      throw new RuleError(causeOf(error), key, index);
    }
  });
}

function parseRewrite(rewrite: string): Pick<ParsedRule, "target" | "replacement"> {
  const [pattern, template] = splitAtArrow(rewrite) as [string, string?];
  checkPattern(pattern, template !== undefined);
  const replacement = template === undefined ? undefined : new Fragment(withNamesForBlanks(template));
  const importRule = importRuleOf(pattern, template);
  if (importRule) return { target: { kind: "imports", rule: importRule }, replacement };
  const code = new Fragment(withNamesForBlanks(pattern));
  return { target: { kind: "pattern", pattern: compilePattern(code.text), code }, replacement };
}

/** Throws if the pattern is invalid. It runs before `$_` is renamed, so that the error quotes what the user wrote. */
function checkPattern(pattern: string, hasArrow: boolean): void {
  try {
    compilePattern(pattern);
  } catch (error) {
    if (hasArrow || !/\s(?:=>|→)\s/.test(pattern)) throw error;
    throw new MigrateError(`${causeOf(error)}; a rule's arrow is ->`);
  }
}

/** Splits a rule into its pattern and any replacement. Go has no `->`, so any such token is the arrow. */
function splitAtArrow(rule: string): string[] {
  const arrows = tokenize(rule).filter(({ kind, start }) => kind === "operator" && rule.startsWith("->", start));
  if (arrows.length > 1) throw new MigrateError(`the rule ${JSON.stringify(rule)} has more than one ->`);
  return arrows[0] ? [rule.slice(0, arrows[0].start).trim(), rule.slice(arrows[0].start + 2).trim()] : [rule];
}

function parseQuery(query: string): RuleTarget {
  checkQuery(query);
  return { kind: "query", query };
}

function parseFrom(text: string): NamedPath {
  const named = namedPathOf(text);
  if (named.name === "." || named.name === "_")
    throw new MigrateError(`a pattern cannot call a package ${named.name}; --from ${named.path} finds dot imports too`);
  return named;
}

function parseWhere(captured: ReadonlySet<string>, text: string): Condition | Relation {
  const condition = conditionOf(text);
  const unknown = namesInCondition(condition).find((name) => !captured.has(name));
  if (unknown !== undefined) throw new MigrateError(`--where names $${unknown}, which the pattern does not capture`);
  return condition;
}

function parseSince(text: string): number {
  const minor = /^(?:go ?)?1\.(\d+)(?:\.0)?$/.exec(text.trim())?.[1];
  if (minor === undefined)
    throw new MigrateError(`--since takes a version of Go's language, such as 1.22, not ${JSON.stringify(text)}`);
  return Number(minor);
}

function parseCode(text: string): string {
  if (!/^\w[\w./-]*$/.test(text))
    throw new MigrateError(`the code ${JSON.stringify(text)} is not one word, such as no-panic`);
  return text;
}
