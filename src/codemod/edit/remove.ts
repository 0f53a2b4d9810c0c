// Removes nodes along with their separators, their lines, their doc comments, and groups that they leave empty.
// Removing `b` from `f(a, b)` gives `f(a)`, and removing `x = 1` from `const (x = 1)` removes the declaration.
import { memoized } from "../../base/cached.js";
import {
  byStart,
  contains,
  firstIndex,
  lineEnd,
  lineStart,
  nextLineStart,
  outerFirst,
  skipBlanks,
  skipBlanksBack,
  startsLine,
  type Span,
} from "../../base/text/text.js";
import { isLocalVariable, labelsOf } from "../../go/syntax/attachments.js";
import { SPEC_TYPES, TERMS } from "../../go/syntax/node-types.js";
import { commentsIn } from "../../go/syntax/scanner.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import { isIgnoreOnlyComment } from "../query/ignore.js";
import type { Match } from "../query/match.js";
import { commentsAbove, directivesAbove } from "../query/search.js";
import type { Edit, Refusal } from "./edit.js";
import { newLineAt } from "./indentation.js";
import { isLastOnLine } from "./insert.js";

export interface Removal {
  /** Which of the node's comments stay: none, the one at the end of its line, or all. */
  readonly keeps: "nothing" | "trailing" | "comments";
  /** True if inserted code takes the removed node's place in its line, so that the node's `,` or `;` must stay. */
  readonly isReplacedByInsertion?: boolean;
  /** True if removing all of a line's code also deletes its comment, and comments like `//nolint` above it. */
  readonly takesLine?: boolean;
}

export function removalFor({ isForRule }: Match): Removal {
  return isForRule ? { keeps: "nothing", takesLine: true } : { keeps: "trailing" };
}

const WRAPPER =
  /^(?:expression_statement|literal_element|type_elem|type_constraint|parameter_declaration|defer_statement|go_statement)$/;

