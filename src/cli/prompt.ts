import readline from "node:readline";
import { splitLines } from "../base/text/text.js";
import { decisionsOf, isUnblocked } from "../run/write/decisions.js";
import type { Change } from "../run/outcome.js";
import { printable } from "./output.js";

const ANSWERS = ["yes", "no", "all", "quit"] as const;

/** Asks about each change, and returns the accepted ones (so far, on "quit"), or undefined after Ctrl-C or Ctrl-D. */
export async function review(
  changes: readonly Change[],
  show: (change: Change) => Promise<void>,
): Promise<Change[] | undefined> {
  const terminal = readline.createInterface({ input: process.stdin, output: process.stderr });
  terminal.on("SIGINT", () => terminal.close());
  // An iterator keeps answers that are typed ahead of their question.
  const lines = terminal[Symbol.asyncIterator]();
  let closed = false;
  terminal.on("close", () => {
    closed = true;
  });
  const ask = async (question: string): Promise<(typeof ANSWERS)[number] | undefined> => {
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
    const accepted = new Set<Change>();
    const decisions = decisionsOf(changes);
    const programs = new Set(changes.map(({ program }) => program));
    const isProgram = ({ file }: Change): boolean => programs.has(file);
    for (const [index, decision] of decisions.entries()) {
      if (!decision.every((change) => isUnblocked(change, [...accepted]))) continue;
      const open = decision.filter((change) => !accepted.has(change));
      // The user's own files come last, next to the question.
      for (const program of open.filter(isProgram)) {
        if (program.isNew) process.stderr.write(describeProgram(program));
        else await show(program);
      }
      for (const change of open) if (!isProgram(change)) await show(change);
      const names = open.map(({ path }) => printable(path)).join(", ");
      const verb = open.every(({ isDeleted }) => isDeleted) ? "Delete" : "Write";
      const answer = await ask(`(${index + 1}/${decisions.length}) ${verb} ${names}? [y]es, [n]o, [a]ll, [q]uit: `);
      if (answer === undefined) return undefined;
      if (answer === "all") for (const change of decisions.slice(index).flat()) accepted.add(change);
      if (answer === "all" || answer === "quit") break;
      if (answer === "yes") for (const change of open) accepted.add(change);
    }
    const chosen = changes.filter((change) => accepted.has(change));
    return chosen.filter((change) => isUnblocked(change, chosen));
  } finally {
    terminal.close();
  }
}

function describeProgram({ path, after }: Change): string {
  const lines = splitLines(after).length;
  return `${printable(path)} is the new program that pins run. A run without -i shows its ${lines} lines.\n`;
}
