// Refuses edits that separate a directive from its declaration, such as a function inserted below `//go:noinline`.
import { sameSpan, type Span } from "../../../base/text/text.js";
import { attachedDirectives, identityOf } from "../../../go/syntax/attachments.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { Edit, Refusal } from "../edit.js";

export function detachedDirectives(before: SourceFile, after: SourceFile, edits: readonly Edit[]): Refusal[] {
  const isEdited = (comment: Span): boolean =>
    edits.some(({ node }) => node.type === "comment" && sameSpan(node, comment));
  const olds = attachedDirectives(before).filter(({ comment }) => !isEdited(comment));
  if (olds.length === 0) return [];
  const news = attachedDirectives(after);
  const keyOf = ({ comment, declaration }: (typeof olds)[number]): string => `${declaration} ${comment.text}`;
  const oldKeys = new Set(olds.map(keyOf));
  const newKeys = new Set(news.map(keyOf));
  const moved = olds.filter((each) => !newKeys.has(keyOf(each)));
  if (moved.length === 0) return [];

  const oldDeclarations = identitiesIn(before);
  const newDeclarations = identitiesIn(after);
  // A directive may go with its declaration, or stay on it under a new name.
  const isInherited = (text: string): boolean =>
    news.some(
      (each) => each.comment.text === text && !oldKeys.has(keyOf(each)) && oldDeclarations.has(each.declaration),
    );
  const distance = ({ start, end }: Span, to: Span): number => Math.max(0, start - to.end, 2 * (to.start - end));
  return moved
    .filter(({ comment, declaration }) => newDeclarations.has(declaration) || isInherited(comment.text))
    .map(({ comment }) => ({
      edit: edits.reduce((best, each) => (distance(each, comment) < distance(best, comment) ? each : best)),
      reason: `it would part ${comment.text} from its declaration; keep or remove the two together`,
    }));
}

function identitiesIn(file: SourceFile): Set<string | undefined> {
  const methods = file.declarations.filter(({ keyword, names }) => keyword === "func" && names.length === 0);
  const declared = file.declarations.flatMap((each) => each.names);
  const names = [...declared, ...methods.map((each) => identityOf(file.nodeOf(each)))];
  return new Set(names.filter((name) => name !== "_" && name !== "init"));
}
