// The implementation of the public `Collection`. Its methods are documented in transform-api.ts.
import { basename } from "node:path";
import { cached } from "../base/cached.js";
import { MigrateError } from "../base/errors.js";
import { buildsOf, isAlwaysBuilt } from "../go/packages/builds.js";
import { goVersionOf } from "../go/packages/go-version.js";
import { isInteger, isIntegral } from "../go/semantics/constants/integral.js";
import { isUnsigned, isUntyped } from "../go/semantics/constants/signedness.js";
import { integerOf, lengthOf } from "../go/semantics/constants/values.js";
import type { Verdict } from "../go/semantics/constants/verdict.js";
import { KEYWORDS, SIGNS } from "../go/syntax/node-types.js";
import type { SourceFile } from "../go/syntax/source-file.js";
import { checkType, isLineOfGroup, SyntaxNode } from "../go/syntax/syntax-node.js";
import type { Checked } from "../go/toolchain/checker.js";
import { sourceOf, type Document } from "./document.js";
import { isInString } from "./edit/edit.js";
import { insertionBeside, type Side } from "./edit/insert.js";
import { removalFor } from "./edit/remove.js";
import { partsInString, replacement } from "./edit/replace.js";
import { partsOf, piecesOf, templateOf, withQuotedCaptures } from "./edit/template/words.js";
import { lookup, references, resolveName } from "./query/bindings.js";
import { compileShape } from "./query/filter.js";
import { goTypeFrom, formatType } from "./query/go-types.js";
import { isIgnored } from "./query/ignore.js";
import { NO_CAPTURES, takesPlaceholders, type Match } from "./query/match.js";
import { Fitter } from "./query/matching/fit.js";
import { matchesIn } from "./query/matching/matcher.js";
import { compilePattern } from "./query/pattern.js";
import { commentsAbove, declarationsContaining, search } from "./query/search.js";
import { survey } from "./query/survey.js";
import { scriptQueryMatches } from "./query/tree-sitter/query.js";
import type { Session } from "./session.js";
import type { Binding, EditOptions, GoType } from "./transform-api.js";
import type { TypeQuestions } from "./type-questions.js";

type NodeCallback = (node: SyntaxNode, captures: Match["captures"], index: number) => unknown;

export class NodeCollection {
  readonly #document: Document;
  readonly #session: Session;
  readonly #file: SourceFile;
  readonly #matches: readonly Match[];

  private constructor(document: Document, matches: readonly Match[]) {
    this.#document = document;
    this.#session = document.session;
    this.#file = document.edits.file;
    this.#matches = matches;
  }

  static of(document: Document, nodes: readonly SyntaxNode[]): NodeCollection {
    const matches = [...new Set(nodes)].map((node) => ({ node, captures: NO_CAPTURES }));
    return new NodeCollection(document, matches);
  }

  static ofMatches(document: Document, matches: readonly Match[]): NodeCollection {
    return new NodeCollection(document, matches);
  }

  /** Returns a collection's document, for the tool's own transforms, which need more than the public API. */
  static documentOf(collection: object): Document {
    return (collection as NodeCollection).#document;
  }

