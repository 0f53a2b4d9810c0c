// The array form, as a declaration and as a comparison:
//
// var _ [0]struct{} = [got - want]struct{}{}
// _ = [0]struct{}{} == [got - want]struct{}{}
//
// In a function, a linter's fix drops the declaration's type, after which it accepts any positive difference.
// Linters leave generated files and package-level declarations alone.
import type { Node } from "stringer-migrate";
import type { Context } from "../context.js";
import { inBrackets, spacedOut, type Piece } from "./index-text.js";
import {
  declaredType,
  discarded,
  equalsSign,
  hasGoto,
  isAtPackageLevel,
  isEmptyStruct,
  replaceValue,
  type Site,
} from "../sites.js";

const TYPE = "[0]struct{}";
export const SIGNS = [`_ ${TYPE} = [`, `${TYPE}{} == [`];

/** The statement in a generated guard that holds a constant to its value. */
export function guardLine(name: string, value: string): string {
  return `var _ ${TYPE} = ${literal([name, " - ", value]).join("")}`;
}

/** The same statement for a hand-written function. */
export function comparisonLine(name: string, value: string): string {
  return `_ = ${TYPE}{} == ${literal([name, " - ", value]).join("")}`;
}

export function write(site: Site, context: Context): void {
  const { j } = context.api;
  const { blank, holder } = site;
  const array = literal(inBrackets(site, context.source, spacedOut));
  if (!isDeclared(site, context)) replaceValue(site, [`${TYPE}{} == `, ...array], j);
  else j(holder).replaceWith([holder.type === "var_spec" ? "" : "var ", blank, ` ${TYPE}`, equalsSign(site), ...array]);
}

/** The spec or the statement that asserts that an expression is zero. */
export function assertion(index: Node, source: string, isDeclaration: boolean): Piece[] {
  return [isDeclaration ? `_ ${TYPE} = ` : `_ = ${TYPE}{} == `, ...literal(spacedOut(index, source))];
}

/** What a literal asserts to be zero, if it is the form in any spelling, the conversion `[0]struct{}(…)` included. */
export function recognise(
  node: Node<"composite_literal">,
): { index: Node; spelling: "declaration" | "expression" } | undefined {
  const index = lengthOf(node);
  if (!index || index.text === "0") return undefined;
  const use = discarded(node);
  if (use) return isZeroArray(declaredType(use)) ? { index, spelling: "declaration" } : undefined;
  const parent = node.parent!;
  if (!parent.is("binary_expression", "type_conversion_expression")) return undefined;
  const other = parent.children.find((each) => each !== node)!;
  const type = other.is("composite_literal") ? other.field("type") : other;
  return isZeroArray(type) && discarded(parent) ? { index, spelling: "expression" } : undefined;
}

/** The `n` of `[n]struct{}{}`. */
export function lengthOf(node: Node<"composite_literal">): Node | undefined {
  const type = node.field("type");
  const isEmpty = node.field("body").children.length === 0;
  return isEmpty && type.is("array_type") && isEmptyStruct(type.field("element")) ? type.field("length") : undefined;
}

function isZeroArray(type: Node | undefined): boolean {
  return type?.is("array_type") === true && type.field("length").text === "0" && isEmptyStruct(type.field("element"));
}

function literal(length: readonly Piece[]): Piece[] {
  return ["[", ...length, "]struct{}{}"];
}

/** Whether the declaration can stand in place of the site's statement, and is safe from linters there. */
function isDeclared({ holder, blank, alone }: Site, { root, api: { j } }: Context): boolean {
  if (!alone || blank.type !== "identifier") return false;
  if (isAtPackageLevel(holder)) return true;
  if (!root.isGenerated()) return false;
  if (holder.type === "var_spec") return true;
  return holder.parent!.type === "statement_list" && !hasGoto(holder, j);
}
