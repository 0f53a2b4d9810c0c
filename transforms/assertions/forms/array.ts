// The array form, as a declaration and as a comparison:
//
// var _ [0]struct{} = [got - want]struct{}{}
// _ = [0]struct{}{} == [got - want]struct{}{}
//
// In a function, a linter's fix drops the declaration's type, after which it accepts any positive difference.
// Linters leave generated files and package-level declarations alone.
import type { Node } from "stringer-migrate";
import { declarationOrSelf } from "../bounds/bounds.js";
import type { FileContext } from "../context.js";
import {
  declaredType,
  discarded,
  equalsSign,
  hasGoto,
  isAtPackageLevel,
  isZeroArray,
  lengthOfEmptyArray,
  replaceValue,
  type Discarded,
} from "../sites.js";
import { equationOf, type AssertionForm, type Invariant } from "./form.js";
import { asOperand, isAdditive, marginsOf, operatorAs, spacedOut, withMargins, type CodePiece } from "./index-text.js";

const TYPE = "[0]struct{}";

export const arrayForm: AssertionForm = {
  requiresConstants: true,
  predeclared: [],
  refusalAt: () => undefined,
  generatedLine: (name, value) => `var _ ${TYPE} = ${literal([name, " - ", value]).join("")}`,
  writtenLine: (name, value) => `_ = ${TYPE}{} == ${literal([name, " - ", value]).join("")}`,

  canExpress(invariant, root) {
    if (invariant.kind === "zero") return true;
    if (invariant.kind !== "comparison" || invariant.operator !== "==") return false;
    const answers = invariant.node.children.map((side) => root.isInteger(side));
    return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
  },

  write(assertion, context) {
    const { j } = context.api;
    const { blank, statement, value, invariant, margins, raisedComments = [] } = assertion;
    const array = literal(withMargins(lengthFor(invariant, context), margins, context.source));
    const comparison = [`${TYPE}{} == `, ...array];
    const declaration = [statement.is("var_spec") ? "" : "var ", blank, ` ${TYPE}`, equalsSign(assertion), ...array];
    const isDeclaration = isDeclared(assertion, context);
    if (raisedComments.length > 0) {
      const line = declarationOrSelf(statement);
      const start = { start: line.start, end: isDeclaration ? statement.start : value.start };
      // A directive such as `//go:generate` would take effect in column one, so it is commented out.
      const above = raisedComments.map(({ text }) => `${text.replace(/^(?=\/\/(?:go:|line |export ))/, "// ")}\n`);
      j(line).replaceWith([...above, start, ...(isDeclaration ? declaration : comparison)]);
    } else if (isDeclaration) j(statement).replaceWith(declaration);
    else replaceValue(assertion, comparison, j);
  },

  print(invariant, isAtPackageLevel, context) {
    return [isAtPackageLevel ? `_ ${TYPE} = ` : `_ = ${TYPE}{} == `, ...literal(lengthFor(invariant, context))];
  },

  read(node, { source }) {
    const found = readArrayForm(node);
    if (!found) return undefined;
    const { use, index, syntax } = found;
    if (syntax === "declaration" ? !use.alone : declaredType(use.statement)) return undefined;
    const margins = marginsOf(index, node.start, node.end, source);
    return { ...use, invariant: { kind: "zero", node: index }, margins };
  },

  equationIn(node) {
    const index = readArrayForm(node)?.index;
    return index && equationOf(index);
  },
};

/** Recognises `[n]struct{}{}` as an assertion that n is 0: assigned, compared or converted to `[0]struct{}`. */
function readArrayForm(
  node: Node<"composite_literal">,
): { use: Discarded; index: Node; syntax: "declaration" | "expression" } | undefined {
  const index = lengthOfEmptyArray(node);
  if (!index || index.text === "0") return undefined;
  const use = discarded(node);
  if (use) return isZeroArray(declaredType(use.statement)) ? { use, index, syntax: "declaration" } : undefined;
  const parent = node.parent!;
  if (!parent.is("binary_expression", "type_conversion_expression")) return undefined;
  const other = parent.children.find((each) => each !== node)!;
  const type = other.is("composite_literal") ? other.field("type") : other;
  const outer = isZeroArray(type) ? discarded(parent) : undefined;
  return outer && { use: outer, index, syntax: "expression" };
}

/** Returns the `N` for an assertion's `[N]struct{}`: an expression that is zero exactly when the invariant holds. */
function lengthFor(invariant: Invariant, { root, source }: FileContext): CodePiece[] {
  if (invariant.kind === "comparison") return differenceOf(invariant.node, source);
  const conversion = invariant.kind === "zero" ? invariant.conversion : undefined;
  // A floating-point difference can be converted, and cannot be an array's length.
  return spacedOut(conversion && !root.isIntegral(invariant.node) ? conversion : invariant.node, source);
}

/** Turns an equality into an expression that must be zero: `a == b` into `a - b`, and `a^b == 0` into `a ^ b`. */
function differenceOf(equality: Node<"binary_expression">, source: string): CodePiece[] {
  const left = equality.field("left");
  const right = equality.field("right");
  const isOtherOperation = left.is("binary_expression") && left.field("operator").text !== "-";
  if (right.text === "0" && isOtherOperation) return spacedOut(left, source);
  const minuend = isAdditive(left) ? spacedOut(left, source) : asOperand(left, source);
  const subtrahend = isAdditive(right) ? ["(", ...spacedOut(right, source), ")"] : asOperand(right, source);
  return [...minuend, ...operatorAs("-", equality, source), ...subtrahend];
}

function literal(length: readonly CodePiece[]): CodePiece[] {
  return ["[", ...length, "]struct{}{}"];
}

/** Reports whether an assertion can be written as `var _ [0]struct{} = …` here, and still compile and pass linters. */
function isDeclared({ statement, blank, alone }: Discarded, { root }: FileContext): boolean {
  if (!alone || blank.type !== "identifier") return false;
  if (isAtPackageLevel(statement)) return true;
  if (!root.isGenerated()) return false;
  if (statement.type === "var_spec") return true;
  return statement.parent!.type === "statement_list" && !hasGoto(statement, root);
}