  find(type: string, filter?: unknown): NodeCollection {
    checkType(type);
    const word = KEYWORDS[type];
    const text = (filter as { text?: unknown } | undefined)?.text;
    const hint = { texts: [word, SIGNS[type], text].filter((each) => typeof each === "string"), word };
    const found: SyntaxNode[] = [];
    for (const { node } of this.#matches)
      search(node, hint, this.#session, (each) => each.type === type && found.push(each));
    return this.#with(found).#filter(filter, type);
  }

  match(text: string): NodeCollection {
    return new NodeCollection(this.#document, matchesIn(this.nodes(), compilePattern(text), this.#session));
  }

  query(text: string): NodeCollection {
    return new NodeCollection(this.#document, scriptQueryMatches(text, this.nodes(), this.#session));
  }

  declarations(containing: RegExp, filter?: unknown): NodeCollection {
    const found = this.#with(declarationsContaining(this.#file, containing)).#filter(filter);
    for (const { start } of found.nodes()) this.#session.watch(this.#file, this.#file.declarationAt(start)!);
    return found;
  }

  commentsAbove(): NodeCollection {
    return this.#with(this.nodes().flatMap(commentsAbove));
  }

  filter(filter: unknown): NodeCollection {
    return this.#filter(filter ?? null);
  }

  map(callback: NodeCallback): NodeCollection {
    const nodes = this.#matches.flatMap(({ node, captures }, index) => callback(node, captures, index) ?? []);
    const usage = "map's callback must return nodes; for other values use nodes().map";
    return this.#with(nodes.map((node) => this.#checkNode(node, usage)));
  }

  forEach(callback: NodeCallback): this {
    this.#matches.forEach(({ node, captures }, index) => callback(node, captures, index));
    return this;
  }

  closest(type: string, filter?: unknown): NodeCollection {
    checkType(type);
    const passes = filter === undefined ? () => true : testOf(filter, type);
    const ancestorOf = (node: SyntaxNode, index: number): SyntaxNode | undefined =>
      node.ancestor((each) => each.type === type && Boolean(passes(each, NO_CAPTURES, index)));
    return this.#with(this.nodes().flatMap((node, index) => ancestorOf(node, index) ?? []));
  }

  at(index: number): NodeCollection {
    const match = this.#matches.at(index);
    return new NodeCollection(this.#document, match ? [match] : []);
  }

  size(): number {
    return this.#matches.length;
  }

  get length(): number {
    return this.size();
  }

  /** Throws on `collection[0]`, which would otherwise be undefined and make the collection look empty. */
  get 0(): never {
    throw new MigrateError("a collection is not an array; call nodes() on it for one");
  }

  nodes(): SyntaxNode[] {
    return this.#matches.map(({ node }) => node);
  }

  replaceWith(code: unknown, { formatted = false }: EditOptions = {}): this {
    const isCallback = typeof code === "function";
    const fitter = new Fitter();
    return this.#edit(code, (match, given) => {
      // Unchanged text needs no edit, except in a pattern's replacement, where it may name another package.
      if (given === match.node.text && (isCallback || !match.items)) return;
      // A callback was given the node itself, so its code already suits a line of a group.
      if (typeof given !== "string" || (isCallback && isLineOfGroup(match.node)))
        return this.#replace(match, given, isCallback, formatted);
      const fit = fitter.fit(match, given);
      if ("reason" in fit && isLineOfGroup(match.node))
        return this.#session.note(`this match is left as it is: ${fit.reason}`, match.node);
      if ("reason" in fit)
        throw new MigrateError(`cannot edit at ${match.node.line}:${match.node.column}: ${fit.reason}`);
      for (const edit of fit.edits) this.#replace(edit.match, edit.code, isCallback, formatted);
    });
  }

  #replace(match: Match, code: unknown, isCallback: boolean, formatted: boolean): unknown {
    const { edits } = this.#document;
    const { node } = match;
    if (formatted && typeof code === "string" && !takesPlaceholders(match)) return edits.replace(node, [code], "final");
    if (isInString(node) && !takesPlaceholders(match))
      return edits.replace(node, partsInString(node, piecesOf([code].flat(), node)));
    const template = templateOf(isCallback ? withQuotedCaptures(code, match) : code, match);
    const request = replacement(match, template);
    const isEmpty = request.parts.every((part) => typeof part === "string" && part.trim() === "");
    if (isEmpty && !isInString(node)) return edits.remove(node, removalFor(match));
    return edits.add(formatted ? { ...request, layout: "final" } : request);
  }

  insertBefore(code: unknown): this {
    return this.#insert("before", code);
  }

  insertAfter(code: unknown): this {
    return this.#insert("after", code);
  }

  remove({ keepComments = false } = {}): this {
    const keeps = keepComments ? "comments" : "nothing";
    for (const node of this.nodes()) this.#document.edits.remove(node, { keeps });
    return this;
  }

  addImport(path: string, name?: string): string {
    return this.#document.imports.add(path, name, this.nodes());
  }

  removeImportIfUnused(path: string, { keepComments = false } = {}): this {
    this.#document.imports.removeIfUnused(path, { keeps: keepComments ? "comments" : "nothing" });
    return this;
  }

  replaceImport(oldPath: string, newPath: string): this {
    this.#document.imports.replace(oldPath, newPath);
    return this;
  }

  toSource(): string {
    return sourceOf(this.#document);
  }

  resolve(name: unknown): Binding {
    return resolveName(this.#checkNode(name, "resolve takes a node"), this.#session);
  }

  lookup(name: string, at: unknown): Binding {
    return lookup(name, this.#checkNode(at, "lookup takes a name and a node"), this.#session);
  }

  references(name: unknown): NodeCollection {
    return this.#with(references(this.#checkNode(name, "references takes a node"), this.#session));
  }

  constness(expression: unknown): Verdict {
    return this.#session.constness(this.#checkNode(expression, "constness takes a node"));
  }

  isIgnored(node: unknown): boolean {
    return isIgnored(this.#checkNode(node, "isIgnored takes a node"));
  }

  isGenerated(): boolean {
    return this.#file.isGenerated;
  }

  fileName(): string {
    return basename(this.#file.path ?? "");
  }

  goMinorVersion(): number {
    return goVersionOf(this.#file, this.#session.workspace.moduleOf(this.#file.path));
  }

  isAlwaysBuilt(tags: readonly string[] = []): boolean {
    return isAlwaysBuilt(this.#file, this.#session.workspace.moduleOf(this.#file.path), tags);
  }

  builds(tags: readonly string[] = []): ReadonlySet<string> {
    return buildsOf(this.#file, this.#session.workspace.moduleOf(this.#file.path), tags);
  }

  isIntegral(expression: unknown): boolean {
    return isIntegral(this.#checkNode(expression, "isIntegral takes a node"), this.#session.names);
  }

  isInteger(expression: unknown): boolean | undefined {
    return isInteger(this.#checkNode(expression, "isInteger takes a node"), this.#session.names);
  }

  isUnsigned(expression: unknown): boolean | undefined {
    return isUnsigned(this.#checkNode(expression, "isUnsigned takes a node"), this.#session.names);
  }

  isUntyped(expression: unknown): boolean | undefined {
    return isUntyped(this.#checkNode(expression, "isUntyped takes a node"), this.#session.names);
  }

  integerOf(expression: unknown): bigint | undefined {
    return integerOf(this.#checkNode(expression, "integerOf takes a node"), this.#session.names);
  }

  lengthOf(expression: unknown): bigint | undefined {
    return lengthOf(this.#checkNode(expression, "lengthOf takes a node"), this.#session.names);
  }

  survey<T>(summarise: (files: NodeCollection[]) => T): T {
    if (typeof summarise !== "function") throw new MigrateError("survey takes a function");
    return survey(this.#file, this.#session, summarise, (files) => summarise(files.map((file) => this.#rootOf(file))));
  }

  remember<N, R>(node: N, make: (node: N, within: NodeCollection) => R): R {
    if (!(node instanceof SyntaxNode) || typeof make !== "function")
      throw new MigrateError("remember takes a node and a function");
    const within = (): NodeCollection =>
      NodeCollection.of(node.file === this.#file ? this.#document : this.#document.open(node.file), [node]);
    const results = node.file.memoize(resultsByNode, make);
    return cached(results, node, () => make(node, within())) as R;
  }

  siblings(containing = ""): NodeCollection[] {
    return this.#session.siblingsOf(this.#file, containing).map((file) => this.#rootOf(file));
  }

  typeOf(node: unknown): GoType | undefined {
    const descriptions = this.#checked("typeOf").ask("type", this.#checkNode(node, "typeOf takes a node"));
    return descriptions && goTypeFrom(descriptions);
  }

  symbolOf(name: unknown): string | undefined {
    return this.#checked("symbolOf").ask("symbol", this.#checkNode(name, "symbolOf takes a node"));
  }

  implements(node: unknown, type: unknown): boolean | undefined {
    const checked = this.#checked("implements");
    return checked.ask("implements", this.#checkNode(node, "implements takes a node and a type"), String(type));
  }

  valueOn(target: unknown, expression: unknown): string | undefined {
    const node = this.#checkNode(expression, "valueOn takes a target and a node");
    return this.#session.types.valueOn(String(target), node);
  }

  valueHere(expression: unknown): string | undefined {
    return this.#session.types.valueHere(this.#checkNode(expression, "valueHere takes a node"));
  }

  isBuiltOn(target: unknown): boolean {
    return this.#session.types.isBuiltOn(String(target), this.#file);
  }

  typeChecksOn(target: unknown): boolean {
    return this.#session.types.typeChecksOn(String(target), this.#file);
  }

  failuresOn(target: unknown, options?: { readonly named?: boolean }): ReturnType<TypeQuestions["failuresOn"]> {
    return this.#session.types.failuresOn(String(target), this.#file, options?.named === true);
  }

  spellType(type: unknown): string | undefined {
    const checked = this.#checked("spellType");
    if (type === undefined) return undefined;
    const { root } = this.#file;
    const isVisible = (name: string, kind: string): boolean =>
      this.nodes().every((at) => this.lookup(name, at).kind === kind || (at === root && kind === "type"));
    const nameOf = (path: string): string => this.addImport(path);
    return formatType(type as GoType | string, { ownPackage: checked.package, isVisible, nameOf });
  }

  #checked(question: string): Checked {
    return this.#session.types.of(this.#file, question);
  }

  #with(nodes: readonly SyntaxNode[]): NodeCollection {
    return NodeCollection.of(this.#document, nodes);
  }

  #rootOf(file: SourceFile): NodeCollection {
    return NodeCollection.of(this.#document.open(file), [file.root]);
  }

  #filter(filter: unknown, type?: string): NodeCollection {
    if (filter === undefined) return this;
    const passes = testOf(filter, type);
    const passing = this.#matches.filter(({ node, captures }, index) => passes(node, captures, index));
    return new NodeCollection(this.#document, passing);
  }

  #insert(side: Side, code: unknown): this {
    return this.#edit(code, (match, given) => {
      this.#document.edits.add(insertionBeside(match.node, side, partsOf(templateOf(given, match))));
    });
  }

  #edit(code: unknown, record: (match: Match, given: unknown) => unknown): this {
    for (const [index, match] of this.#matches.entries()) {
      const given: unknown = typeof code === "function" ? code(match.node, match.captures, index) : code;
      if (typeof code !== "function" || (given !== undefined && given !== null)) record(match, given);
    }
    return this;
  }

  #checkNode(node: unknown, usage: string): SyntaxNode {
    if (!(node instanceof SyntaxNode)) throw new MigrateError(usage);
    if (node.file !== this.#file) throw new MigrateError("the node is from another text than this collection");
    return node;
  }
}

function testOf(filter: unknown, type?: string): NodeCallback {
  return typeof filter === "function" ? (filter as NodeCallback) : compileShape(filter, type);
}

function resultsByNode(): Map<SyntaxNode, unknown> {
  return new Map();
}
