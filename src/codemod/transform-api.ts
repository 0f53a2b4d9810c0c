// The types that a transform is written against.
import type { Span } from "../base/text/text.js";
import type { Verdict } from "../go/semantics/constants/verdict.js";
import type { FieldName, FieldType, Node, NodeType } from "../go/syntax/public-node.js";

/** A function that returns a Go file's new source. Returning undefined or null leaves the file as it is. */
export interface Transform {
  (file: FileInfo, api: API, options: Options): TransformResult | Promise<TransformResult>;
  /** Set to true to run the transform on generated files too. */
  includeGenerated?: boolean;
  /** Set to true to use `typeOf` and the other methods that need the type checker. The run then needs Go. */
  needsTypes?: boolean;
  /** Tests a file's undecoded bytes; false skips the file. The buffer is valid only during the call. */
  prefilter?: (bytes: Buffer) => boolean;
}

export type TransformResult = string | null | undefined | void;

export interface FileInfo {
  /** The file's path from the working folder, with forward slashes. */
  readonly path: string;
  readonly source: string;
}

export interface API {
  readonly j: J;
  /** An alias of `j`, for scripts in the style of jscodeshift. */
  readonly jscodeshift: J;
  /** Adds a finding at a node, or else at the top of the file. Its `code` defaults to "report". */
  readonly report: (message: string, at?: Node, code?: string) => void;
  /** Adds a line to the run's summary. Unlike a finding, a note never fails a run. */
  readonly note: (message: string, at?: Node) => void;
  /** Adds a warning, which `--quiet` prints too and which fails no run. Only the first for each line is kept. */
  readonly warn: (message: string, at?: Node) => void;
  /** Adds `quantity`, or else 1, to a named counter that the run's summary shows. */
  readonly stats: (name: string, quantity?: number) => void;
}

export interface J {
  /** Returns a collection that holds the root node of some Go source, with no edits yet. */
  (source: string): Collection;
  /** Returns a collection of the given nodes, which shares its edits with the root that they came from. */
  <T extends NodeType>(nodes: Node<T> | readonly Node<T>[]): Collection<T>;
}

/** A transform's options: each `--option` as a string, `to`, `includeGenerated`, and `targets` if any is named. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as in jscodeshift, a transform knows its own options
export type Options = { readonly to: Form; readonly includeGenerated: boolean; readonly [key: string]: any };

export type Form = "array" | "map";

/** The nodes that placeholders matched, by name without the `$`. A `$$$NAME` has its nodes as `children`. */
export type Captures = Readonly<Record<string, Node>>;

export type Callback<T extends NodeType, R> = (node: Node<T>, captures: Captures, index: number) => R;

/** A test of a node: its exact text, a regular expression for its text, a `Shape`, or a predicate. */
export type Matcher<T extends NodeType> = string | RegExp | Shape<T> | ((node: Node<T>) => unknown);

/**
 * An object of tests that a node's text and fields must all pass, such as `{ function: { text: /^Must/ } }`.
 * Under `type`, a string is the node's own type, and anything else tests the field named `type`.
 */
export type Shape<T extends NodeType> = {
  readonly text?: string | RegExp;
  readonly type?: NodeType | Exclude<Matcher<FieldType<T, "type">>, string>;
} & { readonly [F in Exclude<FieldName<T>, "type">]?: Matcher<FieldType<T, F>> };

export type Filter<T extends NodeType> = Shape<T> | Callback<T, unknown>;

/** New code: Go text, where `$NAME` is a capture; a node or span to keep with its edits; or an array of these. */
export type Code = string | Span | readonly (string | Span)[];

export interface EditOptions {
  /** Set to true if the text is valid Go in its final layout. It is then written as given, without gofmt. */
  readonly formatted?: boolean;
}

/** What a name refers to. */
export type Binding =
  | {
      readonly kind: "constant" | "variable" | "type" | "function";
      /** True if the name is declared in a function or in a list of type parameters. */
      readonly local: boolean;
      /** The identifier that declares the name, or undefined if that is in another file. */
      readonly node: Node | undefined;
    }
  | { readonly kind: "package"; readonly path: string }
  | { readonly kind: "predeclared" }
  /** The name is undeclared, is declared in code that is not on disk, or differs with the build tags. */
  | { readonly kind: "unknown"; readonly reason: string };

