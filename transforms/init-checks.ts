// func init() {
// 	if size != 8 {
// 		panic("it is written to disk")
// 	}
// }
//
// becomes
//
// // it is written to disk
// var _ [0]struct{} = [size - 8]struct{}{}
import type { Collection, Node, Transform } from "stringer-migrate";
import { unquote } from "../src/go/syntax/literals.js";
import { oneLine } from "../src/go/syntax/one-line.js";
import { comparisonsFor } from "./assertions/conditions.js";
import { contextOf, report, type FileContext } from "./assertions/context.js";
import { formFor } from "./assertions/forms/choose.js";
import { joinPieces, type CodePiece } from "./assertions/forms/index-text.js";
import { checksIn, initFunctions, statementsOf, type InitCheck } from "./assertions/init-checks.js";
import { messages, type Message } from "./assertions/messages.js";
import { declarationOf, someWithin } from "./assertions/sites.js";
import { whyNotTrue } from "./assertions/truth.js";
import { mayHoldInit } from "./shortcuts/audits.js";

/** A check that can move out of `init`, with the comment lines and the assertions that replace it. */
interface MovableCheck {
  readonly check: InitCheck;
  readonly message: readonly string[];
  readonly assertions: readonly CodePiece[][];
}

/** Matches text that a tool would obey as a directive if a comment started with it. */
const DIRECTIVE = /^(?:\+build|nolint|lint:|stringer-migrate:|Code generated |Deprecated:)/;

const initChecks: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  for (const init of initFunctions(context.root)) {
    const moves = checksIn(init, context.root).flatMap((check) => asMovable(check, context) ?? []);
    if (moves.length === 0) continue;
    moveOut(moves, init, context);
    const packages = moves.flatMap(({ check }) => check.callee.split(".").slice(0, -1));
    for (const path of packages) context.root.removeImportIfUnused(path, { keepComments: true });
    api.stats("assertions", moves.flatMap(({ assertions }) => assertions).length);
  }
  const moved = context.root.toSource();
  return moved === source ? source : withoutOuterBlankLines(moved, context);
};
// A false check would now break the build, so the type checker must confirm that each one holds.
initChecks.needsTypes = true;
initChecks.prefilter = mayHoldInit;
export default initChecks;

/** Returns the replacement for a check, or undefined if it must stay. A constant check that stays gets a finding. */
function asMovable(check: InitCheck, context: FileContext): MovableCheck | undefined {
  const { root } = context;
  const { statement } = check;
  const condition = statement.field("condition");
  const message = messageOf(check);
  const comparisons = comparisonsFor(condition, false);
  const doesNothingElse = !statement.field("initializer") && !statement.field("alternative");
  if (!message || !comparisons || !doesNothingElse || root.isIgnored(statement)) return undefined;
  const areIntegers = comparisons.flatMap(({ node }) => node.children.map((side) => root.isInteger(side)));
  if (areIntegers.includes(false) || namesLocal(condition, root)) return undefined;
  const verdict = root.constness(condition);
  if (verdict.kind === "not-constant") return undefined;

  const stay = (reason: Message): undefined => void report(context, reason, statement);
  if (verdict.kind === "unknown") return stay(messages.initUnproven(verdict.reason));
  const failure = whyNotTrue(comparisons, context);
  if (failure) return stay(failure.isFalse ? messages.initFails(failure.text) : messages.initUnproven(failure.text));
  // Names are looked up from the package clause, because the assertion will be at package level.
  const [packageLevel] = declarationOf(statement).parent!.children as [Node];
  const forms = comparisons.map((comparison) => formFor(comparison, packageLevel, context));
  if (forms.includes(undefined))
    return stay(messages.initUnproven("it needs the map form, and false or bool may be redefined"));
  const assertions = comparisons.map((comparison, at) => ["var ", ...forms[at]!.print(comparison, true, context)]);
  return { check, message, assertions };
}

function namesLocal(condition: Node, root: Collection): boolean {
  return someWithin(condition, (node) => {
    const binding = node.is("identifier", "type_identifier") ? root.resolve(node) : undefined;
    return binding !== undefined && "local" in binding && binding.local;
  });
}

/** Returns a check's failure message as `//` comment lines, or undefined if the message is not a plain string. */
function messageOf({ stop, callee }: InitCheck): string[] | undefined {
  const [argument, another] = stop.field("arguments").children;
  if (callee === "os.Exit") return argument!.is("int_literal") ? [] : undefined;
  if (another || !argument?.is("interpreted_string_literal", "raw_string_literal")) return undefined;
  const text = unquote(argument.text)!.trim();
  if ((callee.endsWith("f") && text.includes("%")) || text.includes("// stringer-migrate:")) return undefined;
  const lines = text.split(/\r?\n/).map((line) => line.trim());
  const isPlain = lines.every((line) => !DIRECTIVE.test(line) && !/[\p{Cc}\p{Cf}\uFFFD]/u.test(line));
  if (!isPlain) return [`// ${oneLine(argument.text)}`];
  return text === "" ? [] : lines.map((line) => `// ${line}`.trimEnd());
}

/** Moves checks, with their comments, above `init` as assertions. If `init` has nothing else, they replace it. */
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

/** Returns a comment's text, with a space added to `//go:generate` and the like, which take effect in column one. */
function asComment({ text }: Node): string {
  return text.replace(/^\/\/(?=go:|line |export )/, "// ");
}
