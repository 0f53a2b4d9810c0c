// A list of rules in YAML or JSON. Users keep these files, so what is accepted here must stay so, and mean the same.
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { isAlias, isMap, isScalar, isSeq, LineCounter, parseDocument, type Document, type Node } from "yaml";
import { causeOf, MigrateError } from "../../../base/errors.js";
import { parseRule } from "./parse.js";
import { RULE_KEYS, RuleError, type LoneRule, type RuleKey, type WrittenRule } from "../rule-api.js";

const EXAMPLE = "- rewrite: f($X) -> g($X)";
const QUOTING = 'put Go code that holds ": " or " #", or that starts with a symbol, in single quotes';
/** What the command line and other tools call the keys. */
const OTHER_SPELLINGS = new Map<string, RuleKey>([
  ["import", "imports"],
  ["not-inside", "notInside"],
  ["not_inside", "notInside"],
  ["pattern", "rewrite"],
  ["id", "code"],
]);

/** The file's rules, each of them checked. */
export function readRuleFile(name: string, cwd: string): LoneRule[] {
  let bytes: Buffer;
  try {
    bytes = fs.readFileSync(path.resolve(cwd, name));
  } catch (error) {
    throw new MigrateError(`cannot load the rules: ${causeOf(error)}`, name);
  }
  if (!isUtf8(bytes)) throw new MigrateError("cannot load the rules: the file is not valid UTF-8", name);
  return new RuleFile(name, bytes.toString().replaceAll("\r\n", "\n")).rules();
}

class RuleFile {
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(
    private readonly name: string,
    text: string,
  ) {
    // In the failsafe schema every value is text, so that `nil`, `true` and `1.0` stay Go.
    this.document = parseDocument(text, { schema: "failsafe", lineCounter: this.lines, prettyErrors: false });
  }

  rules(): LoneRule[] {
    const { contents, errors, warnings } = this.document;
    const problem = errors[0] ?? warnings[0];
    const advice = this.name.endsWith(".json") ? "" : `; ${QUOTING}`;
    if (problem?.code === "MULTIPLE_DOCS")
      throw this.errorAt(problem.pos[0], "a rule file is one list of rules; remove this ---");
    if (problem) throw this.errorAt(problem.pos[0], `this cannot be read: ${problem.message}${advice}`);
    if (!isSeq(contents) || contents.items.length === 0)
      throw this.errorAt(contents?.range?.[0] ?? 0, `a rule file is a list of rules, such as ${EXAMPLE}`);
    return contents.items.map((item) => this.ruleAt(item as Node));
  }

  private ruleAt(item: Node): LoneRule {
    const map = this.resolved(item);
    if (!isMap(map)) throw this.errorIn(item, `a rule is a set of keys, such as ${EXAMPLE}`);
    const rule: Record<string, string | string[]> = {};
    const places = new Map<RuleKey, readonly Node[]>();
    for (const pair of map.items) {
      const key = this.keyAt((pair.key ?? item) as Node);
      const value = this.resolved((pair.value ?? pair.key) as Node);
      const isList = isSeq(value) && RULE_KEYS[key] === "list";
      const entries = isList ? (value.items as Node[]) : [value];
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
    return { rule: written, origin: { path: this.name, line: this.lines.linePos(item.range![0]).line } };
  }

  private keyAt(node: Node): RuleKey {
    const key = isScalar(node) ? String(node.value) : "";
    if (Object.hasOwn(RULE_KEYS, key)) return key as RuleKey;
    const meant = OTHER_SPELLINGS.get(key);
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
