import { Workspace } from "../../go/packages/workspace.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import type { Checker } from "../../go/toolchain/checker.js";
import type { Outcome, Progress } from "../outcome.js";
import { Planner } from "./one-file.js";

/** Plans again, with the type checker, each file in which the proof left something unknown. Returns all outcomes. */
export async function settle(
  outcomes: readonly Outcome[],
  { steps, settings }: Planner,
  checker: Checker,
  { settles, progress }: { readonly settles: boolean; readonly progress?: Progress | undefined },
): Promise<Outcome[]> {
  const settled: Outcome[] = [];
  for (const outcome of outcomes) {
    const { input, doubted } = outcome;
    if (doubted === undefined) {
      settled.push(outcome);
      continue;
    }
    progress?.update("Asking the type checker", settled.length, outcomes.length);
    // Checking downloads missing packages. The checker sees one target and the proof all, so the proof is tried first.
    const folders = checker.check(new SourceFile(doubted, input.location), { runCgo: true }).folders();
    const planner = new Planner(steps, settings, { checker, settles }, new Workspace(settings.cwd, folders));
    settled.push((await planner.plan(input)) ?? { input });
  }
  return settled;
}
