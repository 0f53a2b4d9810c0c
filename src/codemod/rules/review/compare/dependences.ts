// Finds the control dependences that a rule's own code puts on a node, in the old text or the new. In `for … { if a &&
// b { f() } }`, the call `f()` depends on the conditions `a` and `b` and on the loop.
import { contains, firstIndex, type Span } from "../../../../base/text/text.js";
import { STATEMENTS } from "../../../../go/syntax/node-types.js";
import { unparen, type SyntaxNode } from "../../../../go/syntax/syntax-node.js";

/** A control dependence: a condition, loop or closure that decides whether, when or how often some code runs. */
export interface Dependence {
  /** What decides whether or how often a node runs. `launched` is a closure under `go` or `defer`, run just once. */
  readonly kind: "condition" | "loop" | "closure" | "launched";
  /** What decides whether the code runs: a condition, a loop's header, or the call that a closure is passed to. */
  readonly inputs: readonly SyntaxNode[];
  /** The `x := f()` of `if x := f(); x > 0` or of a `switch`, which may give the condition's operands their values. */
  readonly initializer?: SyntaxNode | undefined;
}

export class DependenceFinder {
  /** `isFromRule` tells whether the token at an offset is spelled out in the rule, and so is not the user's code. */
  constructor(private readonly isFromRule: (offset: number) => boolean) {}

  /** Returns the conditions, loops and closures that the rule's own code puts around a node, within `limit`. */
  over(start: SyntaxNode, limit: Span): Dependence[] {
    const dependences: Dependence[] = [];
    for (let node = start; node.parent && contains(limit, node); node = node.parent) {
      dependences.push(...this.exitsAbove(node));
      const direct = this.fromParent(node);
      if (!direct) break;
      dependences.push(...direct);
    }
    return dependences;
  }

  /**
   * Returns the conditions, loop or closure that a node's parent runs it under. Returns undefined if that parent is the
   * user's code and not the rule's, which ends the search.
   */
  private fromParent(node: SyntaxNode): Dependence[] | undefined {
    const { role, type } = node;
    const parent = node.parent!;
    const ifFromRule = ({ start }: SyntaxNode, dependences: () => Dependence[]): Dependence[] | undefined =>
      this.isFromRule(start) ? dependences() : undefined;
    switch (parent.type) {
      case "binary_expression":
        if (role !== "right" || !isLogical(parent)) return [];
        return ifFromRule(parent.field("operator")!, () => this.conditionsIn(parent.field("left")!));
      case "if_statement":
        if (role !== "consequence" && role !== "alternative") return [];
        return ifFromRule(parent, () => this.conditionsIn(parent.field("condition")!, parent.field("initializer")));
      case "expression_list":
        if (parent.parent!.type !== "expression_case" || isTriedFirst(node)) return [];
        return ifFromRule(parent.parent!, () => this.choiceOf(node, parent.parent!));
      case "expression_case":
      case "default_case":
      case "type_case":
      case "communication_case":
        return type === "statement_list" ? ifFromRule(parent, () => this.choiceOf(node, parent)) : [];
      case "for_statement":
        return type === "for_clause" || type === "range_clause" ? [] : ifFromRule(parent, () => [loopOf(parent)]);
      case "for_clause":
        return role === "initializer" ? [] : ifFromRule(parent.parent!, () => [loopOf(parent.parent!)]);
      case "func_literal":
        return role !== "body" || isCalledAtOnce(parent) ? [] : ifFromRule(parent, () => [this.closureOf(parent)]);
      default:
        return [];
    }
  }

  private closureOf(literal: SyntaxNode): Dependence {
    if (callOf(literal)) return { kind: "launched", inputs: [] };
    const list = literal.parent!;
    const user = list.type.endsWith("_list") ? list.parent! : list;
    const isWritten = this.isFromRule(user.start) || (user.end > literal.end && this.isFromRule(user.end - 1));
    const parts = isWritten ? [...user.children, ...list.children] : [];
    return { kind: "closure", inputs: parts.filter((node) => !contains(node, literal)) };
  }

  /** Splits a condition at `&&` and `||`, so that `if a && b {…}` compares equal to `if a { if b {…} }`. */
  private conditionsIn(condition: SyntaxNode, initializer?: SyntaxNode): Dependence[] {
    const node = unparen(condition);
    const neutral = condition.parent!.field("operator")?.text === "||" ? "false" : "true";
    if (node.type === neutral && this.isFromRule(node.start)) return [];
    const operator = node.field("operator");
    const isSplit =
      operator !== undefined && (isLogical(node) || operator.text === "!") && this.isFromRule(operator.start);
    if (!isSplit) return [{ kind: "condition", inputs: [node], initializer }];
    return node.children.flatMap((operand) => this.conditionsIn(operand, initializer));
  }

