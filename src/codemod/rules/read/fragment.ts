// Analyzes one side of a rule by itself, with no Go file to match.
import MagicString from "magic-string";
import { addTo } from "../../../base/lists.js";
import { contains, words } from "../../../base/text/text.js";
import { specsOf } from "../../../go/semantics/names/scope.js";
import { isLiteralKey } from "../../../go/semantics/types/literal-keys.js";
import { codeTokens, type Token } from "../../../go/syntax/scanner.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { readingsOf } from "../../query/matching/readings.js";
import { NAME_TYPE } from "../../query/name-index.js";
import { isQualifierAt, placeholderOf } from "../../query/pattern.js";
import { withDescendants } from "../../query/search.js";

const DECLARING = words("short_var_declaration range_clause receive_statement type_switch_statement");

/** A parsed pattern or replacement, with the placeholders and names that occur in it. */
export class Fragment {
  /** The names of the placeholders, without `$`, in order and with any repeats. */
  readonly placeholders: readonly string[];
  /** Maps each name before a dot to the names after it: `fmt.Sprint(x)` gives `fmt` to `["Sprint"]`. */
  readonly qualifiers = new Map<string, string[]>();
  /** True if the whole fragment is a single identifier, and not a placeholder. */
  readonly isName: boolean;
  /** The fragment's syntax node, or undefined unless it parses as exactly one. A replacement need not parse alone. */
  readonly root: SyntaxNode | undefined;
  /** The fragment's top-level syntax nodes. The list is empty if it does not parse. */
  readonly nodes: readonly SyntaxNode[];
  readonly calls: readonly SyntaxNode[];
  readonly declared: ReadonlySet<string>;
  /** The names that the fragment declares at its top level: `f` for `func f(x int)`, but not `x`. */
  readonly outerNames: readonly string[];
  /** The identifiers that the fragment uses and does not declare. */
  readonly free: ReadonlySet<string>;
  private readonly placeholderNodes: readonly SyntaxNode[];
  private readonly tokens: readonly Token[];

  constructor(readonly text: string) {
    const tokens = codeTokens(text);
    this.tokens = tokens;
    this.placeholders = tokens.flatMap((token) => placeholderOf(token)?.name ?? []);
    this.isName = tokens.length === 1 && tokens[0]!.kind === "name" && this.placeholders.length === 0;
    for (const [index, { text: name }] of tokens.entries())
      if (isQualifierAt(tokens, index)) addTo(this.qualifiers, name, tokens[index + 2]!.text);

    const [reading] = tokens.length > 0 ? readingsOf(text.slice(tokens[0]!.start, tokens.at(-1)!.end)) : [];
    this.nodes = reading?.nodes ?? [];
    const nodes = this.nodes.flatMap(withDescendants);
    const names = nodes.filter((node) => NAME_TYPE.test(node.type) && !node.text.includes("$") && node.text !== "_");
    this.root = reading?.nodes.length === 1 ? reading.nodes[0] : undefined;
    this.calls = nodes.filter(({ type }) => type === "call_expression");
    this.declared = new Set(names.filter(declares).map((node) => node.text));
    const specs = this.nodes.flatMap((node) =>
      /^(?:const|var|type)_declaration$/.test(node.type) ? specsOf(node) : node,
    );
    const declaring = specs.flatMap((node) => node.fields("name")).filter(declares);
    this.outerNames = declaring.map((node) => node.text).filter((name) => !name.includes("$") && name !== "_");
    this.free = new Set(names.filter((node) => isUse(node) && !this.declared.has(node.text)).map((node) => node.text));
    this.placeholderNodes = nodes.filter((node) => NAME_TYPE.test(node.type) && node.text.startsWith("$"));
  }

  /** Reports whether two placeholders occur only in different branches, so that at most one of them runs. */
  areAlternatives(one: string, other: string): boolean {
    const nodesOf = (name: string): SyntaxNode[] =>
      this.placeholderNodes.filter(({ text }) => placeholderName(text) === name);
    const pairs = nodesOf(one).flatMap((a) => nodesOf(other).map((b) => [a, b] as const));
    return pairs.length > 0 && pairs.every(([a, b]) => areInDifferentBranches(a, b));
  }

  count(name: string): number {
    return this.placeholders.filter((each) => each === name).length;
  }

  /** Returns the fragment's text with its qualifiers renamed. A qualifier renamed to "" is removed with its dot. */
  withQualifiers(renames: ReadonlyMap<string, string>): string {
    const result = new MagicString(this.text);
    for (const [index, { text, start, end }] of this.tokens.entries()) {
      const newName = isQualifierAt(this.tokens, index) ? renames.get(text) : undefined;
      if (newName === "") result.remove(start, this.tokens[index + 2]!.start);
      else if (newName !== undefined) result.update(start, end, newName);
    }
    return result.toString();
  }
}

/** Renames each wildcard `$_` to `$_0_`, `$_1_`…, so that what it matches is captured for a rewrite's safety checks. */
export function withNamesForBlanks(code: string): string {
  const result = new MagicString(code);
  const blanks = codeTokens(code).filter((token) => placeholderOf(token)?.name === "_");
  for (const [index, { start, end, text }] of blanks.entries())
    result.update(start, end, `${text.replace("_", "")}_${index}_`);
  return result.toString();
}

export function placeholderName(placeholder: string): string {
  return placeholder.replace(/^\$+/, "");
}

/** Returns a placeholder's name as messages show it: `$A` for `A`, and `$_` for the generated `_0_`. */
export function placeholderAsWritten(name: string): string {
  return `$${name.replace(/^_\d+_$/, "_")}`;
}

function areInDifferentBranches(a: SyntaxNode, b: SyntaxNode): boolean {
  const fork = a.ancestor((node) => contains(node, b));
  const isInBranch = (node: SyntaxNode): boolean => {
    const branch = fork?.partAt(node.start);
    if (branch?.type.endsWith("_case")) return branch.partAt(node.start)?.type === "statement_list";
    return branch?.role === "consequence" || branch?.role === "alternative";
  };
  return isInBranch(a) && isInBranch(b);
}

function declares({ role, parent }: SyntaxNode): boolean {
  if (role === "name") return parent!.type !== "qualified_type";
  const isOnLeft = parent!.role === "left" || parent!.role === "alias";
  return parent!.type === "package_clause" || (isOnLeft && DECLARING.has(parent!.parent!.type));
}

/** Reports whether an identifier refers to a name in scope. A literal's key does not count: it may be a field. */
function isUse(node: SyntaxNode): boolean {
  return node.role !== "name" && !isLiteralKey(node);
}
