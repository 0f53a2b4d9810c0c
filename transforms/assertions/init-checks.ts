// Recognises checks in `init`: an `if` or a `switch` with a branch that stops the program.
import type { Collection, J, Node } from "stringer-migrate";
import { sidesOf } from "./bounds/bounds.js";
import { COMPARISONS, leavesOf } from "./conditions.js";
import { leftSideOf, valuesOf, withoutParentheses } from "./sites.js";

export interface InitCheck {
  readonly statement: Node<"if_statement" | "expression_switch_statement">;
  /** The call that stops the program, such as `panic("…")` or `log.Fatal("…")`. */
  readonly stop: Node<"call_expression">;
  /** Why this check in `init` is more than a plain `if … { panic(…) }` that always runs, or undefined if it is not. */
  readonly complication: string | undefined;
}

const STOPS = /^(?:panic|log\.(?:Fatal|Panic)(?:f|ln)?|os\.Exit)$/;
/** Functions that can end the program, or the goroutine, without reporting a failure. */
const SILENT_EXITS = ["os.Exit", "syscall.Exit", "syscall.Exec", "runtime.Goexit"];

export function initFunctions(root: Collection): Node<"function_declaration">[] {
  const isInit = (node: Node): boolean => node.is("function_declaration") && node.field("name").text === "init";
  const mayBeInit = (node: Node): boolean => /^func\s*(?:init\b|\/)/.test(node.text) && isInit(node);
  return root.declarations(/\binit\b/, mayBeInit).nodes() as Node<"function_declaration">[];
}

export function statementsOf(block: Node | undefined): readonly Node[] {
  return block?.children[0]?.children ?? [];
}

export function checksIn(init: Node<"function_declaration">, root: Collection, j: J): InitCheck[] {
  const statements = statementsOf(init.field("body"));
  const firstExit = statements.find((statement) => mayExitOrDefer(statement, root));
  const checks = new Map<Node, InitCheck>();
  for (const line of j(init).find("expression_statement").nodes()) {
    const stop = stopIn(line, root);
    // Between a line and its `if` or `switch` are a list of statements, and a block or a case.
    const statement = line.parent!.is("statement_list") ? line.parent.parent!.parent : undefined;
    if (stop && statement?.is("if_statement", "expression_switch_statement"))
      checks.set(statement, { statement, stop, complication: complicationOf(statement, init, firstExit) });
  }
  return [...checks.values()];
}

function complicationOf(
  statement: InitCheck["statement"],
  init: Node,
  firstExit: Node | undefined,
): string | undefined {
  if (!statement.is("if_statement")) return "it is a switch";
  if (statement.parent!.parent!.parent !== init) return "it is inside another statement";
  if (firstExit && firstExit.start < statement.start) return "a return, goto, defer or exit may come before it";
  if (statement.field("initializer")) return "it has a statement before its condition";
  if (statement.field("alternative")) return "it has an else";
  return statementsOf(statement.field("consequence")).length > 1 ? "it does more than stop the program" : undefined;
}

/** Reports whether an `if` or `switch` in `init` tests only constants. In `if n := 4; n > 2`, `n` counts as one. */
export function isOnConstants({ statement }: InitCheck, root: Collection): boolean {
  const header = statement.field("initializer");
  const isDeclared = header?.is("short_var_declaration");
  const names = isDeclared ? leftSideOf(header!).map(({ text }) => text) : [];
  const operands = conditionsOf(statement)
    .flatMap(leavesOf)
    .flatMap((leaf) => sidesOf(leaf, ...COMPARISONS) ?? leaf);
  const deciding = [...operands.filter(({ text }) => !names.includes(text)), ...(isDeclared ? valuesOf(header!) : [])];
  return deciding.every((node) => root.constness(node).kind === "constant");
}

/** Returns the condition of an `if`, or the tag of a `switch` and the values of its cases. */
function conditionsOf(statement: InitCheck["statement"]): Node[] {
  if (statement.is("if_statement")) return [statement.field("condition")];
  const values = statement.children.flatMap((child) =>
    child.is("expression_case") ? child.field("value").children : [],
  );
  return [...(statement as Node<"expression_switch_statement">).fields("value"), ...values];
}

/** Returns the call if a statement is a `panic`, `log.Fatal`, `os.Exit(1)` or the like, and otherwise undefined. */
export function stopIn(statement: Node, root: Collection): Node<"call_expression"> | undefined {
  const stop = statement.is("expression_statement") ? statement.children[0] : undefined;
  if (!stop?.is("call_expression")) return undefined;
  const callee = calleeOf(stop, root) ?? "";
  const [status] = stop.field("arguments").children;
  const isFailure = callee !== "os.Exit" || Boolean(status && root.integerOf(status));
  return STOPS.test(callee) && isFailure ? stop : undefined;
}

/** Reports whether code may return, jump or exit silently, or defers a call that could recover from a later panic. */
export function mayExitOrDefer(code: Node, root: Collection): boolean {
  const pending = [code];
  for (const node of pending) {
    if (node.is("return_statement", "goto_statement", "defer_statement")) return true;
    if (node.is("call_expression") && SILENT_EXITS.includes(calleeOf(node, root) ?? "") && !stopIn(node.parent!, root))
      return true;
    if (!node.is("func_literal")) for (const child of node.children) pending.push(child);
  }
  return false;
}

/** Returns the called function as `panic` or `importpath.Name`. It is undefined unless built in or imported. */
export function calleeOf(call: Node<"call_expression">, root: Collection): string | undefined {
  const callee = withoutParentheses(call.field("function"));
  if (callee.is("identifier")) return root.resolve(callee).kind === "predeclared" ? callee.text : undefined;
  if (!callee.is("selector_expression")) return undefined;
  const qualifier = root.resolve(callee.field("operand"));
  return qualifier.kind === "package" ? `${qualifier.path}.${callee.field("field").text}` : undefined;
}