/** A Go type, as go/types describes it. Converting it to a string gives its `text`. */
export interface GoType {
  /** The type written with full import paths, as in `[]*net/http.Request`. */
  readonly text: string;
  /** The underlying type's kind, or "type-parameter". A call with several results, or none, is a "tuple". */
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
  /** The element type of an array, slice, map or channel, or the type that a pointer points to. */
  readonly element?: GoType;
  readonly key?: GoType;
  /** For an untyped constant that takes its type from its context, its own kind: "int", "rune", "float" and so on. */
  readonly untyped?: string;
}

/** Code that fails to compile on a target, either itself or through a constant that it names. */
export interface Failure {
  /** The spec, field or statement that fails to compile. */
  readonly node: Node;
  /** The type checker's error message. */
  readonly reason: string;
  /** The named constants, sizes and lengths in the failing code, each with its value on the platform checked. */
  readonly values: readonly { readonly text: string; readonly value: string }[];
}

/** A list of nodes from one file. Edits are recorded against the original text, and applied by `toSource`. */
export interface Collection<out T extends NodeType = NodeType> {
  /** Returns the descendants that have a node type and pass the filter, in source order. */
  find<S extends NodeType>(type: S, filter?: Filter<S>): Collection<S>;
  /**
   * Returns the nodes and descendants that match a pattern: Go code in which `$NAME` matches one node and `$$$NAME` a
   * sequence of nodes.
   * @example root.match("fmt.Errorf($FORMAT, $$$ARGS)")
   */
  match(pattern: string): Collection;
  /** Returns the nodes and descendants that a tree-sitter query captures as `@match`, with its other captures. */
  query(text: string): Collection;
  /** Returns the file's top-level declarations whose code matches `containing`. Each is parsed only on demand. */
  declarations(containing: RegExp, filter?: Filter<NodeType>): Collection;
  /** Returns the comments on the lines directly above each node. */
  commentsAbove(): Collection<"comment">;
  filter<S extends NodeType>(this: Collection<S>, filter: Filter<NoInfer<S>>): Collection<S>;
  /** Collects the nodes that the callback returns, without duplicates. For other values use `nodes().map`. */
  map<S extends NodeType>(callback: Callback<T, Node<S> | readonly Node<S>[] | null | undefined>): Collection<S>;
  forEach(callback: Callback<T, unknown>): this;
  /** Returns each node's nearest ancestor that has a node type and passes the filter. */
  closest<S extends NodeType>(type: S, filter?: Filter<S>): Collection<S>;
  /** Returns a collection of the node at an index, or an empty one. A negative index counts from the end. */
  at(index: number): Collection<T>;
  size(): number;
  /** The number of nodes, as `size()` returns it. */
  readonly length: number;
  nodes(): Node<T>[];

  /**
   * Replaces each node with new code. Empty code removes the node; a callback skips it with undefined or null.
   * @example root.match("ioutil.ReadFile($P)").replaceWith("os.ReadFile($P)")
   */
  replaceWith(code: Code | Callback<T, Code | null | undefined>, options?: EditOptions): this;
  /** Adds a statement, declaration or list element before each node. */
  insertBefore(code: Code | Callback<T, Code | null | undefined>): this;
  /** Adds a statement, declaration or list element after each node. */
  insertAfter(code: Code | Callback<T, Code | null | undefined>): this;
  /** Removes each node with its separator, its line if it is alone there, and its comments unless they are kept. */
  remove(options?: { readonly keepComments?: boolean }): this;
  /** Imports a package if need be, and returns the name to call it by, which nothing shadows at these nodes. */
  addImport(path: string, name?: string): string;
  /** Removes the import of a package if nothing uses it once all edits are applied. */
  removeImportIfUnused(path: string, options?: { readonly keepComments?: boolean }): this;
  /** Changes an import to another path, and keeps the file's uses of the package working. */
  replaceImport(oldPath: string, newPath: string): this;
  /** Returns the whole file's text, with the edits of every collection from the same root applied. */
  toSource(): string;

