// The types that a transform is written against.
import type { Span } from "../base/text/text.js";
import type { Verdict } from "../go/semantics/constants/verdict.js";
import type { FieldName, FieldType, Node, NodeType } from "../go/syntax/public-node.js";

/** Returns the new source, or nothing to leave the file as it is. */
export interface Transform {
  (file: FileInfo, api: API, options: Options): TransformResult | Promise<TransformResult>;
  /** Set to true to be run on generated files too. */
  includeGenerated?: boolean;
  /** Set to true to be able to ask about types. The run then needs Go. */
  needsTypes?: boolean;
  /** A test on the undecoded file. One that fails it is skipped. The bytes are valid during the call only. */
  prefilter?: (bytes: Buffer) => boolean;
}

export type TransformResult = string | null | undefined | void;

export interface FileInfo {
  /** Relative to the working folder, with forward slashes. */
  readonly path: string;
  readonly source: string;
}

export interface API {
  readonly j: J;
  /** The same as `j`. */
  readonly jscodeshift: J;
  /** Adds a finding, at a node or else at the top of the file. The code defaults to `report`. */
  readonly report: (message: string, at?: Node, code?: string) => void;
  /** Adds a line to the summary. It is no finding, and never fails a run. */
  readonly note: (message: string, at?: Node) => void;
  /** Adds to a counter that the summary shows. */
  readonly stats: (name: string, quantity?: number) => void;
}

export interface J {
  /** The root of a file, with no edits yet. */
  (source: string): Collection;
  /** A collection of nodes, which shares its edits with the root they came from. */
  <T extends NodeType>(nodes: Node<T> | readonly Node<T>[]): Collection<T>;
}

/** The `--option` values, as strings, with `to` and `includeGenerated` from those flags, and `targets` if any is named. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as in jscodeshift, a transform knows its own options
export type Options = { readonly to: Form; readonly includeGenerated: boolean; readonly [key: string]: any };

export type Form = "array" | "map";

/** What a pattern's placeholders matched, by name without the `$`. A `$$$NAME` gives a `run`, whose `children` they are. */
export type Captures = Readonly<Record<string, Node>>;

export type Callback<T extends NodeType, R> = (node: Node<T>, captures: Captures, index: number) => R;

/** A string or a regular expression tests the node's text. */
export type Matcher<T extends NodeType> = string | RegExp | Shape<T> | ((node: Node<T>) => unknown);

/** Tests on a node's text and fields. Under `type`, a string is the node's type, and anything else tests that field. */
export type Shape<T extends NodeType> = {
  readonly text?: string | RegExp;
  readonly type?: NodeType | Exclude<Matcher<FieldType<T, "type">>, string>;
} & { readonly [F in Exclude<FieldName<T>, "type">]?: Matcher<FieldType<T, F>> };

export type Filter<T extends NodeType> = Shape<T> | Callback<T, unknown>;

/** Go text, in which `$NAME` stands for a capture; or pieces, where a node or a span is source to keep with its edits. */
export type Code = string | Span | readonly (string | Span)[];

export interface EditOptions {
  /** Vouches that the text is valid Go in its final layout. It is written as it is, and gofmt is not run for it. */
  readonly formatted?: boolean;
}

/** What a name refers to. */
export type Binding =
  | {
      readonly kind: "constant" | "variable" | "type" | "function";
      /** Declared in a function or in a list of type parameters. */
      readonly local: boolean;
      /** The declaring identifier, if it is in this file. */
      readonly node: Node | undefined;
    }
  | { readonly kind: "package"; readonly path: string }
  | { readonly kind: "predeclared" }
  /** Not declared, not on disk, or declared in ways that differ with the build tags. */
  | { readonly kind: "unknown"; readonly reason: string };

/** A type as go/types knows it. As a string, it is its `text`. */
export interface GoType {
  /** With full import paths, as in `[]*net/http.Request`. */
  readonly text: string;
  /** That of the underlying type, except for a type parameter. A call with several results, or none, is a `tuple`. */
  readonly kind:
    | "basic"
    | "array"
    | "slice"
    | "map"
    | "channel"
    | "pointer"
    | "struct"
    | "function"
    | "interface"
    | "type-parameter"
    | "tuple";
  readonly underlying: GoType;
  /** What an array, slice, map or channel holds, or a pointer points to. */
  readonly element?: GoType;
  readonly key?: GoType;
  /** For a constant that has its type only from where it stands, its own kind, such as `int`, `rune` or `float`. */
  readonly untyped?: string;
}

/** Code that does not compile on a target, itself or through a constant that it names. */
export interface Failure {
  /** A spec, a field or a statement. */
  readonly node: Node;
  /** In the type checker's words. */
  readonly reason: string;
  /** The named constants, sizes and lengths that went into it, with their values there. */
  readonly values: readonly { readonly text: string; readonly value: string }[];
}

