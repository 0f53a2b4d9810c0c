// Recognises checks in `init`: an `if` that is always reached, and whose body only stops the program.
import type { Collection, Node } from "stringer-migrate";
import { withoutParentheses } from "./sites.js";

export interface InitCheck {
  readonly statement: Node<"if_statement">;
  /** The call in the body of the `if` that stops the program, such as `panic("…")` or `log.Fatal("…")`. */
  readonly stop: Node<"call_expression">;
  readonly callee: string;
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

export function checksIn(init: Node<"function_declaration">, root: Collection): InitCheck[] {
  const checks: InitCheck[] = [];
  for (const statement of statementsOf(init.field("body"))) {
    const check = statement.is("if_statement") ? asCheck(statement, root) : undefined;
    if (check) checks.push(check);
    if (mayExitOrDefer(statement, root)) break;
  }
  return checks;
}

function asCheck(statement: Node<"if_statement">, root: Collection): InitCheck | undefined {
  const [only, another] = statementsOf(statement.field("consequence"));
  const stop = only && !another ? stopIn(only, root) : undefined;
  return stop && { statement, ...stop };
}

/** Returns the call and its function's name if a statement is a `panic`, `log.Fatal`, `os.Exit(1)` or the like. */
export function stopIn(statement: Node, root: Collection): Omit<InitCheck, "statement"> | undefined {
  const stop = statement.is("expression_statement") ? statement.children[0] : undefined;
  if (!stop?.is("call_expression")) return undefined;
  const callee = calleeOf(stop, root) ?? "";
  const [status] = stop.field("arguments").children;
  const isFailure = callee !== "os.Exit" || Boolean(status && root.integerOf(status));
  return STOPS.test(callee) && isFailure ? { stop, callee } : undefined;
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
function calleeOf(call: Node<"call_expression">, root: Collection): string | undefined {
  const callee = withoutParentheses(call.field("function"));
  if (callee.is("identifier")) return root.resolve(callee).kind === "predeclared" ? callee.text : undefined;
  if (!callee.is("selector_expression")) return undefined;
  const qualifier = root.resolve(callee.field("operand"));
  return qualifier.kind === "package" ? `${qualifier.path}.${callee.field("field").text}` : undefined;
}
