import { MigrateError } from "../base/errors.js";
import { misplacedDeclaration } from "../go/syntax/outline.js";
import type { SourceFile } from "../go/syntax/source-file.js";
import { SyntaxNode } from "../go/syntax/syntax-node.js";
import { gofmt } from "../go/toolchain/gofmt.js";
import { NodeCollection } from "./collection.js";
import { changedPartsParse } from "./edit/check/changed-parts.js";
import type { Document } from "./document.js";
import { Imports } from "./edit/imports/imports.js";
import { Edits } from "./edit/pending.js";
import { published } from "./published.js";
import type { Session } from "./session.js";
import type { API, FileInfo, Transform } from "./transform-api.js";

const NOTHING_RETURNED =
  "a transform made edits and returned nothing, so they were dropped; end it with return root.toSource(), or with return null to drop them";

/** Runs one transform on one text, and returns the new text. Throws if the result has a new syntax error. */
export async function runTransform(transform: Transform, file: FileInfo, session: Session): Promise<string> {
  session.types.areAllowed = transform.needsTypes === true;
  const documents = new Map<SourceFile, Document>();
  const result: unknown = await transform(file, apiFor(session, documents), session.options);
  if (result === undefined && [...documents.values()].some(({ edits }) => !edits.isEmpty))
    session.notes.push({ message: NOTHING_RETURNED, isWarning: true });
  session.reportSyntaxErrors(typeof result === "string" && result !== file.source);
  if (result === undefined || result === null || result === file.source) return file.source;
  if (typeof result !== "string") {
    const hint = result instanceof NodeCollection ? "; call toSource() on the collection" : "";
    const kind = typeof result === "object" ? "an object" : `a ${typeof result}`;
    throw new MigrateError(`it returned ${kind}, not a string${hint}`);
  }
  session.history.recordText(result);
  const isSound = session.isWellFormed(result) || (session.takesShortcuts && changedPartsParse(result, session));
  const error = isSound ? undefined : newSyntaxError(session.fileFor(file.source), session.fileFor(result));
  if (error) throw new MigrateError(`its result has a new syntax error: ${error}`);
  session.markWellFormed(file.source, result);
  return result;
}

/** Builds a transform's `api` argument. Each call of `j(text)` stores that text's pending edits in `documents`. */
function apiFor(session: Session, documents: Map<SourceFile, Document>): API {
  const open = (file: SourceFile): Document => {
    const edits = new Edits(file, session.history);
    const document = { session, edits, imports: new Imports(edits, session), open };
    documents.set(file, document);
    return document;
  };
  const j = (input: unknown): NodeCollection => {
    if (typeof input === "string") {
      const file = session.fileFor(input);
      return NodeCollection.of(open(file), [file.root]);
    }
    const nodes: unknown[] = Array.isArray(input) ? input : [input];
    const document = nodes[0] instanceof SyntaxNode ? documents.get(nodes[0].file) : [...documents.values()].at(-1);
    const belongs = (node: unknown): node is SyntaxNode =>
      node instanceof SyntaxNode && node.file === document?.edits.file;
    if (!document || !nodes.every(belongs)) throw new MigrateError("j takes source text, or nodes of one text");
    return NodeCollection.of(document, nodes);
  };
  return published({
    j,
    jscodeshift: j,
    report: (message, at, code = "report") => {
      const node = nodeArgument("report", message, at);
      session.report(String(code), message, node?.file, node?.start, node?.end);
    },
    note: (message, at) => session.note(message, nodeArgument("note", message, at)),
    warn: (message, at) => session.note(message, nodeArgument("warn", message, at), { isWarning: true }),
    stats: (name, quantity = 1) => session.count(String(name), quantity),
  });
}

function nodeArgument(method: string, message: unknown, at: unknown): SyntaxNode | undefined {
  if (typeof message === "string" && (at === undefined || at instanceof SyntaxNode)) return at;
  throw new MigrateError(`${method} takes a message, and then a node`);
}

/** Describes a syntax error that only `after` has, if any. gofmt decides, unless it cannot read `before` either. */
function newSyntaxError(before: SourceFile, after: SourceFile): string | undefined {
  if (before.header.packageName !== undefined && after.header.packageName === undefined)
    return "the package clause is gone";
  const verdict = gofmt(after.source);
  if (verdict.kind === "formatted") return undefined;
  if (verdict.kind === "syntax-error" && gofmt(before.source).kind === "formatted")
    return verdict.message.split("\n")[0];

  const misplaced = misplacedDeclaration(before.declarations) ? undefined : misplacedDeclaration(after.declarations);
  if (misplaced) return `${after.position(misplaced.start).line}:1: this ${misplaced.keyword} is out of place`;

  const brokenOnlyIn = (file: SourceFile, other: SourceFile): number[] => {
    const unchanged = new Set(other.declarations.map(({ start, end }) => other.source.slice(start, end)));
    const changed = file.declarations.filter(({ start, end }) => !unchanged.has(file.source.slice(start, end)));
    return changed.flatMap((declaration) => file.errorIn(declaration) ?? []);
  };
  const errors = brokenOnlyIn(after, before);
  if (errors.length <= brokenOnlyIn(before, after).length) return undefined;
  const { line, column } = after.position(errors[0]!);
  return `${line}:${column}: the declaration does not parse`;
}
