// Turns the type checker's descriptions into the `GoType` objects that scripts see, and those into Go code.
import { looksStandard } from "../../go/packages/module.js";
import { isExported, isPredeclaredType } from "../../go/syntax/predeclared.js";
import type { TypeDescription } from "../../go/toolchain/checker.js";
import type { GoType } from "../transform-api.js";

/** Matches a qualified name such as `net/http.Request`. It also matches a struct tag, to skip the names inside it. */
const QUALIFIED = /"(?:[^"\\]|\\.)*"|(\w[\w.~+/-]*)\.([\w\u0080-\uffff]+)/g;
const DEFAULT_TYPES: Readonly<Record<string, string | undefined>> = {
  bool: "bool",
  int: "int",
  rune: "rune",
  float: "float64",
  complex: "complex128",
  string: "string",
};

/** The key of a hidden property that marks a type which Go code cannot name. */
const INACCESSIBLE = Symbol("inaccessible");

/** Builds the `GoType` that `descriptions[0]` describes. Later entries are its element, key and underlying types. */
export function goTypeFrom(descriptions: readonly TypeDescription[]): GoType {
  const types = descriptions.map(({ text, kind, untyped }) => ({ text, kind, ...(untyped && { untyped }) }));
  for (const [index, { text, underlying, element, key, isInaccessible }] of descriptions.entries()) {
    if (element !== undefined) Object.assign(types[index]!, { element: types[element] });
    if (key !== undefined) Object.assign(types[index]!, { key: types[key] });
    if (isInaccessible) Object.defineProperty(types[index], INACCESSIBLE, { value: true });
    // These are not enumerable: a type is often its own underlying type, and printing it must not loop.
    const hidden = { underlying: types[underlying], toString: () => text, toJSON: () => jsonOf(descriptions, index) };
    for (const [name, value] of Object.entries(hidden)) Object.defineProperty(types[index], name, { value });
  }
  return types[0] as GoType;
}

function jsonOf(descriptions: readonly TypeDescription[], index: number): object {
  const { text, kind, untyped, underlying, element, key } = descriptions[index]!;
  const textOf = (at: number | undefined): string | undefined => descriptions[at ?? -1]?.text;
  return { text, kind, untyped, underlying: textOf(underlying), element: textOf(element), key: textOf(key) };
}

/** The scope in which a type is to be written, which decides how its names are qualified. */
interface TypeScope {
  readonly ownPackage: string;
  /** Reports whether the name of a predeclared or package-level type is visible, and not shadowed. */
  readonly isVisible: (name: string, kind: "predeclared" | "type") => boolean;
  /** Adds an import and returns its name. Not called until the whole type is known to be expressible in this scope. */
  readonly nameOf: (path: string) => string;
}

/** Returns a type as Go code, as `http.Request` for `net/http.Request`, or undefined if the scope cannot name it. */
export function formatType(type: GoType | string, { ownPackage, isVisible, nameOf }: TypeScope): string | undefined {
  const text = String(type);
  const bare = text.replace(QUALIFIED, "").match(/\w+/g) ?? [];
  if (INACCESSIBLE in Object(type) || bare.some((name) => isPredeclaredType(name) && !isVisible(name, "predeclared")))
    return undefined;
  if (text.startsWith("untyped ")) return DEFAULT_TYPES[text.slice("untyped ".length)];
  const isHidden = ([, path, name]: RegExpMatchArray): boolean =>
    path !== undefined &&
    (path === ownPackage ? !isVisible(name!, "type") : !isExported(name!) || !mayImport(ownPackage, path));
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
