import path from "node:path";
import { MigrateError } from "../../base/errors.js";
import { nearestWord } from "../../base/text/nearest-word.js";
import { isIgnoredFor } from "../../codemod/query/ignore.js";
import type { LoneRule, RuleRecipe, WrittenRule } from "../../codemod/rules/rule-api.js";
import type { Script } from "../../codemod/script/load.js";
import type { Transform } from "../../codemod/transform-api.js";
import { SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { GuardForms } from "../../pin/migrated.js";

interface AuditMode {
  readonly hasTargets: boolean;
  readonly fixes: boolean;
  /** The finding codes of the optional checks that `--enable` turns on. */
  readonly enabled: ReadonlySet<string>;
}

/** The built-in transforms. The code that runs transforms knows of Go assertions only through this interface. */
export interface BuiltIns {
  /** The transforms that run when none is named, by name and in order. */
  readonly defaults: ReadonlyMap<string, Transform>;
  /** The transforms that run only when they are named. */
  readonly extras: ReadonlyMap<string, Transform>;
  /** Returns a transform for each `--audit` check, keyed by the code of its findings, such as `never-fails`. */
  readonly audits: (request: AuditMode & { isSilenced: typeof isSilenced }) => ReadonlyMap<string, Transform>;
  /** The code of every check, whether it is on by default or not. */
  readonly checkCodes: readonly string[];
  readonly guards: GuardForms & {
    /** The `convert` transform, which switches assertions between the array syntax and the map syntax. */
    readonly converter: Transform;
  };
}

/** What to load a transform from: a built-in name, a script or a rule. Unlike a function, it can go to a thread. */
export type StepSource = string | Script | RuleRecipe;

export interface Step {
  readonly name: string;
  readonly transform: Transform;
  /** The name, script or rule from which a worker thread can reload the transform. Undefined for a bare function. */
  readonly loadedFrom?: StepSource;
}

const RULE_FILE_EXTENSIONS = [".yml", ".yaml", ".json"];

/** Returns a step for each wanted transform or rule, in order, or the default steps if `wanted` is undefined. */
export async function loadSteps(
  wanted: readonly (string | Transform | WrittenRule)[] | undefined,
  cwd: string,
  builtIns: BuiltIns,
): Promise<Step[]> {
  const found: (Step | LoneRule)[] = [];
  for (const each of wanted ?? builtIns.defaults.keys()) {
    if (typeof each === "function") found.push({ name: each.name || "the transform", transform: each });
    else if (typeof each === "object") found.push({ rule: each });
    else if (namesOf(builtIns).includes(each)) found.push(await stepFrom(each, builtIns));
    else if (isRuleFileName(each)) found.push(...(await loadRuleFile(each, cwd)));
    else found.push(await stepFrom(await findScript(each, cwd, builtIns), builtIns));
  }
  const rules = found.filter((each) => "rule" in each);
  if (rules.length === 0) return found.flatMap((each) => ("rule" in each ? [] : each));
  const { namesChangedBy } = await import("../../codemod/rules/read/parse.js");
  const names = namesChangedBy(rules);
  const steps: Step[] = [];
  for (const [id, each] of found.entries())
    steps.push("rule" in each ? await stepFrom({ ...(await withRegExpsChecked(each)), id, names }, builtIns) : each);
  return steps;
}

/** Adds warnings about a rule's regexps, and throws if one can never match. Rule files were checked when read. */
async function withRegExpsChecked(lone: LoneRule): Promise<LoneRule> {
  // Reading a rule file has added its warnings.
  if (lone.origin) return lone;
  const { fatalRegExpMistakeIn, regExpMistakesIn } = await import("../../codemod/rules/read/regexp-mistakes.js");
  const fatal = fatalRegExpMistakeIn(lone.rule);
  if (fatal !== undefined) throw new MigrateError(fatal);
  return { ...lone, warnings: regExpMistakesIn(lone.rule).map((message) => ({ message, isWarning: true })) };
}

export function rulesAmong(steps: readonly Step[]): RuleRecipe[] {
  return steps.flatMap(({ loadedFrom }) =>
    typeof loadedFrom === "object" && "rule" in loadedFrom ? [loadedFrom] : [],
  );
}

/** Returns a transform for each check that `--audit` runs. Throws if `--enable` names a check that does not exist. */
export function auditSteps({ audits, checkCodes }: BuiltIns, mode: AuditMode): Step[] {
  const unknown = [...mode.enabled].find((code) => !checkCodes.includes(code));
  if (unknown !== undefined) {
    const nearest = nearestWord(unknown, checkCodes);
    const advice = nearest ? `did you mean ${nearest}?` : `the checks are ${checkCodes.join(", ")}`;
    throw new MigrateError(`there is no check called ${unknown} to enable; ${advice}`);
  }
  return [...audits({ ...mode, isSilenced })].map(([name, transform]) => ({ name, transform, loadedFrom: name }));
}

function isSilenced(code: string, at: unknown): boolean {
  return at instanceof SyntaxNode && isIgnoredFor(code, at.file, at);
}

export async function stepFrom(loadedFrom: StepSource, builtIns: BuiltIns): Promise<Step> {
  if (typeof loadedFrom === "string") {
    const named = builtIns.defaults.get(loadedFrom) ?? builtIns.extras.get(loadedFrom);
    const request = { hasTargets: false, fixes: false, enabled: new Set([loadedFrom]), isSilenced };
    const transform = named ?? builtIns.audits(request).get(loadedFrom)!;
    return { name: loadedFrom, transform, loadedFrom };
  }
  if ("rule" in loadedFrom) {
    const { ruleTransform } = await import("../../codemod/rules/rule.js");
    return { name: nameOfRule(loadedFrom), transform: ruleTransform(loadedFrom), loadedFrom };
  }
  const { importScript } = await import("../../codemod/script/load.js");
  return { name: loadedFrom.name, transform: await importScript(loadedFrom), loadedFrom };
}

export function isBuiltIn({ loadedFrom }: Step): boolean {
  return typeof loadedFrom === "string";
}

function namesOf({ defaults, extras }: BuiltIns): string[] {
  return [...defaults.keys(), ...extras.keys()];
}

function nameOfRule({ rule, origin }: RuleRecipe): string {
  if (origin) return `${origin.path}:${origin.line}`;
  return "rewrite" in rule ? "-r" : "--query";
}

export function isRuleFileName(name: string): boolean {
  return RULE_FILE_EXTENSIONS.includes(path.extname(name).toLowerCase());
}

export async function loadRuleFile(name: string, cwd: string): Promise<LoneRule[]> {
  const { readRuleFile } = await import("../../codemod/rules/read/rule-file.js");
  return readRuleFile(name, cwd);
}

async function findScript(name: string, cwd: string, builtIns: BuiltIns): Promise<Script> {
  const { prepareScript, SCRIPT_EXTENSIONS } = await import("../../codemod/script/load.js");
  if (SCRIPT_EXTENSIONS.includes(path.extname(name))) return prepareScript(name, cwd);
  throw new MigrateError(
    `unknown transform "${name}"; give one of ${namesOf(builtIns).join(", ")}, or a file ending in ${[...SCRIPT_EXTENSIONS, ...RULE_FILE_EXTENSIONS].join(", ")}`,
  );
}
