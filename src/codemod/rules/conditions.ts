// Whether a capture meets a condition of `--where`.
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { Session } from "../session.js";
import type { Condition } from "./read/conditions.js";

/** A type that is not known passes neither `=` nor `!=`. */
export function meetsCondition(condition: Condition, capture: SyntaxNode | undefined, session: Session): boolean {
  if (!capture) return false;
  if (condition.kind === "text")
    return condition.regExp.test(capture.text.replaceAll("\r\n", "\n")) !== condition.isNegated;
  const members = capture.type === "run" ? capture.children : [capture];
  return members.every((member) => {
    const answers = condition.types.map((type) => hasType(member, type, session));
    return condition.isNegated ? answers.every((answer) => answer === false) : answers.includes(true);
  });
}

/** For a capture that failed: the type that it has instead, if that differs by a pointer and a selector takes either. */
export function twinTypeOf(
  condition: Condition,
  capture: SyntaxNode | undefined,
  session: Session,
): string | undefined {
  if (condition.kind !== "type" || condition.isNegated || capture?.parent?.type !== "selector_expression")
    return undefined;
  const twins = condition.types.map((type) => (type.startsWith("*") ? type.slice(1) : `*${type}`));
  return twins.find((twin) => hasType(capture, twin, session));
}

function hasType(node: SyntaxNode, type: string, session: Session): boolean | undefined {
  return session.types.of(node.file, "--where").ask("satisfies", node, type);
}
