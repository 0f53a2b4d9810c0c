// const (
// 	Ebb Tide = iota
// 	Flood
// 	Slack // added, and tide_string.go not generated again
// )
//
// Slack is reported. A guard holds the constants that it knows to their values, and so cannot notice one more.
import type { Collection, Node, Transform } from "stringer-migrate";
import { auditMessages } from "../assertions/audit-messages.js";
import { sidesOf } from "../assertions/bounds/bounds.js";
import { contextOf, report, type Context } from "../assertions/context.js";
import { generatorOf, enumeratorsOf, numberOf } from "../assertions/enums/enums.js";
import { missingFrom, type Constant, type GuardValues } from "../assertions/enums/regenerating.js";
import { withoutParentheses } from "../assertions/sites.js";
import { constCandidates, mayHoldGeneratedGuard } from "../shortcuts/audits.js";

const staleGuard: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;
  const generator = root.isGenerated() ? generatorOf(source) : undefined;
  if (!generator) return;
  const guards = guardsByConstant(context);
  if (guards.size === 0) return;
  const constantsByType = root.survey(constantsOfGeneratedTypes);

  for (const type of generator.types) {
    const constants = constantsByType.get(type) ?? [];
    const guarded = constants.find(({ name }) => guards.has(name.text));
    if (!guarded) continue;
    for (const { name } of missingFrom(guards.get(guarded.name.text)!, constants, generator, root))
      report(context, auditMessages.staleGuard(name.text, root.fileName(), generator.command), name);
  }
};

staleGuard.includeGenerated = true;
staleGuard.prefilter = mayHoldGeneratedGuard;

export default staleGuard;

/** In every form, a guard subtracts a number from each constant, or compares the two. */
function guardsByConstant({ root, api }: Context): Map<string, GuardValues> {
  const guards = new Map<string, GuardValues>();
  for (const declaration of root.declarations(/\bfunc\s*[_/]/, isGuardFunction).nodes()) {
    const guard = new Map<string, bigint>();
    for (const line of api.j(declaration).find("binary_expression").nodes()) {
      const sides = sidesOf(line, "-", "==");
      const value = sides && numberOf(sides[1]);
      if (value !== undefined) guard.set(withoutParentheses(sides![0]).text, value);
    }
    for (const name of guard.keys()) guards.set(name, guard);
  }
  return guards;
}

function isGuardFunction(declaration: Node): boolean {
  return declaration.is("function_declaration") && declaration.field("name").text.startsWith("_");
}

function constantsOfGeneratedTypes(files: readonly Collection[]): Map<string, Constant[]> {
  const generated = files.filter((file) => file.isGenerated());
  const types = new Set(generated.flatMap((file) => generatorOf(file.nodes()[0]!.text)?.types ?? []));
  const byType = new Map([...types].map((type): [string, Constant[]] => [type, []]));
  for (const file of files)
    for (const member of constCandidates(file, types).flatMap(enumeratorsOf))
      byType.get(member.type)?.push({ ...member, file });
  return byType;
}
