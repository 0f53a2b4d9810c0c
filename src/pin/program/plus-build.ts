// Go before 1.17 reads only `// +build` lines, so a file that is created in such a module gets both syntaxes:
// `//go:build linux && (386 || arm)` is followed by `// +build linux` and `// +build 386 arm`.
import path from "node:path";
import MagicString from "magic-string";
import { findUpwards } from "../../base/files/files.js";
import { lineEndingAt } from "../../base/text/text.js";
import { constraintOf, spellConstraint, type Constraint } from "../../go/packages/constraints.js";
import { minorOf, readManifest } from "../../go/packages/go-mod.js";
import { readHeader } from "../../go/syntax/outline.js";
import { BUILD_LINE } from "./licence.js";

const FIRST_WITH_GO_BUILD = 17;

/** Returns the source with `// +build` lines added, if it has a `//go:build` line and its module needs them. */
export function withPlusBuild(source: string, file: string): string {
  const header = readHeader(source);
  const modern = BUILD_LINE.exec(source);
  const constraint = constraintOf("", header);
  if (!modern || !constraint || !isInOldModule(file)) return source;
  const lines = plusBuildLines(constraint);
  if (lines.length === 0 || header.comments.some((comment) => /^\/\/\s*\+build\s/.test(comment))) return source;

  const text = new MagicString(source);
  const ending = lineEndingAt(source, modern.index);
  const line = modern[0].trimEnd();
  const paragraph = [line, ...lines].join(ending);
  // `// +build` lines have no effect below a block comment.
  if (/^\uFEFF?\/\*/m.test(source.slice(0, modern.index))) {
    text.remove(modern.index, modern.index + modern[0].length);
    text.appendLeft(source.startsWith("\uFEFF") ? 1 : 0, paragraph + ending + ending);
  } else text.update(modern.index, modern.index + line.length, paragraph);
  return text.toString();
}

/** Reports whether a file's module is for Go before 1.17. A go.mod with no go line means Go 1.16. */
function isInOldModule(file: string): boolean {
  const root = findUpwards(path.dirname(file), "go.mod");
  return root !== undefined && minorOf(readManifest(path.join(root, "go.mod")).go) < FIRST_WITH_GO_BUILD;
}

/**
 * Returns the `// +build` lines that gofmt writes for a constraint: an AND of lines, each an OR of words, each an AND
 * of tags. Like gofmt, it returns none for a constraint that nests deeper.
 */
function plusBuildLines(constraint: Constraint): string[] {
  const lines = split(withNegatedTags(constraint), "and").map((line) =>
    split(line, "or").map((word) => split(word, "and")),
  );
  const terms = lines.flat(2);
  if (terms.some(({ op }) => op === "or")) return [];
  const format = (word: readonly Constraint[]): string => word.map((term) => spellConstraint(term)).join(",");
  if (lines.every((words) => words.length === 1)) return [`// +build ${format(terms)}`];
  return lines.map((words) => `// +build ${words.map(format).join(" ")}`);
}

/** Returns an equivalent constraint in which `!` applies only to tags, and no AND or OR has a single operand. */
function withNegatedTags(constraint: Constraint, isNegated = false): Constraint {
  if (constraint.op === "tag") return isNegated ? { op: "not", operand: constraint } : constraint;
  if (constraint.op === "not") return withNegatedTags(constraint.operand, !isNegated);
  const operands = constraint.operands.map((operand) => withNegatedTags(operand, isNegated));
  const opposite = constraint.op === "and" ? "or" : "and";
  return operands.length === 1 ? operands[0]! : { op: isNegated ? opposite : constraint.op, operands };
}

function split(constraint: Constraint, op: "and" | "or"): Constraint[] {
  return constraint.op === op ? constraint.operands.flatMap((operand) => split(operand, op)) : [constraint];
}
