// Parses the conditions of `--where`, such as `N=int`, `S~^a`, `X is pure` and `B uses I`.
import { MigrateError } from "../../../base/errors.js";
import { regExpOf } from "../../../base/regexp/go-syntax.js";
import { isPredeclaredType } from "../../../go/syntax/predeclared.js";
import type { GoType } from "../../transform-api.js";

interface ConditionBase {
  /** The whole condition, as the user wrote it. */
  readonly text: string;
  readonly name: string;
  readonly isNegated: boolean;
}

export type Condition =
  | (ConditionBase & { readonly kind: "type"; readonly types: readonly string[] })
  | (ConditionBase & { readonly kind: "text"; readonly regExp: RegExp })
  | (ConditionBase & { readonly kind: "constant" | "pure" })
  | (ConditionBase & { readonly kind: "type kind"; readonly typeKind: TypeKind });

/** A condition on two captures. In `B uses I`, `name` is B and `object` is I. */
export interface Relation extends ConditionBase {
  readonly kind: "uses" | "changes";
  readonly object: string;
}

/** For each class of basic types, a test of a type's name. A constant's may be "untyped int" or the like. */
export const BASIC_CLASSES = {
  integer: /^(?:untyped )?(?:u?int\d*|uintptr|byte|rune)$/,
  float: /^(?:untyped )?float\d*$/,
  complex: /^(?:untyped )?complex\d*$/,
  numeric: /^(?:untyped )?(?:(?:u?int|float|complex)\d*|uintptr|byte|rune)$/,
  string: /^(?:untyped )?string$/,
  boolean: /^(?:untyped )?bool$/,
};

export type TypeKind = GoType["kind"] | keyof typeof BASIC_CLASSES;

const TYPE_KINDS: readonly TypeKind[] = [
  ...(Object.keys(BASIC_CLASSES) as TypeKind[]),
  "basic",
  "array",
  "slice",
  "map",
  "channel",
  "pointer",
  "struct",
  "function",
  "interface",
  "type-parameter",
  "tuple",
];
const NAME = String.raw`[$@]*([\w.-]+)`;
const WITH_SIGN = new RegExp(String.raw`^\s*${NAME}(\s*)(!?)([=~])([^]*)$`);
const WITH_IS = new RegExp(String.raw`^${NAME} is (not )?(\S+)$`);
const WITH_VERB = new RegExp(`^${NAME} (uses|changes|does not use|does not change) ${NAME}$`);

export function conditionOf(text: string): Condition | Relation {
  const condition = comparisonOf(text) ?? propertyOf(text) ?? relationOf(text);
  if (condition) return condition;
  throw new MigrateError(
    `--where takes NAME=TYPE, NAME!=TYPE, NAME~REGEXP or NAME!~REGEXP, not ${JSON.stringify(text)}; in words, for captures $X and $Y, it takes "X is constant", "X is pure" (it holds no call), "X is slice" or another kind of type, "X uses Y" and "X changes Y", or their opposites with "is not" and "does not"`,
  );
}

export function isRelation(condition: Condition | Relation): condition is Relation {
  return "object" in condition;
}

export function namesInCondition(condition: Condition | Relation): string[] {
  return isRelation(condition) ? [condition.name, condition.object] : [condition.name];
}

function comparisonOf(text: string): Condition | undefined {
  const [, name, space, not, sign, rest] = WITH_SIGN.exec(text) ?? [];
  if (name === undefined || rest!.trim() === "") return undefined;
  const common = { text, name, isNegated: not === "!" };
  if (sign === "~") return { ...common, kind: "text", regExp: regExpOf(space ? rest!.trimStart() : rest!) };
  const types = alternativesIn(rest!);
  if (types.includes("")) throw new MigrateError(`--where ${text} has a | with no type beside it`);
  return { ...common, kind: "type", types };
}

function propertyOf(text: string): Condition | undefined {
  const [, name, not, word] = WITH_IS.exec(singleSpaced(text)) ?? [];
  if (name === undefined) return undefined;
  const common = { text, name, isNegated: not !== undefined };
  if (word === "constant" || word === "pure") return { ...common, kind: word };
  const typeKind = TYPE_KINDS.find((kind) => kind === word);
  if (typeKind) return { ...common, kind: "type kind", typeKind };
  const isType = alternativesIn(word!).every((each) => isPredeclaredType(each) || /\W/.test(each));
  const advice = isType ? `; for a type, write ${name}${not ? "!" : ""}=${word}` : "";
  throw new MigrateError(`--where ${text} must end in one of constant, pure, ${TYPE_KINDS.join(", ")}${advice}`);
}

function relationOf(text: string): Relation | undefined {
  const [, name, verb, object] = WITH_VERB.exec(singleSpaced(text)) ?? [];
  if (name === undefined) return undefined;
  const kind = verb!.includes("use") ? "uses" : "changes";
  return { text, name, isNegated: verb!.startsWith("does not"), kind, object: object! };
}

function singleSpaced(text: string): string {
  return text.trim().replace(/\s+/g, " ");
}

/** Splits `A|B` into its types. A `|` inside brackets is part of a type, as in `interface{ A | B }`. */
function alternativesIn(text: string): string[] {
  const types = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number("([{".includes(character)) - Number(")]}".includes(character));
    if (character === "|" && depth === 0) types.push("");
    else types[types.length - 1] += character;
  }
  return types.map((type) => type.trim());
}
