// Simulates `init` on a target as far as constants decide its branches. For example,
// `if unsafe.Sizeof(uintptr(0)) != 8 { panic("…") }` is found to stop the program on linux/386.
import type { Collection, Node } from "stringer-migrate";
import { isComparison } from "./conditions.js";
import { mayExitOrDefer, statementsOf, stopIn } from "./init-checks.js";
import { someWithin, leftSideOf, valuesOf, withoutParentheses } from "./sites.js";
import { compared } from "./truth.js";

/** What a statement does: "stops" surely fails the program, and "leaves" may return, jump, defer or exit quietly. */
type Completion = "goes on" | "stops" | "leaves";

export class StartUp {
  /** The latest `if` or `switch` with a constant condition, which is reported if the program then stops. */
  private lastBranch: Node | undefined;

  constructor(
    private readonly root: Collection,
    private readonly target: string,
  ) {}

  /** Returns each `if` or `switch` in `init` that would stop the program on the target, if execution reached it. */
  failingChecksIn(init: Node<"function_declaration">): Node[] {
    const failing: Node[] = [];
    for (const statement of statementsOf(init.field("body"))) {
      const completion = this.execute(statement);
      if (completion === "stops" && this.lastBranch) failing.push(this.lastBranch);
      if (completion === "stops") this.lastBranch = undefined;
      if (completion === "leaves") break;
    }
    return failing;
  }

  private execute(statement: Node): Completion {
    if (stopIn(statement, this.root)) return "stops";
    const taken = this.takenIn(statement);
    if (!taken) return mayExitOrDefer(statement, this.root) ? "leaves" : "goes on";
    if (!statement.is("block")) this.lastBranch = statement;
    for (const inner of taken) {
      const completion = this.execute(inner);
      if (completion !== "goes on") return completion;
    }
    return "goes on";
  }

  /** Returns what runs on entering a block, `if` or `switch`. Undefined if constants do not decide the branch. */
  private takenIn(statement: Node): readonly Node[] | undefined {
    if (statement.is("block")) return statementsOf(statement);
    if (statement.is("expression_switch_statement")) return this.takenCaseOf(statement);
    if (!statement.is("if_statement")) return undefined;
    const value = this.valueOf(statement.field("condition"), statement);
    if (value === undefined) return undefined;
    const branch = value === "true" ? statement.field("consequence") : statement.field("alternative");
    return branch ? [branch] : [];
  }

  private takenCaseOf(statement: Node<"expression_switch_statement">): readonly Node[] | undefined {
    const tag = statement.field("value");
    const wanted = tag ? this.valueOf(tag, statement) : "true";
    const cases = statement.children.filter((child) => child.is("expression_case"));
    const values = cases.map((each) => each.field("value").children.map((value) => this.valueOf(value, statement)));
    const jumps = someWithin(statement, (node) => node.is("break_statement", "fallthrough_statement"));
    if (wanted === undefined || values.flat().includes(undefined) || jumps) return undefined;
    const taken =
      cases[values.findIndex((each) => each.includes(wanted))] ??
      statement.children.find((child) => child.is("default_case"));
    return taken?.children.find((child) => child.is("statement_list"))?.children ?? [];
  }

  /** Returns the constant value, if any, of part of an `if` or `switch`. In `if n := 4; n > 2`, `n` counts as 4. */
  private valueOf(
    expression: Node,
    statement: Node<"if_statement" | "expression_switch_statement">,
  ): string | undefined {
    const header = statement.field("initializer");
    const ofOperand = (operand: Node): string | undefined => {
      const at = header?.is("short_var_declaration")
        ? leftSideOf(header).findIndex(({ text }) => text === operand.text)
        : -1;
      const value = at < 0 ? operand : valuesOf(header!)[at];
      return value && this.root.valueOn(this.target, value);
    };
    const node = withoutParentheses(expression);
    if (!header || !node.is("binary_expression") || !isComparison(node)) return ofOperand(node);
    const left = ofOperand(node.field("left"));
    const right = ofOperand(node.field("right"));
    return compared(left, node.field("operator").text, right)?.toString();
  }
}