  /** Returns the conditions that decide whether `part`, a node in a `switch` or `select` clause, is executed. */
  private choiceOf(part: SyntaxNode, clause: SyntaxNode): Dependence[] {
    const statement = clause.parent!;
    if (!this.isFromRule(statement.start)) return [{ kind: "condition", inputs: headOf(clause) }];
    const heads = statement.children.flatMap((child) => (child.type.endsWith("_case") ? headOf(child) : child));
    const isChain = statement.type === "expression_switch_statement" && !statement.field("value");
    if (!isChain) return [{ kind: "condition", inputs: heads }];
    const initializer = statement.field("initializer");
    const isTriedBefore = ({ end }: SyntaxNode): boolean => clause.type === "default_case" || end <= part.start;
    const tried = heads.filter((head) => head !== initializer && isTriedBefore(head));
    return tried.flatMap((value) => this.conditionsIn(value, initializer));
  }

  /** Returns the conditions on which earlier statements leave the block: code after `if a { return }` needs `!a`. */
  private exitsAbove(statement: SyntaxNode): Dependence[] {
    if (!STATEMENTS.has(statement.type) || statement.parent!.type !== "statement_list") return [];
    const { children } = statement.parent!;
    const dependences: Dependence[] = [];
    for (let index = firstIndex(children, ({ start }) => start >= statement.start) - 1; index >= 0; index--) {
      const above = children[index]!;
      if (!this.isFromRule(above.start) && !this.isFromRule(above.end - 1)) break;
      for (const exit of this.exitsIn(above, JUMPS)) dependences.push(...this.within(above, exit));
    }
    return dependences.map((dependence) => ({ ...dependence, kind: "condition" }));
  }

  private within(statement: SyntaxNode, exit: SyntaxNode): Dependence[] {
    const dependences: Dependence[] = [];
    for (let node = exit; node !== statement; node = node.parent!) dependences.push(...(this.fromParent(node) ?? []));
    return dependences.filter(({ inputs }) => inputs.length > 0);
  }

  /** Returns the panics and `jumps` (node types) that exit a statement, except any nested in a placeholder's code. */
  private exitsIn(node: SyntaxNode, jumps: readonly string[]): SyntaxNode[] {
    if (jumps.includes(node.type) || isPanic(node)) return [node];
    const isBlock = /^(?:block|statement_list|\w+_case)$/.test(node.type);
    if (!isBlock && !(STATEMENTS.has(node.type) && this.isFromRule(node.start))) return [];
    if (node.type !== "statement_list" && !this.isFromRule(node.start)) return [];
    const leaving = jumps.filter((jump) => !catches(node, jump));
    return node.children.flatMap((child) => this.exitsIn(child, leaving));
  }
}

const JUMPS = ["return_statement", "goto_statement", "break_statement", "continue_statement"];

function catches({ type }: SyntaxNode, jump: string): boolean {
  if (jump === "break_statement") return /(?:for|switch|select)_statement$/.test(type);
  return jump === "continue_statement" && type === "for_statement";
}

function isPanic({ type, children: [first] }: SyntaxNode): boolean {
  return type === "expression_statement" && first!.field("function")?.text === "panic";
}

function isLogical(expression: SyntaxNode): boolean {
  return /^(?:&&|\|\|)$/.test(expression.field("operator")!.text);
}

function isTriedFirst(value: SyntaxNode): boolean {
  const clause = value.parent!.parent!;
  const first = clause.parent!.children.find(({ type }) => type === clause.type);
  return clause === first && value === value.parent!.children[0];
}

/** Returns what follows `case` in a clause: its values, its types, or its send or receive. */
function headOf(clause: SyntaxNode): SyntaxNode[] {
  const parts = clause.children.filter(({ type }) => type !== "statement_list");
  return parts.flatMap((part) => (part.type === "expression_list" ? part.children : part));
}

function loopOf(statement: SyntaxNode): Dependence {
  return { kind: "loop", inputs: statement.children.filter(({ role }) => role !== "body") };
}

/** Returns the call in `func() {…}()`, given the function literal, or undefined if it is not called in place. */
export function callOf(literal: SyntaxNode): SyntaxNode | undefined {
  const user = literal.ancestor(({ type }) => type !== "parenthesized_expression");
  return user?.type === "call_expression" && unparen(user.field("function")!) === literal ? user : undefined;
}

function isCalledAtOnce(literal: SyntaxNode): boolean {
  const call = callOf(literal);
  return call !== undefined && !call.parent!.is("go_statement", "defer_statement");
}
