// Finds side effects: calls and channel receives. `next()` and `<-c` have one; `len(s)` and `func() { f() }` do not.
import { cached } from "../../../base/cached.js";
import { words } from "../../../base/text/text.js";
import { isPredeclaredType } from "../../../go/syntax/predeclared.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { resolveName } from "../../query/bindings.js";
import type { Session } from "../../session.js";

/** The built-in functions that only compute a value. */
const PURE = words("len cap min max real imag complex");

export class SideEffects {
  /** Caches whether each node has a side effect, since nested matches ask about the same nodes. */
  private readonly known = new Map<SyntaxNode, boolean>();

  constructor(private readonly session: Session) {}

  /** Reports whether evaluating some code calls a function or receives from a channel. */
  areIn(code: SyntaxNode): boolean {
    if (code.type === "run") return code.children.some((member) => this.areIn(member));
    // This is a loop because a sum of thousands of terms is a tree too deep for recursion.
    const order = [code];
    for (const node of order) {
      if (this.known.has(node)) continue;
      if (this.isEffect(node)) this.known.set(node, true);
      else if (node.type === "func_literal") this.known.set(node, false);
      else for (const child of node.children) order.push(child);
    }
    for (const node of order.reverse())
      cached(this.known, node, () => node.children.some((child) => this.known.get(child)));
    return this.known.get(code)!;
  }

  private isEffect(node: SyntaxNode): boolean {
    if (node.type === "unary_expression") return node.field("operator")!.text === "<-";
    return node.type === "call_expression" && !this.isConversionOrPure(node);
  }

  private isConversionOrPure(call: SyntaxNode): boolean {
    let callee = call.field("function")!;
    while (callee.type === "parenthesized_expression" || callee.type === "unary_expression")
      callee = callee.children[0]!;
    const { kind } = resolveName(callee, this.session);
    if (kind !== "predeclared") return kind === "type";
    return PURE.has(callee.text) || isPredeclaredType(callee.text) || callee.text.includes(".");
  }
}
