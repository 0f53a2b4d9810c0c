// A regular expression cannot look at the clock as it goes, so node:vm interrupts it.
import vm from "node:vm";
import type { TimeBudget } from "../time-limit.js";

/** A match of at most this many steps takes a fraction of a second, so it runs with no timeout. */
const FEW_STEPS = 1e8;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;
const REMEDY = "a repeat inside a repeat, as in (\\w+ ?)+, is the usual cause: write it as [\\w ]+";

let sandbox: { readonly context: vm.Context; readonly script: vm.Script } | undefined;

/** Returns `regExp.test(text)`, or throws `OutOfTime` if that uses up the time budget. */
export function testInTime(regExp: RegExp, text: string, budget: TimeBudget): boolean {
  const checkTime = budget.start({ name: `the regular expression ${regExp.source}`, remedy: REMEDY });
  // Each timeout starts a thread, which takes a thousand times as long as most tests do.
  let result = mostSteps(regExp, text) <= FEW_STEPS ? regExp.test(text) : undefined;
  // A timeout counts wall time, so on a busy machine it can fire before the budget is spent.
  while (result === undefined) {
    result = testWithin(regExp, text, budget.leftMs);
    checkTime();
  }
  checkTime();
  return result;
}

/** Returns an upper bound on the steps that a regexp takes on a text. Counting `\*` as `*` only raises the bound. */
function mostSteps({ source }: RegExp, { length }: string): number {
  if (/\)[*+{]|\\[1-9k]/.test(source)) return Infinity;
  const repeats = source.match(/[*+{]/g)?.length ?? 0;
  const choices = source.match(/[|?]/g)?.length ?? 0;
  return source.length * (length + 1) ** (repeats + 1) * 2 ** choices;
}

/** Returns `regExp.test(text)`, or undefined if that takes longer than `milliseconds`. */
function testWithin(regExp: RegExp, text: string, milliseconds: number): boolean | undefined {
  sandbox ??= { context: vm.createContext(), script: new vm.Script("test()") };
  const { context, script } = sandbox;
  const timeout = Math.min(Math.max(Math.ceil(milliseconds), 1), LONGEST_TIMEOUT_MS);
  context.test = () => regExp.test(text);
  try {
    return script.runInContext(context, { timeout }) as boolean;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
    throw error;
  } finally {
    context.test = undefined;
  }
}
