// Evaluates the conditions of `--where` on the captures of a match.
import { testInTime } from "../../../base/regexp/timed.js";
import { meaningsFrom } from "../../../go/semantics/names/meaning.js";
import { unparen, type SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { membersOf } from "../../edit/template/words.js";
import type { Match } from "../../query/match.js";
import { withDescendants } from "../../query/search.js";
import type { Session } from "../../session.js";
import { BASIC_CLASSES, type Condition, type Relation, type TypeKind } from "../read/conditions.js";
import { SideEffects } from "../review/side-effects.js";
import { changesName, usesName } from "./name-usage.js";

/** Reports whether a capture meets a condition. An unknown answer fails both the condition and its negation. */
export function meetsCondition(condition: Condition, capture: SyntaxNode | undefined, session: Session): boolean {
  if (!capture) return false;
  const wanted = !condition.isNegated;
  const members = membersOf(capture);
  switch (condition.kind) {
    case "text":
      return testInTime(condition.regExp, capture.text.replaceAll("\r\n", "\n"), capture.file.searchTime) === wanted;
    case "pure":
      return isPure(members, session) === wanted;
    case "constant":
      return members.every((member) => session.constness(member).kind === (wanted ? "constant" : "not-constant"));
    case "type kind":
      return members.every((member) => hasKind(member, condition.typeKind, session) === wanted);
    case "type":
      return members.every((member) => {
        const answers = condition.types.map((type) => hasType(member, type, session));
        return wanted ? answers.includes(true) : answers.every((answer) => answer === false);
      });
  }
}

/** Reports whether a match meets `B uses I` or `B changes I`. If `I` is a sequence, any one of its names is enough. */
export function meetsRelation(relation: Relation, { captures }: Match, session: Session): boolean {
  const code = captures[relation.name];
  const object = captures[relation.object];
  if (!code || !object) return false;
  const ask = relation.kind === "uses" ? usesName : changesName;
  const answers = membersOf(object).map((name) => ask(code, name, session));
  return relation.isNegated ? answers.every((answer) => answer === false) : answers.includes(true);
}

/** For a failed condition `X=T` on the `X` of `X.f`, returns `*T` if that would hold (or `T` for `X=*T`), as a hint. */
export function pointerVariantOf(condition: Condition, { captures }: Match, session: Session): string | undefined {
  const capture = captures[condition.name];
  if (condition.kind !== "type" || condition.isNegated || capture?.parent?.type !== "selector_expression")
    return undefined;
  const variants = condition.types.map((type) => (type.startsWith("*") ? type.slice(1) : `*${type}`));
  return variants.find((variant) => hasType(capture, variant, session));
}

function hasType(node: SyntaxNode, type: string, session: Session): boolean | undefined {
  return session.types.of(node.file, "--where").ask("satisfies", node, type);
}

/** Reports whether a node's type is of the `wanted` kind. Undefined if the type is unknown or a type parameter. */
function hasKind(node: SyntaxNode, wanted: TypeKind, session: Session): boolean | undefined {
  const types = session.types.of(node.file, "--where").ask("type", node);
  if (!types) return undefined;
  const { kind, underlying } = types[0]!;
  if (kind === wanted) return true;
  if (kind === "type-parameter") return undefined;
  const classes: Partial<Record<TypeKind, RegExp>> = BASIC_CLASSES;
  return classes[wanted]?.test(types[underlying]!.text) ?? false;
}

function isPure(nodes: readonly SyntaxNode[], session: Session): boolean | undefined {
  const effects = new SideEffects(session);
  if (!nodes.some((node) => effects.areIn(node))) return true;
  const meaningOf = meaningsFrom(session.names);
  // An unresolved name may be a type, which would make its call a conversion.
  const isCertain = (node: SyntaxNode): boolean => {
    if (node.type === "unary_expression") return node.field("operator")!.text === "<-";
    if (node.type !== "call_expression") return false;
    const callee = unparen(node.field("function")!);
    const base = callee.type === "selector_expression" ? callee.children[0]! : callee;
    const meaning = base.type === "identifier" ? meaningOf(callee) : "value";
    if (meaning === "predeclared") return effects.areIn(node) && !effects.areIn(node.field("arguments")!);
    return meaning !== "unknown" && meaning !== "type" && effects.areIn(node);
  };
  return nodes.flatMap(withDescendants).some(isCertain) ? false : undefined;
}

export function asksAboutTypes({ kind }: Condition): boolean {
  return kind === "type" || kind === "type kind";
}
