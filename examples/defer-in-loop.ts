// Reports each defer in a loop. It edits nothing; with --strict it is a lint.
import type { Transform } from "stringer-migrate";

const transform: Transform = (file, { j, report }) => {
  const root = j(file.source);
  root.find("defer_statement").forEach((statement) => {
    const [loop] = j(statement).closest("for_statement").nodes();
    const [closure] = j(statement).closest("func_literal").nodes();
    // A function literal inside the loop returns at every turn.
    if (!loop || (closure && closure.start > loop.start) || root.isIgnored(statement)) return;
    report(
      "this runs when the function returns, not at the end of each turn; move the loop's body to a function",
      statement,
      "defer-in-loop",
    );
  });
};

export default transform;
