// A regular expression cannot look at the clock as it goes, so node:vm interrupts it.
import vm from "node:vm";
import type { Allowance } from "../time-limit.js";

/** A fraction of a second's work at the very worst. */
const FEW_STEPS = 1e8;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;
const REMEDY = "a repeat inside a repeat, as in (\\w+ ?)+, is the usual cause: write it as [\\w ]+";

let sandbox: { readonly context: vm.Context; readonly script: vm.Script } | undefined;

/** As `regExp.test(text)`, but it throws when the allowance is used up. */
export function testInTime(regExp: RegExp, text: string, allowance: Allowance): boolean {
  const checkTime = allowance.start({ name: `the regular expression ${regExp.source}`, remedy: REMEDY });
  // Each timeout starts a thread, which takes a thousand times as long as most tests do.
  let result = mostSteps(regExp, text) <= FEW_STEPS ? regExp.test(text) : undefined;
  // A timeout goes by the wall's clock, so on a busy machine it can come with time still left.
  while (result === undefined) {
    result = testWithin(regExp, text, allowance.leftMs);
    checkTime();
  }
  checkTime();
  return result;
}

/** An upper bound. A sign that is escaped, or in a class, counts too, which only raises it. */
function mostSteps({ source }: RegExp, { length }: string): number {
  if (/\)[*+{]|\\[1-9k]/.test(source)) return Infinity;
  const repeats = source.match(/[*+{]/g)?.length ?? 0;
  const choices = source.match(/[|?]/g)?.length ?? 0;
  return source.length * (length + 1) ** (repeats + 1) * 2 ** choices;
}

/** Nothing if it was interrupted. */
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
