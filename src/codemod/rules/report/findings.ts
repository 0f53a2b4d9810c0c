// Reports the two findings of a rewrite: `cannot-edit` for a match left as it is, `check-edit` for an edit to read.
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { FindingCode } from "../../findings.js";
import type { Session } from "../../session.js";

type FindingSpan = Pick<SyntaxNode, "file" | "start"> & { readonly end?: number };

export function reportRefusal(session: Session, { file, start, end }: FindingSpan, reason: string): void {
  session.report("cannot-edit" satisfies FindingCode, `this match is left as it is: ${reason}`, file, start, end);
}

export function reportWarnings(session: Session, { file, start, end }: FindingSpan, warnings: readonly string[]): void {
  if (warnings.length === 0) return;
  session.report("check-edit" satisfies FindingCode, `check this edit: ${warnings.join("; and ")}`, file, start, end);
}
