// const (
// 	Ebb Tide = iota
// 	Flood
// 	Slack // added, and tide_string.go not generated again
// )
//
// Slack is reported. A guard holds the constants that it knows to their values, and so cannot notice one more.
import type { Collection, Transform } from "stringer-migrate";
import { auditMessages } from "../assertions/audit-messages.js";
import { constCandidates, mayHoldGeneratedGuard } from "../shortcuts/audits.js";
import { contextOf, report } from "../assertions/context.js";
import { generatorOf, membersOf, valueOf, type GeneratorRun } from "../assertions/enums.js";

const staleGuard: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;
  const generator = root.isGenerated() ? generatorOf(source) : undefined;
  if (!generator) return;
  const guards = root
    .declarations(/^func _\S*\(\)/m)
    .nodes()
    .map(({ text }) => guardedValues(text));

  for (const type of generator.types) {
    const files = root
      .siblings(type)
      .map((file) => ({ file, members: membersOf(type, constCandidates(type, file, context), generator.tool) }));
    const guard = guards.find((each) => files.some(({ members }) => members.some(({ name }) => each.has(name.text))));
    if (!guard) continue;
    const [known, values] = [new Map(guard), new Set(guard.values())];
    for (const { file, members } of files) {
      const missing = members.filter(({ name }) => !guard.has(name.text));
      if (missing.length === 0) continue;
      const wasRead = missing.length < members.length || isAlwaysRead(file, generator, root);
      for (const member of wasRead ? missing : []) {
        // enumer keeps one name for each value, so a constant is missing only if its value is.
        const value = valueOf(member, known);
        if (value !== undefined) known.set(member.name.text, value);
        if (generator.tool === "enumer" && (value === undefined || values.has(value))) continue;
        if (value !== undefined) values.add(value);
        if (!file.isIgnored(member.name))
          report(context, auditMessages.staleGuard(member.name.text, root.fileName(), generator.command), member.name);
      }
    }
  }
};

staleGuard.includeGenerated = true;
staleGuard.prefilter = mayHoldGeneratedGuard;

export default staleGuard;

/** The constants in a guard of any form, with their values. */
function guardedValues(text: string): Map<string, bigint> {
  const lines = text.matchAll(/[[{]([\w\u0080-\uffff]+) ?(?:-|==) ?\(?(-?\d+)\)?[\]:]/g);
  return new Map([...lines].map(([, name, value]) => [name!, BigInt(value!)]));
}

/** Whether the generator reads a file whichever system it runs on. */
function isAlwaysRead(file: Collection, { tool, files, tags }: GeneratorRun, output: Collection): boolean {
  const name = file.fileName();
  if (files.length > 0) return files.includes(name);
  // stringer turns to the tests only for a type that has no constants without them.
  const readsTests = tool === "stringer" && output.fileName().endsWith("_test.go");
  return (readsTests || !name.endsWith("_test.go")) && file.isAlwaysBuilt(tags);
}