/** Nodes of one file. Edits are recorded against the original text, and applied by `toSource`. */
export interface Collection<out T extends NodeType = NodeType> {
  /** The descendants of a type, in source order. */
  find<S extends NodeType>(type: S, filter?: Filter<S>): Collection<S>;
  /** These nodes and their descendants that match Go code in which `$NAME` is a node and `$$$NAME` a run of nodes. */
  match(pattern: string): Collection;
  /** These nodes and their descendants that a tree-sitter query captures as `@match`, with its other captures. */
  query(text: string): Collection;
  /** The file's top-level declarations in whose code the expression matches. Each is parsed only if looked into. */
  declarations(containing: RegExp, filter?: Filter<NodeType>): Collection;
  /** The comments on the lines directly above each node. */
  commentsAbove(): Collection<"comment">;
  filter<S extends NodeType>(this: Collection<S>, filter: Filter<NoInfer<S>>): Collection<S>;
  /** The nodes that the callback returns, each once. */
  map<S extends NodeType>(callback: Callback<T, Node<S> | readonly Node<S>[] | null | undefined>): Collection<S>;
  forEach(callback: Callback<T, unknown>): this;
  /** Each node's nearest ancestor of a type. */
  closest<S extends NodeType>(type: S, filter?: Filter<S>): Collection<S>;
  /** The node at an index, if there is one. A negative index counts from the end. */
  at(index: number): Collection<T>;
  size(): number;
  /** The same as `size()`. */
  readonly length: number;
  nodes(): Node<T>[];

  /** Replaces each node. A callback that returns nothing leaves its node alone. */
  replaceWith(code: Code | Callback<T, Code | null | undefined>, options?: EditOptions): this;
  /** Adds a statement, declaration or list element before each node. */
  insertBefore(code: Code | Callback<T, Code | null | undefined>): this;
  /** Adds a statement, declaration or list element after each node. */
  insertAfter(code: Code | Callback<T, Code | null | undefined>): this;
  /** Removes each node with its separator, and its line if it has one to itself. */
  remove(options?: { readonly keepComments?: boolean }): this;
  /** Imports a package unless it is imported, and returns a name for it that is free at these nodes. */
  addImport(path: string, name?: string): string;
  /** Drops an import if nothing uses it once all edits are applied. */
  removeImportIfUnused(path: string, options?: { readonly keepComments?: boolean }): this;
  /** Moves the file from one package to another, with its uses still working. */
  replaceImport(oldPath: string, newPath: string): this;
  /** The whole file, with the edits of every collection from the same root. */
  toSource(): string;

  /** What an identifier or a qualified name refers to. */
  resolve(name: Node): Binding;
  /** What a name would refer to if it were written at a node. */
  lookup(name: string, at: Node): Binding;
  /** The uses in this file of the name that an identifier declares or refers to. */
  references(name: Node): Collection;
  /** Whether an expression is a Go constant. */
  constness(expression: Node): Verdict;
  /** Whether a `stringer-migrate:ignore` comment covers a node. */
  isIgnored(node: Node): boolean;
  /** Whether the file has Go's "Code generated … DO NOT EDIT." comment. */
  isGenerated(): boolean;
  /** The file's name, without its folder. It is empty for a text that has none. */
  fileName(): string;
  /** The 22 of Go 1.22: the oldest that the file's build line allows, or else go.mod's. Outside a module it is the installed Go's, or Infinity. */
  goMinorVersion(): number;
  /** Whether its name and build constraints let every target build the file, given some tags. */
  isAlwaysBuilt(tags?: readonly string[]): boolean;
  /** Of every build that there could be with some tags, those that take the file. The names are only for comparing. */
  builds(tags?: readonly string[]): ReadonlySet<string>;
  /** Whether a number is of an unsigned type in every build, or in none. Nothing if neither is certain. */
  isUnsigned(expression: Node): boolean | undefined;
  /** Whether a constant expression is certainly of an integer type or untyped, and so could be an array's length. */
  isIntegral(expression: Node): boolean;
  /** Whether a constant expression is an integer in every build. Nothing if a name in it cannot be followed. */
  isInteger(expression: Node): boolean | undefined;
  /** The value of an integer constant, if it is plain arithmetic that comes out the same in every build. It needs no Go. */
  integerOf(expression: Node): bigint | undefined;
  /** Likewise, the length of an array, of a pointer to one, or of a constant string. */
  lengthOf(expression: Node): bigint | undefined;
  /** The roots of the package's other files that hold a text, whatever their build tags. They are for reading and reporting. */
  siblings(containing?: string): Collection[];
  /** What a function makes of the roots of all the package's files, as they were before the run. The result is kept for the package's next file. */
  survey<R>(summarise: (files: Collection[]) => R): R;
  /** What a function makes of a node of any file, and of a collection that has it alone. Given the same function, it is worked out once, and kept with that file. */
  remember<N extends Node, R>(node: N, make: (node: N, within: Collection) => R): R;

  // These need `needsTypes`, and give nothing where an error in the package hides the answer.
  /** The type of an expression, or that a type expression stands for. */
  typeOf(node: Node): GoType | undefined;
  /** What a name declares or refers to, such as `net/http.Client.Do`. Nothing for a local. */
  symbolOf(name: Node): string | undefined;
  /** Whether a node's type implements an interface, which is written with its import path. */
  implements(node: Node, type: string): boolean | undefined;
  /** A constant's exact value on a `GOOS/GOARCH`, as Go prints it. Nothing if that target does not build the file. */
  valueOn(target: string, expression: Node): string | undefined;
  /** Likewise under the target that the file is checked for, which is the host if that builds it, and with C's names resolved. */
  valueHere(expression: Node): string | undefined;
  /** Whether the file is meant for a `GOOS/GOARCH`. One that needs cgo may be, though `valueOn` has no values for it. */
  isBuiltOn(target: string): boolean;
  /**
   * What declares `_` or assigns to it in this file, and does not compile on a `GOOS/GOARCH`. With `named`, also any
   * other declaration that a constant's value breaks there, and a broken constant only once, however many use it.
   */
  failuresOn(target: string, options?: { readonly named?: boolean }): Failure[];
  /** A type as this file writes it, with imports added. Nothing if the file cannot name it. */
  spellType(type: GoType | string | undefined): string | undefined;
}
