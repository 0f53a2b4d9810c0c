// func init() {
// 	if size != 8 {
// 		panic("it is written to disk")
// 	}
// }
//
// becomes
//
// // If this fails to compile: it is written to disk
// var _ [0]struct{} = [size - 8]struct{}{}
import type { Node, Transform } from "stringer-migrate";
import { conjunctsOf } from "./assertions/conditions.js";
import { contextOf, report, type FileContext } from "./assertions/context.js";
import { formFor } from "./assertions/forms/choose.js";
import { joinPieces, type CodePiece } from "./assertions/forms/index-text.js";
import { checksIn, initFunctions, isOnConstants, statementsOf, type InitCheck } from "./assertions/init-checks.js";
import { messages, type Message } from "./assertions/messages.js";
import { mayHoldLastImport, namesLocal, namesPlatform, packagesIn } from "./assertions/names-used.js";
import { declarationOf } from "./assertions/sites.js";
import { commentFor } from "./assertions/stop-message.js";
import { whyNotTrue, whyNotTrueOnDefaultTarget } from "./assertions/truth.js";
import { mayHoldInit } from "./shortcuts/audits.js";

/** An `if … { panic(…) }` that can move out of `init`, with the comment lines and assertions that replace it. */
interface MovableCheck {
  readonly check: InitCheck;
  readonly message: readonly string[];
  readonly assertions: readonly CodePiece[][];
}

const initChecks: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;
  for (const init of initFunctions(root)) {
    const moves = checksIn(init, root, api.j).flatMap((check) => asMovable(check, context) ?? []);
    if (moves.length === 0) continue;
    moveOut(moves, init, context);
    const packages = new Set(moves.flatMap(({ check }) => packagesIn(check.stop, root)));
    for (const path of packages) root.removeImportIfUnused(path, { keepComments: true });
    api.stats("assertions", moves.flatMap(({ assertions }) => assertions).length);
  }
  const moved = context.root.toSource();
  return moved === source ? source : withoutOuterBlankLines(moved, context);
};
// A false check would now break the build, so the type checker must confirm that each one holds.
initChecks.needsTypes = true;
initChecks.prefilter = mayHoldInit;
export default initChecks;

/** Returns compile-time assertions to replace a run-time check in `init`, or undefined, perhaps reporting why not. */
function asMovable(check: InitCheck, context: FileContext): MovableCheck | undefined {
  const { api, root } = context;
  const { statement, stop, complication } = check;
  if (root.isIgnored(statement)) return undefined;
  const note = (reason: string): undefined => {
    if (isOnConstants(check, root)) api.note(`this check on constants stays in init, since ${reason}`, statement);
  };
  if (complication) return note(complication);
  const condition = (statement as Node<"if_statement">).field("condition");
  const verdict = root.constness(condition);
  if (verdict.kind === "not-constant") return undefined;
  if (namesPlatform(condition, root)) return note("it depends on GOOS or GOARCH, and would stop a cross-build");
  if (namesLocal(statement, root)) return note("it names something that is declared in init");
  const message = commentFor(stop, root);
  if (!message) return note("its message is not made of constants, or cannot be a comment");
  if (mayHoldLastImport(stop, condition, root)) return note("its message may be the last use of an import");

  const stay = (reason: Message): undefined => void report(context, reason, statement);
  if (verdict.kind === "unknown") return stay(messages.initUnproven(verdict.reason));
  const invariants = conjunctsOf(condition, false, root);
  const failure = whyNotTrue(invariants, context);
  if (failure) return stay(failure.isFalse ? messages.initFails(failure.text) : messages.initUnproven(failure.text));
  // Names are looked up from the package clause, because the assertion will be at package level.
  const [packageLevel] = declarationOf(statement).parent!.children as [Node];
  const forms = invariants.map((invariant) => formFor(invariant, packageLevel, context));
  if (forms.includes(undefined))
    return stay(messages.initUnproven("it needs the map form, and false or bool may be redefined"));
  const assertions = invariants.map((invariant, at) => ["var ", ...forms[at]!.print(invariant, true, context)]);
  const onDefault = whyNotTrueOnDefaultTarget(invariants, context);
  if (onDefault) api.warn(`this check will stop the build where it now stops the program: ${onDefault}`, statement);
  return { check, message, assertions };
}

/** Turns `if … { panic(…) }` checks into assertions above `init`, comments included. Removes `init` if emptied. */
function moveOut(
  moves: readonly MovableCheck[],
  init: Node<"function_declaration">,
  { api: { j }, source }: FileContext,
): void {
  const isEmptied = moves.length === statementsOf(init.field("body")).length;
  const pending = j(init).find("comment").nodes().reverse();
  const paragraphs: string[] = [];
  for (const { check, message, assertions } of moves) {
    const { statement } = check;
    const start = isEmptied ? init.start : (j(statement).commentsAbove().nodes()[0] ?? statement).start;
    const lineEnd = source.indexOf("\n", statement.end);
    const kept = assertions.flat().filter((piece) => typeof piece !== "string");
    const comments: Node[] = [];
    while (pending.length > 0 && (pending.at(-1)!.start < lineEnd || lineEnd < 0)) comments.push(pending.pop()!);
    const own = comments.filter(
      (comment) =>
        comment.start >= start && !kept.some((span) => span.start <= comment.start && comment.end <= span.end),
    );
    const code = assertions.map((pieces) => joinPieces(pieces, source));
    paragraphs.push([...own.map(asComment), ...message, ...code].join("\n"));
    if (!isEmptied) j([...own, statement]).remove();
  }
  if (!isEmptied) return void j(init).insertBefore(paragraphs.join("\n\n"));

  // Comments after the last check must not end up directly above the next declaration, as if they documented it.
  const isFollowed = /^[^\n]*\n[ \t]*\S/.test(source.slice(init.end));
  if (pending.length > 0)
    paragraphs.splice(isFollowed ? -1 : paragraphs.length, 0, pending.reverse().map(asComment).join("\n"));
  j(init)
    .commentsAbove()
    .filter({ text: /^\/\/go:(?!generate\b)/ })
    .remove();
  j(init).replaceWith(paragraphs.join("\n\n"));
}

/** Returns the source without the blank lines that removed checks left at the start or end of an `init` body. */
function withoutOuterBlankLines(moved: string, { api: { j }, source }: FileContext): string {
  const root = j(moved);
  const bodies = initFunctions(root).flatMap((init) => init.field("body") ?? []);
  j(bodies.filter(({ text }) => !source.includes(text))).replaceWith(
    ({ text }) => text.replace(/^(\{\r?\n)(?:[ \t]*\r?\n)+/, "$1").replace(/\n(?:[ \t]*\r?\n)+\}$/, "\n}"),
    { formatted: true },
  );
  return root.toSource();
}

/** Returns a comment's text. `//go:generate` and the like get a space, or they would take effect once unindented. */
function asComment({ text }: Node): string {
  return text.replace(/^\/\/(?=go:|line |export )/, "// ");
}
