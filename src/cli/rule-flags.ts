// Applies options such as --where and --inside, which all the rules of a command line share.
import { MigrateError } from "../base/errors.js";
import { conditionOf, namesInCondition } from "../codemod/rules/read/conditions.js";
import { capturesOf, SHELL_HINT } from "../codemod/rules/read/parse.js";
import type { WrittenRule } from "../codemod/rules/rule-api.js";

export interface RuleFlags {
  readonly from?: string[] | undefined;
  readonly imports?: string[] | undefined;
  readonly where?: string[] | undefined;
  readonly inside?: string[] | undefined;
  readonly notInside?: string[] | undefined;
  readonly since?: string | undefined;
}

const FLAGS = {
  from: "--from",
  imports: "--import",
  where: "--where",
  inside: "--inside",
  notInside: "--not-inside",
  since: "--since",
};

/** Adds options like --inside to each rule in `steps`. A --where goes only to rules that capture the names it uses. */
export function withRuleFlags(steps: readonly (string | WrittenRule)[], flags: RuleFlags): (string | WrittenRule)[] {
  const transforms = steps.map((step) => (typeof step === "object" ? withFlags(step, flags) : step));
  const rules = transforms.filter((step) => typeof step === "object");
  const given = Object.entries(FLAGS).find(([key]) => flags[key as keyof RuleFlags]);
  if (given && rules.length === 0) {
    const hasRuleFile = steps.some((step) => /\.(?:ya?ml|json)$/i.test(String(step)));
    throw new MigrateError(
      `${given[1]} goes with --rewrite${hasRuleFile ? `; in a rule file, write ${given[0]}` : ""}`,
    );
  }
  const unused = flags.where?.find((condition) => !rules.some((rule) => rule.where!.includes(condition)));
  if (unused) {
    const hint = rules.some((rule) => "rewrite" in rule && !rule.rewrite.includes("$")) ? `; ${SHELL_HINT}` : "";
    throw new MigrateError(`--where ${unused} is about a name that no --rewrite captures${hint}`);
  }
  return transforms;
}

function withFlags(rule: WrittenRule, flags: RuleFlags): WrittenRule {
  const captured = capturesOf({ ...rule, inside: flags.inside });
  const where = (flags.where ?? []).filter((text) =>
    namesInCondition(conditionOf(text)).every((name) => captured.has(name)),
  );
  return { ...rule, ...flags, where };
}
