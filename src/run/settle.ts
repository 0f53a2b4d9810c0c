// Has the compiler answer what the proof left unknown, by compiling `const _ = expression` beside each site.
import type { Toolchain } from "../go/packages/targets.js";
import type { Probe } from "../go/semantics/probe.js";
import type { Verdict } from "../go/semantics/verdict.js";
import { SourceFile } from "../go/syntax/source-file.js";
import { batchesOf, compile, type Built } from "../go/toolchain/compile.js";
import type { Planner } from "./file-planner.js";
import type { Input, Outcome, Progress } from "./outcome.js";

/** The open probes of one file, all on one text. */
interface Questions {
  readonly location: string;
  readonly source: string;
  open: readonly Probe[];
  readonly answers: Map<string, Verdict>;
}

/** Errors of an assertion that fails. They leave the rest of the package checked. */
const FAILED_ASSERTION =
  /out of bounds|must not be negative|overflows|duplicate key|invalid array length|as \[0\]struct\{\} value/;

/** Plans again, with the compiler's answers, each file that had questions. */
export async function settle(
  outcomes: readonly Outcome[],
  planner: Planner,
  toolchain: Toolchain,
  progress?: Progress,
): Promise<Outcome[]> {
  const result = [...outcomes];
  const answers = new Map<Input, Map<string, Verdict>>();
  // An answer can change the text that the next transform sees, and so raise new questions.
  for (let round = 0; round <= planner.steps.length; round++) {
    const asking = [...result.entries()].filter(
      ([, { input, probes }]) => input.location !== undefined && probes?.length,
    );
    const questions = asking.map(([, { input, probes }]): Questions => {
      const { source } = probes![0]!;
      if (!answers.has(input)) answers.set(input, new Map());
      return {
        location: input.location!,
        source,
        open: probes!.filter((probe) => probe.source === source),
        answers: answers.get(input)!,
      };
    });
    await ask(questions, toolchain, progress);
    for (const [index, { input }] of asking)
      result[index] = (await planner.plan(input, answers.get(input))) ?? { input };
  }
  return result;
}

async function ask(files: readonly Questions[], toolchain: Toolchain, progress?: Progress): Promise<void> {
  const batches = batchesOf(
    files.map(({ source, location }) => new SourceFile(source, location)),
    toolchain,
  );
  const obstacles = new Map<Questions, string>();
  for (const [index, batch] of batches.entries()) {
    progress?.("Asking the compiler", index, batches.length);
    const members = files.filter(({ location }) => batch.files.includes(location));
    // A probe that fails keeps its importers from compiling, so those are asked again once it is gone.
    for (let answered = true; answered && members.some(({ open }) => open.length > 0);) {
      const probed = new Map(members.map((file) => [file, withProbes(file)]));
      const overlay = new Map([...probed].map(([{ location }, { text }]) => [location, text]));
      const packages = await compile(batch, overlay, toolchain, false);
      answered = false;
      for (const [file, { lines }] of probed) {
        const built = packages.find((each) => each.files.includes(file.location));
        const before = file.open.length;
        if (built) readAnswers(file, lines, built);
        if (built?.errors)
          obstacles.set(
            file,
            `the package does not build (${built.errors.split("\n")[0]!.replace(/^.*?\.go:[\d:]+ /, "")})`,
          );
        answered ||= file.open.length < before;
      }
    }
  }
  for (const file of files) {
    const reason = obstacles.get(file) ?? "no available target builds the file";
    for (const { key } of file.open) file.answers.set(key, { kind: "unknown", reason });
  }
}

/** The text with a declaration for each open probe, and the probe that each added line belongs to. */
function withProbes({ source, open }: Questions): { text: string; lines: Map<number, Probe> } {
  const lines = new Map<number, Probe>();
  let [text, copied, line] = ["", 0, 1];
  for (const probe of open.toSorted((a, b) => a.offset - b.offset)) {
    const kept = `${source.slice(copied, probe.offset)}\n`;
    line += kept.split("\n").length - 1;
    for (let count = probe.expression.split("\n").length; count > 0; count--) lines.set(line++, probe);
    text += `${kept}const _ = ${probe.expression}\n`;
    copied = probe.offset;
  }
  return { text: text + source.slice(copied), lines };
}

function readAnswers(file: Questions, lines: ReadonlyMap<number, Probe>, { errors }: Built): void {
  const messages = errors.split("\n").filter((message) => /^\S/.test(message));
  for (const message of messages) {
    const probe = message.startsWith(`${file.location}:`)
      ? lines.get(parseInt(message.slice(file.location.length + 1)))
      : undefined;
    if (probe && message.endsWith("is not constant"))
      file.answers.set(probe.key, { kind: "not-constant", reason: "the compiler says so" });
  }
  // Silence proves something only if the compiler reached this package and nothing else went wrong in it.
  const folder = file.location.replace(/[^/\\]*$/, "");
  const isHarmless = (message: string): boolean =>
    FAILED_ASSERTION.test(message) && message.startsWith(folder) && /^[^/\\]*?\.go:/.test(message.slice(folder.length));
  if (messages.every(isHarmless)) for (const { key } of file.open) file.answers.set(key, { kind: "constant" });
  file.open = file.open.filter(({ key }) => !file.answers.has(key));
}
