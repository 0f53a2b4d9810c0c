// The two findings of a rule that rewrites.
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { FindingCode } from "../../findings.js";
import type { Session } from "../../session.js";

type Place = Pick<SyntaxNode, "file" | "start"> & { readonly end?: number };

export function leave(session: Session, { file, start, end }: Place, reason: string): void {
  session.report("cannot-edit" satisfies FindingCode, `this match is left as it is: ${reason}`, file, start, end);
}

export function pointOut(session: Session, { file, start, end }: Place, cautions: readonly string[]): void {
  if (cautions.length === 0) return;
  session.report("check-edit" satisfies FindingCode, `check this edit: ${cautions.join("; and ")}`, file, start, end);
}
