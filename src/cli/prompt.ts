import readline from "node:readline";
import { unifiedDiff } from "../base/unified-diff.js";
import type { Change } from "../run/outcome.js";
import { printable, type Output } from "./output.js";

type Answer = "yes" | "no" | "all" | "quit";

const ANSWERS: readonly Answer[] = ["yes", "no", "all", "quit"];

/** The changes that the user accepts. Quitting keeps those accepted so far; Ctrl-C and Ctrl-D give nothing. */
export async function review(changes: readonly Change[], diffs: Output): Promise<Change[] | undefined> {
  const terminal = readline.createInterface({ input: process.stdin, output: process.stderr });
  terminal.on("SIGINT", () => terminal.close());
  // An iterator keeps answers that are typed ahead of their question.
  const lines = terminal[Symbol.asyncIterator]();
  let closed = false;
  terminal.on("close", () => (closed = true));
  const ask = async (question: string): Promise<Answer | undefined> => {
    for (;;) {
      terminal.setPrompt(question);
      if (!closed) terminal.prompt();
      const { value, done } = await lines.next();
      if (done) return undefined;
      const typed = (value as string).trim().toLowerCase();
      const answer = ANSWERS.find((each) => typed === each || typed === each[0]);
      if (answer) return answer;
    }
  };

  try {
    const accepted: Change[] = [];
    for (const [index, change] of changes.entries()) {
      await diffs.print(diffs.diff(unifiedDiff(change.path, change.before, change.after)));
      const answer = await ask(
        `(${index + 1}/${changes.length}) Write ${printable(change.path)}? [y]es, [n]o, [a]ll, [q]uit: `,
      );
      if (answer === undefined) return undefined;
      if (answer === "all") return accepted.concat(changes.slice(index));
      if (answer === "quit") break;
      if (answer === "yes") accepted.push(change);
    }
    return accepted;
  } finally {
    terminal.close();
  }
}
