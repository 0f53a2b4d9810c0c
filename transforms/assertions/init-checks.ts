// What counts as a check in `init`: an `if` that every run reaches, and whose body only stops the program.
import type { Collection, Node } from "stringer-migrate";
import { withoutParentheses } from "./sites.js";

export interface InitCheck {
  readonly statement: Node<"if_statement">;
  /** The call that stops the program, and the name of its function, such as `panic` or `log.Fatal`. */
  readonly stop: Node<"call_expression">;
  readonly callee: string;
}

const STOPS = /^(?:panic|log\.(?:Fatal|Panic)(?:f|ln)?|os\.Exit)$/;
/** These end a run with no complaint, or keep it from reaching the next statement. */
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

/** The call, if a statement is one that stops the program with a complaint. */
export function stopIn(statement: Node, root: Collection): Omit<InitCheck, "statement"> | undefined {
  const stop = statement.is("expression_statement") ? statement.children[0] : undefined;
  if (!stop?.is("call_expression")) return undefined;
  const callee = calleeOf(stop, root) ?? "";
  const [status] = stop.field("arguments").children;
  const isFailure = callee !== "os.Exit" || Boolean(status && root.integerOf(status));
  return STOPS.test(callee) && isFailure ? { stop, callee } : undefined;
}

/** Whether some code may leave the function or the program, or defers what could recover from a later panic. */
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

/** For a built-in function, or one of another package under any import name. */
function calleeOf(call: Node<"call_expression">, root: Collection): string | undefined {
  const callee = withoutParentheses(call.field("function"));
  if (callee.is("identifier")) return root.resolve(callee).kind === "predeclared" ? callee.text : undefined;
  if (!callee.is("selector_expression")) return undefined;
  const qualifier = root.resolve(callee.field("operand"));
  return qualifier.kind === "package" ? `${qualifier.path}.${callee.field("field").text}` : undefined;
}
