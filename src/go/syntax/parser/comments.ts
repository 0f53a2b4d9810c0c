// Comments may appear between any two tokens, so they are added to a tree after it is built.
import { addTo } from "../../../base/lists.js";
import { byStart } from "../../../base/text/text.js";
import type { NodeType } from "../public-node.js";
import type { SyntaxNode } from "../syntax-node.js";

/** Adds each comment to the parts of the smallest node that contains it. `comments` must be in source order. */
export function attachComments(root: SyntaxNode, comments: readonly SyntaxNode[]): void {
  const byContainer = new Map<SyntaxNode, SyntaxNode[]>();
  let container = root;
  for (const comment of comments) {
    while (container !== root && container.end < comment.end) container = container.parent!;
    container = container.innermostAt(comment.start);
    addTo(byContainer, container, comment);
  }
  for (const [node, contained] of byContainer) node.adopt([...node.parts, ...contained].sort(byStart));
}

/** Changes a node's type and children in place, keeping its comments and those of `dissolved`, a node it absorbs. */
export function reshape(node: SyntaxNode, type: NodeType, parts: SyntaxNode[], dissolved?: SyntaxNode): SyntaxNode {
  const comments = [...node.parts, ...(dissolved?.parts ?? [])].filter((part) => part.type === "comment");
  node.adopt(parts, type);
  attachComments(node, comments.sort(byStart));
  return node;
}
