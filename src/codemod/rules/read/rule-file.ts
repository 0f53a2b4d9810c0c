// Reads a list of rules in YAML or JSON. Users keep these files, so what is accepted must stay so, and mean the same.
import fs from "node:fs";
import path from "node:path";
import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  type Document,
  type Node,
  type YAMLError,
  type YAMLMap,
} from "yaml";
import { causeOf, MigrateError } from "../../../base/errors.js";
import { words } from "../../../base/text/text.js";
import type { Note } from "../../findings.js";
import { excerptOf } from "../report/excerpt.js";
import { RULE_KEYS, RuleError, type LoneRule, type RuleKey, type WrittenRule } from "../rule-api.js";
import { decodeRuleFile } from "../../../base/text/decode.js";
import { parseRule } from "./parse.js";
import { regExpMistakesIn } from "./regexp-mistakes.js";

const EXAMPLE = "- rewrite: f($X) -> g($X)";
const QUOTING = 'put Go code that holds ": " or " #", or that starts with a symbol, in single quotes';
/** The names that the command line and other tools use for a rule's keys, each with the key to suggest. */
const OTHER_KEY_NAMES = new Map<string, RuleKey>([
  ["import", "imports"],
  ["not-inside", "notInside"],
  ["not_inside", "notInside"],
  ["pattern", "rewrite"],
  ["id", "code"],
]);
/** Keys that only the rules of ast-grep and semgrep have. */
const FOREIGN_KEYS = words(
  "language languages severity rule fix constraints utils patterns pattern-either pattern-not pattern-inside pattern-regex",
);
const FOREIGN_ADVICE = `this looks like a rule of ast-grep or semgrep, whose files are not read; put the pattern and its fix in one key, as in ${EXAMPLE}`;
/** The signs of pasted text, each with a clearer error than the YAML parser would give. */
const PASTED: readonly (readonly [RegExp, string])[] = [
  [/^```/m, "this is Markdown's fence around the rules; remove it"],
  [/(?<=^[ -]*(?:\w+:)?)\u00a0/m, "this is a no-break space; write an ordinary one"],
  [/^\/\//m, "a rule file cannot have a // comment; YAML has # for that"],
];

/** Returns the rules of a rule file. Throws for a file or a rule that is not valid. */
export function readRuleFile(name: string, cwd: string): LoneRule[] {
  let bytes: Buffer;
  try {
    bytes = fs.readFileSync(path.resolve(cwd, name));
  } catch (error) {
    throw new MigrateError(`cannot load the rules: ${causeOf(error)}`, name);
  }
  const text = decodeRuleFile(bytes);
  if (text === undefined) throw new MigrateError("cannot load the rules: the file is not valid UTF-8 or UTF-16", name);
  return new RuleFileReader(name, text).rules();
}

class RuleFileReader {
  private readonly lines = new LineCounter();
  private readonly document: Document;
  private readonly isJson: boolean;

  constructor(
    private readonly name: string,
    private readonly text: string,
  ) {
    this.isJson = /\.json$/i.test(name);
    // In the failsafe schema every value is text, so that `nil`, `true` and `1.0` stay Go.
    this.document = parseDocument(text, { schema: "failsafe", lineCounter: this.lines, prettyErrors: false });
  }

  rules(): LoneRule[] {
    const { contents, errors, warnings } = this.document;
    const problem = errors[0] ?? warnings[0];
    if (problem) throw this.pasted() ?? this.unreadable(problem);
    const list = isMap(contents) && contents.has("rules") ? this.listUnderRules(contents) : contents;
    if (isMap(list)) return [this.ruleAt(list)];
    if (!isSeq(list) || list.items.length === 0)
      throw this.pasted() ?? this.errorAt(list?.range?.[0] ?? 0, `a rule file is a list of rules, such as ${EXAMPLE}`);
    return list.items.map((item) => this.ruleAt(item as Node));
  }

  private pasted(): MigrateError | undefined {
    for (const [sign, message] of PASTED) {
      const found = sign.exec(this.text);
      if (found) return this.errorAt(found.index, message);
    }
    return undefined;
  }

  private unreadable({ code, message, pos: [offset] }: YAMLError): MigrateError {
    const { contents } = this.document;
    if (code === "MULTIPLE_DOCS") {
      if (isMap(contents)) this.refuseForeign(contents);
      return this.errorAt(offset, "a rule file is one list of rules; remove this ---");
    }
    if (this.isJson) return this.errorAt(offset, `this cannot be read: ${message}`);
    const tab = /(?<=^[ -]*)\t/m.exec(this.text);
    const isTabNear = tab && Math.abs(this.lines.linePos(tab.index).line - this.lines.linePos(offset).line) <= 1;
    if (code === "TAB_AS_INDENT" || isTabNear)
      return this.errorAt(isTabNear ? tab.index : offset, "YAML does not allow a tab as indentation; use spaces");
    return this.errorAt(offset, `this cannot be read: ${message}; ${QUOTING}`);
  }

  private listUnderRules(map: YAMLMap): Node | undefined {
    const other = map.items.find(({ key }) => String(key) !== "rules");
    if (other)
      throw this.errorIn(other.key as Node, `${String(other.key)} cannot stand beside rules; move it into each rule`);
    return map.get("rules", true);
  }

  private refuseForeign(map: YAMLMap): void {
    const foreign = map.items.find(({ key }) => FOREIGN_KEYS.has(String(key)));
    if (!foreign) return;
    const advice =
      map.has("rewrite") || map.has("query") ? "it belongs to ast-grep or semgrep, so remove it" : FOREIGN_ADVICE;
    throw this.errorIn(foreign.key as Node, `unknown key "${String(foreign.key)}"; ${advice}`);
  }

  /** Reports whether a value is null. In YAML, `null` is text wherever it could be a Go name. */
  private isNull(node: Node, key: RuleKey): boolean {
    if (!isScalar(node) || node.type !== "PLAIN" || node.value !== "null") return false;
    return this.isJson || key === "where" || key === "since";
  }

  private ruleAt(item: Node): LoneRule {
    const map = this.resolved(item);
    if (!isMap(map)) throw this.errorIn(item, `a rule is a set of keys, such as ${EXAMPLE}`);
    this.refuseForeign(map);
    const rule: Record<string, string | string[]> = {};
    const places = new Map<RuleKey, readonly Node[]>();
    for (const pair of map.items) {
      const key = this.keyAt((pair.key ?? item) as Node);
      const value = this.resolved((pair.value ?? pair.key) as Node);
      if (this.isNull(value, key)) continue;
      const isList = isSeq(value) && RULE_KEYS[key] === "list";
      const entries = isList ? (value.items as Node[]).filter((entry) => !this.isNull(entry, key)) : [value];
      const texts = entries.map((entry) => this.textAt(pair.value ? entry : null, key, entry));
      rule[key] = RULE_KEYS[key] === "list" ? texts : texts[0]!;
      places.set(key, entries);
    }
    const written = rule as unknown as WrittenRule;
    try {
      parseRule(written);
    } catch (error) {
      if (!(error instanceof RuleError)) throw error;
      throw this.errorIn(places.get(error.key)?.[error.index] ?? item, error.message);
    }
    const origin = { path: this.name, line: this.lines.linePos(item.range![0]).line };
    // These are warnings and not errors, since users keep rule files, and the other rules must go on working.
    const truncations = [...places].flatMap(([key, [node]]) => this.truncationWarning(key, node) ?? []);
    const warnings = [...truncations, ...regExpMistakesIn(written)].map((text): Note => ({
      message: `${origin.path}:${origin.line}: ${text}`,
      isWarning: true,
    }));
    return { rule: written, origin, warnings };
  }

  /** Returns a warning if an unquoted " #" seems to have cut a value short, since YAML takes it for a comment. */
  private truncationWarning(key: RuleKey, node: Node | undefined): string | undefined {
    if (!isScalar(node) || node.type !== "PLAIN") return undefined;
    const comment = /^[ \t]+(#.*)/.exec(this.text.slice(node.range![1], node.range![2]))?.[1];
    // A `#` and a space look like a real comment, unless a placeholder follows.
    if (comment === undefined || !/^#\S|\$\w/.test(comment)) return undefined;
    const removes = key === "rewrite" && String(node.value).endsWith("->");
    if (!removes && key !== "message") return undefined;
    const effect = removes ? "the rule removes what it matches" : "the message ends before it";
    return `YAML takes ${excerptOf(comment)} for a comment, so ${effect}; put the ${key} in single quotes to show where it ends`;
  }

  private keyAt(node: Node): RuleKey {
    const key = isScalar(node) ? String(node.value) : "";
    if (Object.hasOwn(RULE_KEYS, key)) return key as RuleKey;
    const meant = OTHER_KEY_NAMES.get(key);
    const advice = meant ? `write ${meant}` : `the keys are ${Object.keys(RULE_KEYS).join(", ")}`;
    throw this.errorIn(node, `unknown key ${JSON.stringify(key)}; ${advice}`);
  }

  private textAt(node: Node | null, key: RuleKey, place: Node): string {
    const scalar = node && this.resolved(node);
    const text = isScalar(scalar) ? String(scalar.value ?? "") : undefined;
    if (text?.trim()) return text;
    const wanted = RULE_KEYS[key] === "list" ? "text or a list of texts" : "text";
    throw this.errorIn(place, text === undefined ? `${key} must be ${wanted}; ${QUOTING}` : `${key} is empty`);
  }

  private resolved(node: Node): Node {
    if (!isAlias(node)) return node;
    const target = node.resolve(this.document);
    if (!target) throw this.errorIn(node, `*${node.source} names no anchor; ${QUOTING}`);
    return target;
  }

  private errorIn(node: Node, message: string): MigrateError {
    return this.errorAt(node.range?.[0] ?? 0, message);
  }

  private errorAt(offset: number, message: string): MigrateError {
    const { line, col: column } = this.lines.linePos(offset);
    return new MigrateError(message, this.name, { line: Math.max(line, 1), column: Math.max(column, 1) });
  }
}
