// The array form, as a declaration and as a comparison:
//
// var _ [0]struct{} = [got - want]struct{}{}
// _ = [0]struct{}{} == [got - want]struct{}{}
//
// In a function, a linter's fix drops the declaration's type, after which it accepts any positive difference.
// Linters leave generated files and package-level declarations alone.
import type { Node } from "stringer-migrate";
import type { Context } from "../context.js";
import {
  declaredType,
  discarded,
  equalsSign,
  hasGoto,
  isAtPackageLevel,
  isEmptyStruct,
  lengthOfEmptyArray,
  replaceValue,
  type Site,
} from "../sites.js";
import { equationOf, type AssertionForm } from "./form.js";
import { inBrackets, spacedOut, type Piece } from "./index-text.js";

const TYPE = "[0]struct{}";

export const arrayForm: AssertionForm = {
  signs: [`_ ${TYPE} = [`, `${TYPE}{} == [`],
  insistsOnConstants: true,
  predeclared: [],
  objection: () => undefined,
  generatedLine: (name, value) => `var _ ${TYPE} = ${literal([name, " - ", value]).join("")}`,
  writtenLine: (name, value) => `_ = ${TYPE}{} == ${literal([name, " - ", value]).join("")}`,

  write(site, context) {
    const { j } = context.api;
    const { blank, holder } = site;
    const array = literal(inBrackets(site, context.source, spacedOut));
    if (!isDeclared(site, context)) return replaceValue(site, [`${TYPE}{} == `, ...array], j);
    const keyword = holder.is("var_spec") ? "" : "var ";
    j(holder).replaceWith([keyword, blank, ` ${TYPE}`, equalsSign(site), ...array]);
  },

  assertion({ holder, index, conversion }, { root, source }) {
    // A floating-point difference can be converted, and cannot be an array's length.
    const length = conversion && !root.isIntegral(index) ? conversion : index;
    return [isAtPackageLevel(holder) ? `_ ${TYPE} = ` : `_ = ${TYPE}{} == `, ...literal(spacedOut(length, source))];
  },

  equationIn(node) {
    const index = readArrayForm(node)?.index;
    return index && equationOf(index);
  },
};

/** What a literal asserts to be zero, if it is the form in any spelling, the conversion `[0]struct{}(…)` included. */
export function readArrayForm(
  node: Node<"composite_literal">,
): { index: Node; spelling: "declaration" | "expression" } | undefined {
  const index = lengthOfEmptyArray(node);
  if (!index || index.text === "0") return undefined;
  const use = discarded(node);
  if (use) return isZeroArray(declaredType(use)) ? { index, spelling: "declaration" } : undefined;
  const parent = node.parent!;
  if (!parent.is("binary_expression", "type_conversion_expression")) return undefined;
  const other = parent.children.find((each) => each !== node)!;
  const type = other.is("composite_literal") ? other.field("type") : other;
  return isZeroArray(type) && discarded(parent) ? { index, spelling: "expression" } : undefined;
}

function isZeroArray(type: Node | undefined): boolean {
  return type?.is("array_type") === true && type.field("length").text === "0" && isEmptyStruct(type.field("element"));
}

function literal(length: readonly Piece[]): Piece[] {
  return ["[", ...length, "]struct{}{}"];
}

/** Whether the declaration can stand in place of the site's statement, and is safe from linters there. */
function isDeclared({ holder, blank, alone }: Site, { root }: Context): boolean {
  if (!alone || blank.type !== "identifier") return false;
  if (isAtPackageLevel(holder)) return true;
  if (!root.isGenerated()) return false;
  if (holder.type === "var_spec") return true;
  return holder.parent!.type === "statement_list" && !hasGoto(holder, root);
}
