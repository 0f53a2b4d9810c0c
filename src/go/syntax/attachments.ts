// Finds what precedes a statement or a declaration and belongs to it: labels, and directives such as `//go:embed`.
import { startsLine } from "../../base/text/text.js";
import { commentsIn, type Token } from "./scanner.js";
import type { SourceFile } from "./source-file.js";
import { walk, type SyntaxNode } from "./syntax-node.js";

/** Matches a directive that applies to the next declaration, unlike `//go:build` or `//go:generate`. */
const ATTACHED = /^\/\/(?:go:(?!(?:build|generate|debug|cgo_\w+)\b)[a-z]|export )/;

interface Labels {
  /** The outermost labeled statement, or the statement itself if it has no label. */
  readonly outermost: SyntaxNode;
  readonly gotos: readonly SyntaxNode[];
  /** The `break` and `continue` statements that name one of the statement's labels. */
  readonly loopJumps: readonly SyntaxNode[];
}

export function labelsOf(statement: SyntaxNode): Labels {
  let outermost = statement;
  const names = new Set<string>();
  for (; outermost.parent?.type === "labeled_statement"; outermost = outermost.parent)
    names.add(outermost.parent.field("label")!.text);
  const jumps: SyntaxNode[] = [];
  if (names.size > 0) {
    const body = statement.ancestor(
      ({ role, parent }) => role === "body" && !parent!.is("for_statement", "composite_literal"),
    )!;
    walk(body, (node) => {
      if (node.type === "label_name" && node.role === undefined && names.has(node.text)) jumps.push(node.parent!);
      // A function literal has labels of its own.
      return node.type !== "func_literal";
    });
  }
  const isGoto = ({ type }: SyntaxNode): boolean => type === "goto_statement";
  return { outermost, gotos: jumps.filter(isGoto), loopJumps: jumps.filter((jump) => !isGoto(jump)) };
}

export function isAttachedDirective(comment: string): boolean {
  return ATTACHED.test(comment);
}

/** Reports whether a node declares a local variable, to which no `//go:` directive can apply. */
export function isLocalVariable(node: SyntaxNode): boolean {
  if (!/^(?:(?:short_)?var_declaration|var_spec)$/.test(node.type)) return false;
  return node.ancestor(({ type }) => type === "block") !== undefined;
}

/** Returns the name that identifies a declaration or a spec: `T.M` for a method, and the first name for a group. */
export function identityOf(node: SyntaxNode): string | undefined {
  const first = /^(?:const|var|type)_declaration$|_spec_list$/.test(node.type) ? node.children[0] : undefined;
  if (first) return identityOf(first);
  const name = node.field("name")?.text ?? "";
  const receiverType = node.field("receiver")?.children[0]?.field("type");
  const receiver = receiverType?.text.replace(/^\*|\[.*/g, "");
  return receiver ? `${receiver}.${name}` : name;
}

/** Returns each directive such as `//go:noinline` or `//export`, with the name of the declaration it applies to. */
export function attachedDirectives(file: SourceFile): { readonly comment: Token; readonly declaration: string }[] {
  const { source } = file;
  if (!/\/\/(?:go:(?!build|generate)|export )/.test(source)) return [];
  const found: ReturnType<typeof attachedDirectives> = [];
  for (const comment of commentsIn(source)) {
    if (!ATTACHED.test(comment.text) || !startsLine(source, comment.start)) continue;
    const next = file.tokenAfter(comment.end);
    let node = file.topLevelAt(next);
    while (node && node.start < next) node = node.partAt(next);
    const declared = node?.type === "statement_list" ? node.children[0] : node;
    if (declared && isLocalVariable(declared)) continue;
    found.push({ comment, declaration: (node && identityOf(node)) ?? "" });
  }
  return found;
}