  /** Returns what an identifier or a qualified name, such as `os.Args`, refers to. */
  resolve(name: Node): Binding;
  /** Returns what a name would refer to if it were written at a node. */
  lookup(name: string, at: Node): Binding;
  /** Returns this file's uses of the name that an identifier declares or refers to, without the declaration. */
  references(name: Node): Collection;
  /** Returns whether an expression is a Go constant: "constant", or "not-constant" or "unknown" with a reason. */
  constness(expression: Node): Verdict;
  /** Reports whether a `stringer-migrate:ignore` comment covers a node. */
  isIgnored(node: Node): boolean;
  /** Reports whether the file has Go's "Code generated … DO NOT EDIT." comment. */
  isGenerated(): boolean;
  /** Returns the file's name without its folder, or "" for a text that has no path. */
  fileName(): string;
  /**
   * Returns the file's minor version of Go, such as 22 for Go 1.22: the oldest that its build line allows, or else
   * go.mod's. Outside a module it is the installed Go's, or Infinity if there is none.
   */
  goMinorVersion(): number;
  /** Reports whether the file's name and build constraints let every target build it, with `tags` set. */
  isAlwaysBuilt(tags?: readonly string[]): boolean;
  /** Returns an ID for each build that includes the file when `tags` are set. Files that share an ID build together. */
  builds(tags?: readonly string[]): ReadonlySet<string>;
  /** Returns true if a number's type is unsigned in every build, false if in none, and otherwise undefined. */
  isUnsigned(expression: Node): boolean | undefined;
  /** Returns true if a constant is untyped in every build, false if in none, and otherwise undefined. */
  isUntyped(expression: Node): boolean | undefined;
  /** Reports whether a constant is certainly untyped or of an integer type, as an array's length must be. */
  isIntegral(expression: Node): boolean;
  /** Reports whether a constant is an integer in every build. Undefined if a name in it cannot be resolved. */
  isInteger(expression: Node): boolean | undefined;
  /** Returns an integer constant's value without running Go, or undefined unless it is the same in every build. */
  integerOf(expression: Node): bigint | undefined;
  /** Returns the length of an array, pointer to array or constant string, or undefined if unknown or not fixed. */
  lengthOf(expression: Node): bigint | undefined;
  /** Returns read-only roots of the package's other files that contain a text, whatever their build tags. */
  siblings(containing?: string): Collection[];
  /**
   * Calls `summarise` with the roots of all the package's files, as they were before the run, and returns its result.
   * The result is cached for the package by that function, so define it outside the transform.
   */
  survey<R>(summarise: (files: Collection[]) => R): R;
  /**
   * Returns `make(node, j(node))` for a node of any file. The result is cached with that file by node and function, so
   * define `make` outside the transform.
   */
  remember<N extends Node, R>(node: N, make: (node: N, within: Collection) => R): R;

  // The methods below return undefined where an error in the package hides the answer.
  /** Returns an expression's type, or the type that a type expression denotes. Requires `needsTypes`. */
  typeOf(node: Node): GoType | undefined;
  /** Returns a name's symbol, such as `net/http.Client.Do`, or undefined for a local. Requires `needsTypes`. */
  symbolOf(name: Node): string | undefined;
  /** Reports whether a node's type implements an interface, such as "net/http.Handler". Requires `needsTypes`. */
  implements(node: Node, type: string): boolean | undefined;
  /**
   * Returns a constant's exact value on a `GOOS/GOARCH`, as Go prints it, or undefined if that target does not build
   * the file. Requires `needsTypes`.
   */
  valueOn(target: string, expression: Node): string | undefined;
  /**
   * Returns a constant's exact value, with C's names resolved, on the target that the file is type-checked for: the
   * host, if that builds the file. Requires `needsTypes`.
   */
  valueHere(expression: Node): string | undefined;
  /**
   * Reports whether the file's build constraints allow a `GOOS/GOARCH`. This can be true of a cgo file even where
   * `valueOn` cannot evaluate its constants. Requires `needsTypes`.
   */
  isBuiltOn(target: string): boolean;
  /**
   * Reports whether a cross-build for a `GOOS/GOARCH` takes the file, and its package has no type error there.
   * Requires `needsTypes`.
   */
  typeChecksOn(target: string): boolean;
  /**
   * Returns this file's declarations of `_` and assignments to `_` that fail to compile on a `GOOS/GOARCH`. With
   * `named`, it also returns ones such as `const ok = uint(size - 16)` that fail because of a constant's value. A
   * failing constant is then listed once, not at every use. Requires `needsTypes`.
   */
  failuresOn(target: string, options?: { readonly named?: boolean }): Failure[];
  /** Returns a type as Go code and adds its imports, or undefined if the file cannot name it. Requires `needsTypes`. */
  spellType(type: GoType | string | undefined): string | undefined;
}
