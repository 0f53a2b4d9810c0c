import { contains } from "../../base/text.js";
import { walk, type SyntaxNode } from "../syntax/syntax-node.js";
import { lookupLocal } from "./scope.js";

/** A question for the compiler: does `const _ = expression` compile at `offset` of `source`? */
export interface Probe {
  readonly key: string;
  readonly source: string;
  readonly offset: number;
  readonly expression: string;
}

/** Nothing if no declaration can stand where the expression's names mean the same. */
export function probeFor(expression: SyntaxNode): Probe | undefined {
  const { source } = expression.file;
  const statement = expression.ancestor(({ parent }) => parent!.type === "statement_list" || !parent!.parent);
  if (!statement) return undefined;
  let movable = true;
  const visit = (node: SyntaxNode): boolean => {
    const local = node.type.endsWith("identifier") ? lookupLocal(node.text, node) : undefined;
    if (local && contains(statement, local) && !contains(expression, local)) movable = false;
    return movable;
  };
  if (visit(expression)) walk(expression, visit);
  if (!movable) return undefined;
  const offset = statement.parent!.parent ? statement.start : source.length;
  return {
    key: `${source.length} ${expression.start} ${expression.text}`,
    source,
    offset,
    expression: expression.text,
  };
}
