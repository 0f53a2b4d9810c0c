import { Workspace } from "../../go/packages/workspace.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import type { Checker } from "../../go/toolchain/checker.js";
import type { Outcome, Progress } from "../outcome.js";
import { Planner } from "./one-file.js";

/** Plans again, with the type checker, each file in which the proof left something unknown. Returns all outcomes. */
export async function replanWithTypes(
  outcomes: readonly Outcome[],
  { steps, settings }: Planner,
  checker: Checker,
  { settles, progress }: { readonly settles: boolean; readonly progress?: Progress | undefined },
): Promise<Outcome[]> {
  const replanned: Outcome[] = [];
  for (const outcome of outcomes) {
    const { input, unprovenSource } = outcome;
    if (unprovenSource === undefined) {
      replanned.push(outcome);
      continue;
    }
    progress?.update("Asking the type checker", replanned.length, outcomes.length);
    // Checking downloads missing packages. The checker sees one target and the proof all, so the proof is tried first.
    const folders = checker.check(new SourceFile(unprovenSource, input.location), { runCgo: true }).folders();
    const planner = new Planner(steps, settings, { checker, settles }, new Workspace(settings.cwd, folders));
    replanned.push((await planner.plan(input)) ?? { input });
  }
  return replanned;
}
