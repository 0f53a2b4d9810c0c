// Reads a list of rules in YAML or JSON. Users keep these files, so what is accepted must stay so, and mean the same.
import { isMap, isScalar, isSeq, type Node, type YAMLMap } from "yaml";
import { YamlFile } from "../../../base/files/yaml-file.js";
import { words } from "../../../base/text/text.js";
import type { Note } from "../../findings.js";
import { excerptOf } from "../report/excerpt.js";
import { RULE_KEYS, RuleError, type LoneRule, type RuleKey, type WrittenRule } from "../rule-api.js";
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

/** Returns the rules of a rule file. Throws for a file or a rule that is not valid. */
export function readRuleFile(name: string, cwd: string): LoneRule[] {
  const wording = { contents: "the rules", kind: "a rule file", shape: "one list of rules", quoting: QUOTING };
  return new RuleFileReader(name, cwd, wording).rules();
}

class RuleFileReader extends YamlFile {
  rules(): LoneRule[] {
    const { contents, errors } = this.document;
    // ast-grep's files hold one document for each rule.
    if (errors[0]?.code === "MULTIPLE_DOCS" && isMap(contents) && !this.pastingError()) this.refuseForeign(contents);
    const syntaxError = this.syntaxError();
    if (syntaxError) throw syntaxError;
    const list = isMap(contents) && contents.has("rules") ? this.listUnderRules(contents) : contents;
    if (isMap(list)) return [this.ruleAt(list)];
    if (!isSeq(list) || list.items.length === 0)
      throw this.pastingError() ?? this.errorIn(list, `a rule file is a list of rules, such as ${EXAMPLE}`);
    return list.items.map((item) => this.ruleAt(item as Node));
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

  /** Reports whether a value is null. In YAML, only `where` and `since` can be; elsewhere `null` may be a Go name. */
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
    const origin = { path: this.name, line: this.lineAt(item.range![0]) };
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
}
