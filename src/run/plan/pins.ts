// Adds to a plan what keeps its generated files migrated.
import { MigrateError } from "../../base/errors.js";
import { displayPath } from "../../base/files.js";
import type { Note } from "../../codemod/findings.js";
import type { Form } from "../../codemod/transform-api.js";
import type { PinKind } from "../../pin/directives/pin-line.js";
import { pin } from "../../pin/pin.js";
import { discover } from "../discover/discover.js";
import type { Exclusion } from "../discover/exclusion.js";
import { ignoredAmong } from "../discover/git-ignore.js";
import { Planner, type Settings } from "./one-file.js";
import type { Input, Outcome } from "../outcome.js";
import type { BuiltIns } from "../prepare/steps.js";

interface Request extends Pick<BuiltIns, "guards"> {
  readonly settings: Settings;
  readonly to?: Form | undefined;
  readonly pinWith?: PinKind | undefined;
  readonly isExcluded: Exclusion;
  readonly isMigrationOnly: boolean;
}

export async function withPins(
  inputs: readonly Input[],
  outcomes: readonly Outcome[],
  { settings, guards, to, pinWith, isExcluded, isMigrationOnly }: Request,
): Promise<{ outcomes: Outcome[]; notes: Note[] }> {
  const result = new Map(outcomes.map((outcome) => [outcome.input.file, outcome]));
  const converter = new Planner([{ name: "--pin", transform: guards.converter }], settings);
  const { changes, findings, notes, needed, withheld } = await pin(inputs, {
    cwd: settings.cwd,
    includeGenerated: settings.options.includeGenerated,
    to,
    isExcluded,
    guards,
    isMigrationOnly,
    kind: pinWith,
    filesOf(root) {
      const { inputs } = discover([root], root, () => false, { entersModules: false });
      return inputs.map(({ file }) => file);
    },
    planned: (file) => result.get(file)?.change,
    async convert({ path, file }, text) {
      const outcome = await converter.plan({ path, file, location: file, bytes: Buffer.from(text) });
      if (outcome?.errors) throw new MigrateError(outcome.errors[0]!.message, path);
      return outcome?.change?.after ?? text;
    },
  });
  const outcomeOf = ({ path, file }: Pick<Input, "path" | "file">): Outcome =>
    result.get(file) ?? { input: { path, file, location: file } };
  for (const file of withheld) {
    const { input, findings = [] } = result.get(file)!;
    result.set(file, { input, findings });
  }
  for (const change of changes) {
    const outcome = outcomeOf(change);
    result.set(change.file, { ...outcome, change: { ...outcome.input, ...change } });
  }
  for (const { file, ...finding } of findings) {
    const outcome = outcomeOf({ path: finding.path, file });
    result.set(file, { ...outcome, findings: [...(outcome.findings ?? []), finding] });
  }
  return { outcomes: [...result.values()], notes: [...notes, ...warningsOfIgnored(needed, settings.cwd)] };
}

function warningsOfIgnored(files: readonly string[], cwd: string): Note[] {
  const message = "git ignores this path, and pins need the file in every clone; commit it with git add --force";
  return ignoredAmong(files, cwd).map((file) => ({ path: displayPath(cwd, file), message, isWarning: true }));
}
