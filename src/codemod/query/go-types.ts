// Types as a script sees them.
import { looksStandard } from "../../go/packages/module.js";
import { isExported, isPredeclaredType } from "../../go/syntax/predeclared.js";
import type { Description } from "../../go/toolchain/checker.js";
import type { GoType } from "../transform-api.js";

/** A string, which is a struct's tag, or a name after an import path. */
const QUALIFIED = /"(?:[^"\\]|\\.)*"|(\w[\w.~+/-]*)\.([\w\u0080-\uffff]+)/g;
const DEFAULT_TYPES: Readonly<Record<string, string | undefined>> = {
  bool: "bool",
  int: "int",
  rune: "rune",
  float: "float64",
  complex: "complex128",
  string: "string",
};

/** Marks a type that no text can name. */
const UNSPEAKABLE = Symbol("unspeakable");

/** The first type of an answer, linked to the others. */
export function linked(descriptions: readonly Description[]): GoType {
  const types = descriptions.map(({ text, kind, untyped }) => ({ text, kind, ...(untyped && { untyped }) }));
  for (const [index, { text, underlying, element, key, isUnspeakable }] of descriptions.entries()) {
    Object.assign(
      types[index]!,
      element !== undefined && { element: types[element] },
      key !== undefined && { key: types[key] },
    );
    if (isUnspeakable) Object.defineProperty(types[index], UNSPEAKABLE, { value: true });
    // A type is often its own underlying type, which must not send a printer round in circles.
    const hidden = { underlying: types[underlying], toString: () => text, toJSON: () => jsonOf(descriptions, index) };
    for (const [name, value] of Object.entries(hidden)) Object.defineProperty(types[index], name, { value });
  }
  return types[0] as GoType;
}

function jsonOf(descriptions: readonly Description[], index: number): object {
  const { text, kind, untyped, underlying, element, key } = descriptions[index]!;
  const textOf = (at: number | undefined): string | undefined => descriptions[at ?? -1]?.text;
  return { text, kind, untyped, underlying: textOf(underlying), element: textOf(element), key: textOf(key) };
}

/** What a type's text depends on in the place where it goes. */
interface Place {
  readonly ownPackage: string;
  /** Whether a predeclared type's name, or that of a type of the package, has its usual meaning there. */
  readonly reaches: (name: string, kind: "predeclared" | "type") => boolean;
  /** Imports a package. It is called only once the whole type is known to be within reach. */
  readonly nameOf: (path: string) => string;
}

export function spell(type: GoType | string, { ownPackage, reaches, nameOf }: Place): string | undefined {
  const text = String(type);
  const bare = text.replace(QUALIFIED, "").match(/\w+/g) ?? [];
  if (UNSPEAKABLE in Object(type) || bare.some((name) => isPredeclaredType(name) && !reaches(name, "predeclared")))
    return undefined;
  if (text.startsWith("untyped ")) return DEFAULT_TYPES[text.slice("untyped ".length)];
  const isHidden = ([, path, name]: RegExpMatchArray): boolean =>
    path !== undefined &&
    (path === ownPackage ? !reaches(name!, "type") : !isExported(name!) || !mayImport(ownPackage, path));
  if (text.startsWith("(") || [...text.matchAll(QUALIFIED)].some(isHidden)) return undefined;
  return text.replace(QUALIFIED, (whole, path: string | undefined, name: string) =>
    path === undefined ? whole : path === ownPackage ? name : `${nameOf(path)}.${name}`,
  );
}

function mayImport(importer: string, path: string): boolean {
  const parent = /^(.*\/|)internal(?:\/|$)/.exec(path)?.[1];
  if (parent === undefined) return true;
  return parent === "" ? looksStandard(importer) : `${importer.replace(/_test$/, "")}/`.startsWith(parent);
}
