// Finds the expressions and types that need parentheses to stay whole: `a + b` in `-a + b` has come apart, and becomes
// `-(a + b)`. Text that extends a term, such as `pkg.` before it or `{}` after it, is left as written.
import { contains, sameSpan, type Span } from "../../../base/text/text.js";
import { TERMS, TYPE_NODES } from "../../../go/syntax/node-types.js";
import { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { Draft, OutputSpan } from "../apply.js";
import { NodeFinder } from "./finder.js";
import type { Watched } from "./watches.js";

/** An expression or type split by an edit, like `a + b` put for `x` in `x*c`. `alone` is its text parsed by itself. */
interface Broken extends OutputSpan<Watched> {
  readonly alone: NodeFinder;
}

/** Matches the types of node that a neighbouring operator can split, as `*c` splits `a + b` in `a + b*c`. */
const OPEN_ENDED = /^(?:(?:binary|unary)_expression|(?:pointer|negated|slice|array|map|channel|function)_type)$/;
const PREFIX = "var _ = ";

/** Returns the expressions and types that need parentheses after edits, like `a + b` put in place of `x` in `x*c`. */
export function regroupedTerms({ watched }: Draft, result: SourceFile): Watched[] {
  const finder = new NodeFinder(result);
  const broken: Broken[] = [];
  for (const placed of watched) {
    const { of } = placed;
    if ((of.role !== "term" && of.role !== "operand") || of.isInParentheses) continue;
    const code = finder.codeIn(placed);
    const around = finder.around(code);
    if (sameSpan(around, code) || !TERMS.has(around.type) || isExtended(code, around, of, finder)) continue;
    const alone = new NodeFinder(new SourceFile(PREFIX + result.source.slice(code.start, code.end)));
    const term = nodeAt(code, code, alone);
    if (term && OPEN_ENDED.test(term.type)) broken.push({ of, ...code, alone });
  }
  return causesAmong(broken);
}

/** Reports whether code joins with adjacent text, as `T` does in `pkg.T` or `T{}`, so cannot be parenthesized. */
function isExtended({ start, end }: Span, around: SyntaxNode, { role }: Watched, finder: NodeFinder): boolean {
  const { source } = finder.file;
  // `pkg.` and `a + b`, `my` and `a + b`, and `&T` and `{}`: parentheses cannot stand between them.
  const isJoined = (offset: number): boolean => /^[\w.]\w$/.test(source.slice(offset - 1, offset + 1));
  const next = finder.file.tokenAfter(end);
  const takesLiteral = source[next] === "{" && finder.around({ start: next, end: next + 1 }).type === "literal_value";
  if (isJoined(start) || isJoined(end) || source[start - 1] === "." || takesLiteral) return true;
  // In `[]` and `a | b`, the type ends before the operator does.
  const opening = finder.across(start);
  if (!TYPE_NODES.has(around.type)) return TYPE_NODES.has(opening.type) && opening.end < end;
  if (role === "term" || source[start] === "<") return false;
  // `func()` and ` error`, or `<-` and `chan T`, as against the conversion of `func()` and `(x)`.
  let type = around;
  while (TYPE_NODES.has(type.parent!.type)) type = type.parent!;
  return source[end] !== "(" || type.role === "type" || type.role === "result";
}

/** Picks which expressions broken by operator precedence to parenthesize. An inner goes first: it may fix the outer. */
function causesAmong(broken: readonly Broken[]): Watched[] {
  const open: Broken[] = [];
  const causes: Broken[] = [];
  for (const term of broken) {
    while (open.length > 0 && !contains(open.at(-1)!, term)) open.pop();
    const outer = open.at(-1);
    open.push(term);
    if (outer && nodeAt(term, outer, outer.alone)) continue;
    // The outer term may be whole again once the inner one has parentheses.
    if (causes.length > 0 && contains(causes.at(-1)!, term)) causes.pop();
    causes.push(term);
  }
  return causes.map(({ of }) => of);
}

/** Returns the node that covers exactly `span`, if any, in the tree `alone`, which is `whole` parsed by itself. */
function nodeAt(span: Span, whole: Span, alone: NodeFinder): SyntaxNode | undefined {
  const start = PREFIX.length + span.start - whole.start;
  const wanted = { start, end: start + span.end - span.start };
  const node = alone.around(wanted);
  return sameSpan(node, wanted) ? node : undefined;
}
