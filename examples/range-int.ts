// Writes `for i := 0; i < n; i++` as `for i := range n`, where the two do the same.
import type { Collection, Node, Transform } from "stringer-migrate";

const transform: Transform = (file, { j, stats }) => {
  const root = j(file.source);
  // Ranging over an integer came with Go 1.22.
  if (root.goMinorVersion() < 22) return;

  return root
    .match("for $I := 0; $I < $N; $I++ { $$$BODY }")
    .replaceWith((_, { I, N, BODY }) => {
      const uses = root
        .references(I!)
        .filter(({ start }) => start >= BODY!.start)
        .nodes();
      const isLimitApart =
        root
          .references(I!)
          .filter(({ start }) => start >= N!.start && start < N!.end)
          .size() === 0;
      if (!isLimitApart || root.lookup("int", N!).kind !== "predeclared") return undefined;
      if (uses.some((use) => mayChange(use)) || !isFixed(N!, root)) return undefined;
      stats("loops");
      return `for ${uses.length > 0 ? "$I := " : ""}range ${rangeOver(N!, root)} { $$$BODY }`;
    })
    .toSource();
};

export const needsTypes = true;

export default transform;

function rangeOver(limit: Node, root: Collection): string {
  const [measured] =
    limit.is("call_expression") && root.symbolOf(limit.field("function")) === "len"
      ? limit.field("arguments").children
      : [];
  if (measured && root.typeOf(measured)?.kind === "slice") return measured.text;
  // `range 'z'` would count in runes, and `range 1e3` is an error.
  return (root.typeOf(limit)?.untyped ?? "int") === "int" ? "$N" : "int($N)";
}

/** `range` evaluates the limit once, and the condition does at every turn. */
function isFixed(limit: Node, root: Collection): boolean {
  if (root.typeOf(limit)?.text !== "int") return false;
  if (root.constness(limit).kind === "constant") return true;
  if (!limit.is("call_expression")) return isSteadyVariable(limit, root);
  // A map or a channel changes its length with no assignment.
  const [argument] = limit.field("arguments").children;
  const isLength = root.symbolOf(limit.field("function")) === "len";
  return (
    isLength && ["slice", "basic"].includes(root.typeOf(argument!)?.kind ?? "") && isSteadyVariable(argument!, root)
  );
}

function isSteadyVariable(node: Node, root: Collection): boolean {
  const binding = node.is("identifier") ? root.resolve(node) : undefined;
  if (binding?.kind !== "variable" || !binding.local) return false;
  return !root
    .references(node)
    .nodes()
    .some((use) => mayChange(use));
}

/** Whether a use of a variable assigns to it, or takes its address. */
function mayChange(use: Node): boolean {
  while (use.parent!.is("parenthesized_expression")) use = use.parent!;
  const parent = use.parent!;
  if (parent.is("inc_statement", "dec_statement")) return true;
  if (parent.is("unary_expression")) return parent.field("operator").text === "&";
  // A method may have a pointer receiver.
  if (parent.is("selector_expression")) return true;
  const statement = parent.parent!;
  return (
    statement.is("assignment_statement", "short_var_declaration", "range_clause", "receive_statement") &&
    statement.field("left") === parent
  );
}
