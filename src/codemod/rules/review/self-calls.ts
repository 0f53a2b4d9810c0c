// Detects a replacement that would make the enclosing function call itself. `$X.Len() == 0 -> $X.IsEmpty()` must leave
// the body of `func (s Set) IsEmpty() bool { return s.Len() == 0 }`.
import { cached } from "../../../base/cached.js";
import { lookupLocal } from "../../../go/semantics/names/scope.js";
import type { Entity } from "../../../go/semantics/names/names.js";
import { unparen, type SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { membersOf } from "../../edit/template/words.js";
import type { Match } from "../../query/match.js";
import { withDescendants } from "../../query/search.js";
import type { Session } from "../../session.js";
import type { Fragment } from "../read/fragment.js";

/** The parts of a call that is written in a rule, or of a call in the file whose callee the rule replaces. */
interface CallParts {
  readonly name: SyntaxNode;
  /** The `x` of `x.f()`, or undefined for a plain `f()`. */
  readonly operand: SyntaxNode | undefined;
  readonly arguments: readonly SyntaxNode[];
}

/** How many calls deep to look for the methods that a function calls. `io.Copy` reaches `ReadFrom` at depth 2. */
const DEPTH = 2;

export class SelfCalls {
  private readonly methodsCalled = new Map<string, Set<string> | undefined>();

  constructor(
    private readonly session: Session,
    /** Returns the import path that `--from` or `--import` gives a qualifier in the rule, if any. */
    private readonly pathOf: (name: string) => string | undefined,
  ) {}

  /** Returns the name of the function around a match, if the replacement would make it newly recursive. */
  madeBy(replacement: Fragment, pattern: Fragment, match: Match): string | undefined {
    const { file, start } = match.node;
    const declaration = file.declarationAt(start);
    const enclosing =
      declaration?.keyword === "func" && declaration.start < start ? file.nodeOf(declaration) : undefined;
    if (!enclosing) return undefined;
    const callsEnclosing = (code: Fragment): boolean =>
      callsOf(code, match).some((call) => this.calls(call, enclosing, match));
    return callsEnclosing(replacement) && !callsEnclosing(pattern) ? enclosing.field("name")!.text : undefined;
  }

  private calls(call: CallParts, enclosing: SyntaxNode, match: Match): boolean {
    const own = enclosing.field("name")!.text;
    const name = substituted(call.name, match)[0]?.text ?? "";
    if (enclosing.type === "function_declaration")
      return !call.operand && name === own && !lookupLocal(own, match.node);

    const receiver = enclosing.field("receiver")!.children[0]?.field("name");
    if (!receiver || lookupLocal(receiver.text, match.node) !== receiver) return false;
    const isReceiver = (node: SyntaxNode): boolean =>
      substituted(withoutPointer(node), match).some((each) => withoutPointer(each).text === receiver.text);
    if (call.operand && isReceiver(call.operand)) return name === own;
    if (this.isPrinted(receiver.text, call, name, match)) return own === "String" || own === "Error";
    // A function that is passed the receiver may call the method on it, as io.WriteString does.
    if (!call.arguments.some(isReceiver)) return false;
    const methods = this.methodsCalledBy(call.operand?.text, name, match.node);
    // If the package is not on disk, guess that a function calls the method of the same name.
    return methods ? methods.has(own) : call.operand !== undefined && name === own;
  }

  /** Reports whether a call like `fmt.Sprint(x)` prints `variable`, and so calls its String or Error method. */
  private isPrinted(variable: string, call: CallParts, name: string, match: Match): boolean {
    const qualifier = call.operand?.text ?? "";
    if ((this.pathOf(qualifier) ?? qualifier) !== "fmt") return false;
    const texts = call.arguments.flatMap((each) => substituted(each, match)).map(({ text }) => text);
    const takesText = !name.endsWith("f") || texts.some((text) => /%[-+ \d.]*[vsqw]/.test(text));
    return takesText && texts.includes(variable);
  }

  /** Returns the names of the methods that a function calls, or undefined if its source is not available. */
  private methodsCalledBy(qualifier: string | undefined, name: string, at: SyntaxNode): Set<string> | undefined {
    return cached(this.methodsCalled, `${qualifier ?? ""}.${name}`, () => {
      const entities = this.lookUp(qualifier, name, at);
      const isUnknown = entities.some(({ kind }) => kind === "unknown");
      return isUnknown ? undefined : new Set(this.methodsIn(entities, DEPTH));
    });
  }

  private lookUp(qualifier: string | undefined, name: string, at: SyntaxNode): Entity[] {
    const { names } = this.session;
    if (qualifier === undefined) return names.lookup(name, at.file.root);
    const [imported] = names.lookup(qualifier, at.file.root);
    const path = this.pathOf(qualifier) ?? (imported?.kind === "package" ? imported.path : undefined);
    return path === undefined ? [] : names.member(path, name, at.file);
  }

  private methodsIn(entities: readonly Entity[], depth: number): string[] {
    const methods: string[] = [];
    for (const entity of depth > 0 ? entities : []) {
      const declaration = entity.kind === "function" ? entity.identifier()?.parent : undefined;
      if (!declaration) continue;
      for (const node of withDescendants(declaration)) {
        const callee = node.type === "call_expression" ? node.field("function")! : undefined;
        const isPlain = callee?.type === "identifier";
        if (isPlain) methods.push(...this.methodsIn(this.session.names.lookup(callee.text, callee), depth - 1));
        else if (callee?.type === "selector_expression" && !this.isPackage(callee.field("operand")!))
          methods.push(callee.field("field")!.text);
      }
    }
    return methods;
  }

  private isPackage(node: SyntaxNode): boolean {
    return node.type === "identifier" && this.session.names.lookup(node.text, node)[0]!.kind === "package";
  }
}

function callsOf({ calls, root }: Fragment, { node }: Match): CallParts[] {
  const all = calls.map((call) => callOf(call.field("function")!, call));
  const callee = node.role === "field" ? node.parent! : node;
  if (!root || callee.role !== "function") return all;
  const replaced = callOf(root, callee.parent!);
  return [...all, callee === node ? replaced : { ...replaced, operand: callee.field("operand") }];
}

function callOf(callee: SyntaxNode, call: SyntaxNode): CallParts {
  const bare = unparen(callee);
  const { children } = call.field("arguments")!;
  return bare.type === "selector_expression"
    ? { name: bare.field("field")!, operand: bare.field("operand"), arguments: children }
    : { name: bare, operand: undefined, arguments: children };
}

/** Returns the captured nodes if a node of the rule is a placeholder, and otherwise the node itself. */
function substituted(node: SyntaxNode, { captures }: Match): readonly SyntaxNode[] {
  const name = /^\$+(\w+)$/.exec(node.parts.length === 0 ? node.text : "")?.[1];
  const capture = name === undefined ? undefined : captures[name];
  return membersOf(capture ?? node);
}

function withoutPointer(node: SyntaxNode): SyntaxNode {
  const bare = unparen(node);
  const isPointer = bare.type === "unary_expression" && /^[&*]$/.test(bare.field("operator")!.text);
  return isPointer ? withoutPointer(bare.field("operand")!) : bare;
}
