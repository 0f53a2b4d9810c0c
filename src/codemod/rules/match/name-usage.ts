// Evaluates the conditions `B uses I` and `B changes I`. Each answer is true, false, or undefined for unknown.
import { cached } from "../../../base/cached.js";
import { contains, firstIndex } from "../../../base/text/text.js";
import { keyKindOf } from "../../../go/semantics/types/literal-keys.js";
import { changeAt, type VariableChange } from "../../../go/semantics/types/mutations.js";
import { lookupLocal } from "../../../go/semantics/names/scope.js";
import { FUNCTIONS } from "../../../go/syntax/node-types.js";
import { unparen, type SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { references, resolveName } from "../../query/bindings.js";
import { NAME_TYPE } from "../../query/name-index.js";
import { withDescendants } from "../../query/search.js";
import type { Session } from "../../session.js";

interface NameOccurrence {
  readonly node: SyntaxNode;
  /** False for the key of a literal whose type is unknown, which may be a field and not this name. */
  readonly isCertain: boolean;
  readonly change: VariableChange | undefined;
}

interface Usage {
  /** The references to the name, in source order. */
  readonly mentions: readonly NameOccurrence[];
  /** True if code could change the variable without naming it: through a pointer, a closure, or as a global. */
  readonly isShared: boolean;
  readonly isEverChanged: boolean;
  /** The function that declares the name, or undefined if it is not local. */
  readonly func: SyntaxNode | undefined;
}

/** Reports whether `code` refers to the same declaration as the identifier `name`. */
export function usesName(code: SyntaxNode, name: SyntaxNode, session: Session): boolean | undefined {
  const usage = usageOf(unparen(name), session);
  if (!usage) return undefined;
  const mentions = mentionsIn(code, usage);
  if (mentions.some(({ isCertain }) => isCertain)) return true;
  return mentions.length > 0 ? undefined : false;
}

/** Reports whether `code` modifies the variable `name` or takes its address. */
export function changesName(code: SyntaxNode, name: SyntaxNode, session: Session): boolean | undefined {
  const usage = usageOf(unparen(name), session);
  if (!usage) return undefined;
  const changes = mentionsIn(code, usage).flatMap(({ change }) => change ?? []);
  if (changes.some(({ isCertain }) => isCertain)) return true;
  const { kind } = resolveName(unparen(name), session);
  if (kind !== "variable" && kind !== "unknown") return false;
  if (changes.length > 0 || usage.isShared) return undefined;
  // A closure may run in a goroutine while the declaring function changes the variable.
  return usage.isEverChanged && functionAround(code) !== usage.func ? undefined : false;
}

function mentionsIn(code: SyntaxNode, { mentions }: Usage): NameOccurrence[] {
  const from = firstIndex(mentions, ({ node }) => node.start >= code.start);
  const to = firstIndex(mentions, ({ node }) => node.start >= code.end);
  return mentions.slice(from, to).filter(({ node }) => contains(code, node));
}

/** Returns how a name is used in its file, or undefined if the node is no name. It is cached for each declaration. */
function usageOf(name: SyntaxNode, session: Session): Usage | undefined {
  if (!NAME_TYPE.test(name.type)) return undefined;
  const local = lookupLocal(name.text, name);
  return cached(name.file.memoize(newUsages, name.file), local ?? name.text, () => findUsage(name, local, session));
}

function newUsages(): Map<SyntaxNode | string, Usage> {
  return new Map();
}

function findUsage(name: SyntaxNode, local: SyntaxNode | undefined, session: Session): Usage {
  const func = local && functionAround(local);
  // Leave out declaring names, such as the parameters of a function type, which refer to no variable.
  const named = references(name, session).filter(({ role }) => role !== "name");
  const mentions = named.map((node): NameOccurrence => {
    const isCertain = keyKindOf(node, session.names) === "expression";
    return { node, isCertain, change: changeAt(node, session.names) };
  });
  const isShared =
    !func || mentions.some(({ node, change }) => change && (change.takesAddress || mayRunAnyTime(node, func)));
  const isResult = func !== undefined && local!.parent!.parent!.role === "result";
  const all = [...mentions, ...(isResult ? returnsOf(func) : [])].sort((a, b) => a.node.start - b.node.start);
  return { mentions: all, isShared, isEverChanged: all.some(({ change }) => change), func };
}

/** Returns a function's `return`s as uses of a named result: a bare `return` reads it, and `return x` assigns it. */
function returnsOf(func: SyntaxNode): NameOccurrence[] {
  const returns = withDescendants(func).filter(({ type }) => type === "return_statement");
  const own = returns.filter((node) => functionAround(node) === func);
  return own.map((node) => {
    const change = node.children.length > 0 ? { takesAddress: false, isCertain: true } : undefined;
    return { node, isCertain: true, change };
  });
}

/** Reports whether a node is in a closure that may run at any point of `func`. One that `func` defers runs last. */
function mayRunAnyTime(node: SyntaxNode, func: SyntaxNode): boolean {
  const closure = functionAround(node)!;
  if (closure === func) return false;
  const isDeferred = closure.role === "function" && closure.parent!.parent!.type === "defer_statement";
  return !isDeferred || functionAround(closure) !== func;
}

function functionAround(node: SyntaxNode): SyntaxNode | undefined {
  return node.ancestor(({ type }) => FUNCTIONS.has(type));
}
