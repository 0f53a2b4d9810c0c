// Rewords comments that name the old form's error: 'An "invalid array index" error' becomes 'A compiler error here'.
import type { Collection, J, Node } from "stringer-migrate";
import type { Site } from "./sites.js";

const OLD_ERROR =
  /\b(?:an?|the) ["'“`]?(?:invalid array index|(?:array )?index out of bounds)["'”`]? (?:compiler? |compile-time |compilation |build )?error\b(?: here\b)?/gi;

/**
 * Changes "an invalid array index error" to "a compiler error here" in comments. Skips those inside `sites`, old
 * assertions such as `_ = x[A-0]`, which are edited separately.
 */
export function rewordComments(comments: Collection<"comment">, sites: readonly Site[] = []): void {
  const statements = new Set<Node>(sites.map(({ statement }) => statement));
  const isInSite = (comment: Node): boolean => {
    for (let node = comment.parent; node; node = node.parent) if (statements.has(node)) return true;
    return false;
  };
  comments
    .filter((comment) => reword(comment.text) !== comment.text && !isInSite(comment))
    .replaceWith(({ text }) => reword(text), { formatted: true });
}

export function commentsOf(declaration: Node, j: J): Collection<"comment"> {
  return j([...j(declaration).commentsAbove().nodes(), ...j(declaration).find("comment").nodes()]);
}

export function reword(text: string): string {
  return text.replace(OLD_ERROR, (phrase) => `${/^[A-Z]/.test(phrase) ? "A" : "a"} compiler error here`);
}