/** Matches the linter directives that apply to the next line when they are on a line of their own. */
const LINTER_DIRECTIVE =
  /^\/\/\s*(?:nolint\b|lint:ignore\b|#nosec\b|(?:revive|gosec):disable-next-line\b|noinspection\b)/;

const NEEDED = "without it, the code around it would mean something else or nothing; replace it, or that code";

type Removals = ReadonlyMap<SyntaxNode, Removal>;
/** Maps each field of a node, such as `name` or `type`, to the last child in that field that is not being removed. */
type LastStaying = (list: SyntaxNode) => ReadonlyMap<string | undefined, SyntaxNode>;

/** Returns the edits or refusals for all removals at once, since each depends on whether its neighbours stay. */
export function removalEdits(requested: Removals, source: string): (Edit | Refusal)[] {
  const removals = new Map([...requested].filter(([, { isReplacedByInsertion }]) => !isReplacedByInsertion));
  for (const [node, removal] of [...removals]) {
    const group = emptiedBy(node, removals);
    if (group && !hasStayingComments(node.parent!, removal)) removals.set(group, removal);
  }
  // A declaration's directives are removed even when its other comments stay.
  for (const [node, { keeps }] of [...removals]) {
    if (keeps !== "comments") continue;
    for (const directive of directivesOf(node)) removals.set(directive, { keeps: "nothing" });
  }
  const lastStaying = lastStayingAmong(removals);
  const edits: Edit[] = [];
  const refusals: Refusal[] = [];
  let outer: SyntaxNode | undefined;
  let firstOnLine = 0;
  const nodes = [...new Set([...requested.keys(), ...removals.keys()])];
  for (const node of nodes.sort(outerFirst)) {
    if (outer && contains(outer, node)) continue;
    outer = node;
    const removal = removals.get(node);
    const alone = removal ? removalEdit(node, removal, lastStaying) : editOf(node, node.start, node.end);
    if (edits.length === 0 || !adjoins(edits.at(-1)!, alone)) firstOnLine = edits.length;
    const isRefused = removal !== undefined && isNeeded(node, removals);
    if (isRefused) refusals.push({ edit: alone, reason: NEEDED });
    else edits.push(removal?.takesLine ? withLine(alone, edits, firstOnLine) : alone);
  }
  edits.sort(byStart);
  return [...withoutDoubledBlankLines(edits, source), ...refusals];
}

function adjoins(left: Edit, right: Edit): boolean {
  return left.end >= right.start && !startsLine(right.node.file.source, right.node.start);
}

/**
 * Returns a removal widened to delete its whole line, if nothing else would remain there. If other removals precede it
 * on the line, `earlier[from]` is the first, and is widened in place to the line's start.
 */
function withLine(edit: Edit, earlier: Edit[], from: number): Edit {
  const first = earlier[from] ?? edit;
  const { source } = edit.node.file;
  const isWhole = source[edit.end - 1] === "\n";
  const endsLine = isWhole || isLastOnLine(source, edit.end);
  if (!endsLine || !startsLine(source, first.node.start)) return edit;
  const directive = firstDirectiveAbove(first.node);
  const start = Math.min(first.start, lineStart(source, (directive ?? first.node).start));
  const end = isWhole ? edit.end : nextLineStart(source, edit.end);
  if (first === edit) return { ...edit, start, end };
  earlier[from] = { ...first, start };
  return { ...edit, start: earlier.at(-1)!.end, end };
}

/** Returns the first comment like `//nolint` above a node. If left behind, it would apply to the next statement. */
function firstDirectiveAbove(node: SyntaxNode): SyntaxNode | undefined {
  const above = commentsAbove(node);
  // An `ignore-only` comment applies through any comments below it. A linter's directive does not.
  const own = above.findIndex(({ text }) => isIgnoreOnlyComment(text));
  const higher = own < 0 ? above : above.slice(0, own);
  return above[higher.findLastIndex(({ text }) => !LINTER_DIRECTIVE.test(text)) + 1];
}

/** Returns the declaration whose first spec is `node`, if all of its specs are removed. */
function emptiedBy(node: SyntaxNode, removals: Removals): SyntaxNode | undefined {
  if (!SPEC_TYPES.has(node.type)) return undefined;
  const specs = node.parent!.children;
  if (specs[0] !== node || !specs.every((spec) => removals.has(spec))) return undefined;
  return node.ancestor(({ type }) => type.endsWith("_declaration"));
}

/** Returns the node to remove in place of `node`: the call in `defer f()` gives the whole statement, for example. */
export function unwrapped(node: SyntaxNode): SyntaxNode {
  while (node.parent && WRAPPER.test(node.parent.type) && node.parent.children.length === 1) node = node.parent;
  if (node.parent?.type !== "labeled_statement" || node.role === "label") return node;
  // A label goes with its statement, unless a goto elsewhere still needs it.
  const { outermost, gotos } = labelsOf(node);
  return gotos.every((jump) => contains(node, jump)) ? outermost : node;
}

/** Reports whether removing the node would break the code around it, or change the meaning of that code. */
function isNeeded(node: SyntaxNode, removals: Removals): boolean {
  const { parent, role, type } = node;
  // The branches after an `else if` are not its own, and a constant with no value repeats the one before.
  if (role === "alternative") return node.field("alternative") !== undefined;
  if (type === "const_spec" && node.field("value")) {
    const next = siblingAfter(node, (each) => !removals.has(each) || each.field("value") !== undefined);
    return next !== undefined && !next.field("value");
  }
  if (role === "condition" && parent!.type === "if_statement") return true;
  if (TERMS.has(type) && /^(?:binary_expression|unary_expression|send_statement)$/.test(parent!.type)) return true;
  const isListed = parent?.type === "expression_list";
  if (isListed && !parent.children.every((each) => removals.has(each))) return false;
  // `return` and `for {` have another meaning without their expressions. A script that removes some calls wherever
  // they stand is unlikely to want it.
  const container = isListed ? parent.parent! : parent;
  const isOptional = /^(?:return_statement|for_statement|for_clause|\w+_switch_statement)$/.test(container?.type ?? "");
  return isOptional ? type === "call_expression" : isListed;
}

/** Reports whether a group such as `const ( … )` has comments that stay, so it is kept even with all specs removed. */
function hasStayingComments(group: SyntaxNode, { keeps }: Removal): boolean {
  const stays = ({ start }: Span): boolean => keeps === "trailing" || startsLine(group.file.source, start);
  return keeps !== "comments" && group.parts.some((part) => part.type === "comment" && stays(part));
}

function siblingAfter(node: SyntaxNode, passes: (sibling: SyntaxNode) => boolean): SyntaxNode | undefined {
  const siblings = node.parent!.children;
  const next = firstIndex(siblings, ({ start }) => start > node.start);
  for (let index = next; index < siblings.length; index++) if (passes(siblings[index]!)) return siblings[index];
  return undefined;
}

function removalEdit(node: SyntaxNode, { keeps }: Removal, lastStaying: LastStaying): Edit {
  const { source } = node.file;
  const keepComments = keeps === "comments";
  const edit = (start: number, end: number, text?: string): Edit => editOf(node, start, end, text);
  const { start, end } = withSeparator(node, lastStaying);
  const rest = source.slice(end, lineEnd(source, end));
  const comments = keepComments && node.type !== "comment" ? commentsIn(source, node).map(({ text }) => text) : [];
  const newLine = newLineAt(source, node.start);

  if (!isLastOnLine(source, end)) {
    const kept = comments.map((text) => text + (text.startsWith("//") ? newLine : " ")).join("");
    const followsWord = /\w/.test(source[start - 1] ?? "");
    return edit(start, start < node.start || followsWord ? end : skipBlanks(source, end), kept);
  }
  const wouldMerge = comments.at(-1)?.startsWith("//") && rest.trim() !== "";
  if (wouldMerge) return edit(start, skipBlanks(source, end), comments.join(newLine) + newLine);
  if (comments.length > 0) return edit(start, end, comments.join(newLine));
  if (!startsLine(source, start)) return edit(skipBlanksBack(source, start), end);
  const hasTrailing = keeps !== "nothing" && rest.trim() !== "";
  if (keepComments && hasTrailing) return edit(start, skipBlanks(source, end));
  const doc = keepComments ? undefined : docComment(node);
  const directive = keepComments ? undefined : directivesOf(node)[0];
  const top = Math.min(start, doc?.start ?? start, directive?.start ?? start);
  return hasTrailing ? edit(top, skipBlanks(source, end)) : edit(lineStart(source, top), nextLineStart(source, end));
}

/** Returns the directives above a declaration, which would apply to the next declaration if they stayed. */
function directivesOf(node: SyntaxNode): SyntaxNode[] {
  const isDeclaration = /_declaration$|_spec$/.test(node.type);
  return isDeclaration && !isLocalVariable(node) ? directivesAbove(node) : [];
}

function editOf(node: SyntaxNode, start: number, end: number, text = ""): Edit {
  return { kind: "remove", node, anchor: node, start, end, parts: [text] };
}

/** Returns the node's span with the comma, semicolon or `else` that must be removed with it. */
function withSeparator(node: SyntaxNode, lastStaying: LastStaying): Span {
  const { source } = node.file;
  const { parent } = node;
  if (node.type === "comment" || !parent) return node;
  if (node.role === "alternative") return { start: parent.field("consequence")!.end, end: node.end };
  // A `for` clause keeps its semicolons, and the comma after a parameter's type is the parameter's.
  if (parent.type === "for_clause" || (parent.type.endsWith("parameter_declaration") && node.role === "type"))
    return node;
  const after = /^[ \t]*(?:\/\*.*?\*\/[ \t]*)*[,;]/.exec(source.slice(node.end, lineEnd(source, node.end)));
  const before = skipBlanksBack(source, node.start) - 1;
  const isLike = ({ role }: SyntaxNode): boolean => role === node.role;
  const isLater = /[,;]/.test(source[before] ?? "") && parent.children.find(isLike) !== node;
  const last = isLater ? lastStaying(parent).get(node.role) : undefined;
  // Without a comma, `type T[P *C]` declares an array.
  const needsComma = parent.type === "type_parameter_list" && /^[*(]/.test(last?.field("type")?.text ?? "");
  // If no later element of the list stays, remove the separator before the node, not the one after it.
  if (isLater && !needsComma && (last?.start ?? -1) < node.start) return { start: before, end: node.end };
  return { start: node.start, end: node.end + (after?.[0].length ?? 0) };
}

/** Returns a cached function that finds a list's last child to survive the removals, for each grammar field. */
function lastStayingAmong(removals: Removals): LastStaying {
  return memoized((list) => {
    const staying = list.children.filter((each) => !removals.has(each));
    return new Map(staying.map((each) => [each.role, each]));
  });
}

/** Returns the first comment above a declaration if it is a doc comment, which starts with the declared name. */
function docComment(node: SyntaxNode): SyntaxNode | undefined {
  if (node.parent?.type !== "source_file" && !/_spec$|^(?:field_declaration|method_elem|type_alias)$/.test(node.type))
    return undefined;
  const name = (node.field("name") ?? node.children[0]?.field("name"))?.text;
  const comments = commentsAbove(node);
  const [first, second] = comments[0]?.text.match(/[\w\u0080-\uffff]+/g) ?? [];
  const documents = first === name || (/^(?:An?|The)$/.test(first ?? "") && second === name);
  const generates = comments.some(({ text }) => text.startsWith("//go:generate"));
  return name !== undefined && documents && !generates ? comments[0] : undefined;
}

/** Extends edits that remove whole lines, so that they leave no doubled blank line and none at the end of the file. */
function withoutDoubledBlankLines(edits: readonly Edit[], source: string): Edit[] {
  const isBlank = (offset: number): boolean =>
    offset < source.length && skipBlanks(source, offset) === lineEnd(source, offset);
  const result: Edit[] = [];
  let first = 0;
  for (const edit of edits) {
    if (result.at(-1)?.end !== edit.start) first = result.length;
    result.push(edit);
    const { start } = result[first]!;
    const takesLines = source[start - 1] === "\n" && (source[edit.end - 1] === "\n" || edit.end === source.length);
    if (!takesLines || !isBlank(lineStart(source, start - 1))) continue;
    if (isBlank(edit.end)) result[result.length - 1] = { ...edit, end: nextLineStart(source, edit.end) };
    else if (edit.end === source.length) result[first] = { ...result[first]!, start: lineStart(source, start - 1) };
  }
  return result;
}
