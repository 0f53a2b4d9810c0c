// The tree of `f[T](x)` has `f` and `[T]` as two fields of the call. In Go, and so in a pattern, the callee is `f[T]`.
import { SyntaxNode } from "./syntax-node.js";

/** Returns the function that a call calls, or the type that a conversion converts to, with any type arguments. */
export function calleeOf(call: SyntaxNode): SyntaxNode {
  return instanceCalledBy(call) ?? call.children[0]!;
}

/** Returns a synthetic node for the `f[T]` of a call `f[T](x)`, or undefined. It is not among the call's children. */
export function instanceCalledBy(node: SyntaxNode): SyntaxNode | undefined {
  if (node.type !== "call_expression" || node.children.length < 3) return undefined;
  return node.file.memoize(instanceOf, node);
}

function instanceOf(call: SyntaxNode): SyntaxNode {
  return new InstantiatedFunction(call);
}

class InstantiatedFunction extends SyntaxNode {
  readonly #children: readonly SyntaxNode[];

  constructor(call: SyntaxNode) {
    const list = call.field("type_arguments")!;
    const types = list.children.map((element) => element.children[0]!);
    const type = types.length === 1 ? "index_expression" : "type_instantiation_expression";
    const parts = call.parts.filter(({ end }) => end <= list.end);
    super(call.file, type, call.start, list.end, parts, call);
    this.#children = [call.children[0]!, ...types];
    this.in("function");
  }

  override get children(): readonly SyntaxNode[] {
    return this.#children;
  }

  override field(name: string): SyntaxNode | undefined {
    return this.fields(name)[0];
  }

  override fields(name: string): SyntaxNode[] {
    const roles = this.type === "index_expression" ? ["operand", "index"] : ["type"];
    return this.#children.filter((_, index) => roles[index] === name);
  }
}
