// Matches a pattern such as `opts{…}` against composite literals whose type is elided. To Go, `[]opts{{…}}` means
// `[]opts{opts{…}}`, and `[]*opts{{…}}` means `[]*opts{&opts{…}}`.
import { codeTokens } from "../../../go/syntax/scanner.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { Match, MatchedItem } from "../../query/match.js";
import { Attempt, type Package } from "../../query/matching/attempt.js";
import { RunEnds } from "../../query/matching/sequence-ends.js";
import { compilePattern, type LiteralHead, type Pattern } from "../../query/pattern.js";
import { declarationsContaining, withDescendants } from "../../query/search.js";
import { typeNameIn, WrittenTypes, type WrittenType } from "../../query/written-types.js";
import type { Session } from "../../session.js";
import { capturesAgree } from "./enclosing.js";
import { nameFor, type NamedPath } from "./packages.js";

/** Matches a `{` that may open a literal with its type omitted, like the inner one in `[]T{{1}}`. */
const BARE_BRACE = /\{(?<=[{,:/\n][ \t]*\{)/;

/** The result of matching the type part of a pattern, such as the `opts` of `opts{…}`. */
type TypeMatch = Pick<Match, "captures"> & { readonly items: readonly MatchedItem[] };
type TypeVerdict = TypeMatch | "differs" | "unknown";

export interface ElidedMatches {
  readonly certain: Match[];
  /** The literals with an omitted type, as in `xs{{1}}`, whose elements match but whose type could not be inferred. */
  readonly uncertain: Match[];
}

export class ElidedLiterals {
  constructor(
    private readonly from: readonly NamedPath[],
    private readonly packages: ReadonlyMap<string, Package>,
    private readonly session: Session,
  ) {}

  matchesOf(pattern: Pattern, file: SourceFile): ElidedMatches {
    const found: ElidedMatches = { certain: [], uncertain: [] };
    const { literal } = pattern;
    if (!literal) return found;
    const attempt = this.attemptsOf(pattern);
    for (const braces of declarationsContaining(file, BARE_BRACE).flatMap(withDescendants)) {
      if (braces.type !== "literal_value" || braces.parent!.type === "composite_literal") continue;
      const body = attempt(braces, literal.brace);
      if (!body) continue;
      const { verdict, isPointer } = this.matchType(braces, literal);
      if (verdict === "differs" || (literal.hasAddress && isPointer === false)) continue;
      if (verdict === "unknown") found.uncertain.push(body);
      else if (capturesAgree(verdict, body)) found.certain.push(joined(verdict, body, literal, isPointer!));
    }
    return found;
  }

  private attemptsOf(pattern: Pattern): (node: SyntaxNode, firstItem: number) => Match | undefined {
    const runEnds = new RunEnds(pattern, this.session.takesShortcuts);
    const search = { pattern, packages: this.packages, runEnds, accepts: undefined };
    return (node, firstItem) => new Attempt(node, search).run(firstItem);
  }

  private matchType(braces: SyntaxNode, literal: LiteralHead): { verdict: TypeVerdict; isPointer?: boolean } {
    const types = new WrittenTypes(this.session);
    const pattern = compilePattern(literal.type);
    const written = types.ofBraces(braces);
    if (!written) return this.byChecker(braces, pattern);
    const pointee = types.pointee(written);
    return { verdict: this.compare(pointee ?? written, pattern, braces, types), isPointer: pointee !== undefined };
  }

  private compare(type: WrittenType, pattern: Pattern, braces: SyntaxNode, types: WrittenTypes): TypeVerdict {
    const { node, args } = type;
    const isParameter = (each: SyntaxNode): boolean => args!.has(types.declarationOf(each)!);
    const isGeneric = args !== undefined && args.size > 0 && withDescendants(node).some(isParameter);
    if (node.file === braces.file && !isGeneric) {
      const match = this.attemptsOf(pattern)(node, 0);
      return match ? { captures: match.captures, items: match.items! } : "differs";
    }
    // The type is in another file or is generic, so compare by name: import names differ, and its text cannot be
    // captured.
    const name = typeNameIn(node);
    const wanted = this.nameIn(pattern, braces);
    if (name && wanted) {
      const imported = types.packageOf(name);
      const isSame =
        (name.children[1] ?? name).text === wanted.name && this.isSamePackage(wanted.path, imported, name, braces);
      if (!isSame) return "differs";
      if (name === node && wanted.isWhole) return this.typeMatchFor(pattern, wanted.path, braces);
    }
    const texts = codeTokens(node.text).map(({ text }) => text);
    const isLocal = node.file.folder === braces.file.folder && !isGeneric;
    if (isLocal && texts.length === pattern.items.length && texts.every((text, at) => text === pattern.items[at]))
      return this.typeMatchFor(pattern, undefined, braces);
    const mayBeSame = isGeneric || !isLocal || pattern.items.some((item) => typeof item === "object" || item === ".");
    const startsAlike = (name && wanted) ?? (typeof pattern.items[0] === "object" || pattern.items[0] === texts[0]);
    return mayBeSame && startsAlike ? "unknown" : "differs";
  }

  /** Reports whether two import paths mean one package. An undefined path means the package of its node's file. */
  private isSamePackage(
    wanted: string | undefined,
    imported: string | undefined,
    name: SyntaxNode,
    at: SyntaxNode,
  ): boolean {
    if (wanted !== undefined && imported !== undefined) return wanted === imported;
    const module = this.session.workspace.moduleOf(at.file.path);
    const folderOf = (path: string | undefined, { file }: SyntaxNode): string | undefined =>
      path === undefined ? file.folder : module.resolve(path);
    return folderOf(wanted, at) === folderOf(imported, name);
  }

  private byChecker(braces: SyntaxNode, pattern: Pattern): { verdict: TypeVerdict; isPointer?: boolean } {
    const { session } = this;
    const wanted = this.nameIn(pattern, braces);
    const checked = wanted?.isWhole && session.wantsChecker() ? session.types.quietly(braces.file) : undefined;
    const text = checked?.ask("type", braces)?.[0]?.text;
    if (text === undefined) return { verdict: this.isInImportedType(braces, pattern) ? "differs" : "unknown" };
    const isSame = text.replace(/^\*/, "") === `${wanted!.path ?? checked!.package}.${wanted!.name}`;
    const verdict = isSame ? this.typeMatchFor(pattern, wanted!.path, braces) : "differs";
    return { verdict, isPointer: text.startsWith("*") };
  }

  /** Reports whether `braces` lies in an imported type's literal, and so cannot be of the pattern's local type. */
  private isInImportedType(braces: SyntaxNode, pattern: Pattern): boolean {
    const wanted = this.nameIn(pattern, braces);
    if (!wanted || wanted.path !== undefined) return false;
    const types = new WrittenTypes(this.session);
    const known = braces.ancestor((each) => each.type === "literal_value" && types.ofBraces(each) !== undefined);
    const outer = known && types.ofBraces(known);
    return outer !== undefined && types.packageOf(types.underlying(types.pointee(outer) ?? outer).node) !== undefined;
  }

  /** Returns the name that a type pattern starts with, and its package's path if it is qualified. */
  private nameIn(
    { items, qualifiers }: Pattern,
    at: SyntaxNode,
  ): { name: string; path?: string; isWhole: boolean } | undefined {
    const [first, , member] = items;
    if (typeof first !== "string" || !/^(?!(?:map|struct)$)[\w\u0080-\uffff]/.test(first)) return undefined;
    if (!qualifiers.has(0)) return { name: first, isWhole: items.length === 1 };
    const { names } = this.session;
    const given = this.from.find((each) => nameFor(each, names) === first);
    // A qualifier that names no package here gets the empty path, which matches none.
    const path = (given ?? at.file.imports.find((each) => nameFor(each, names) === first))?.path ?? "";
    return typeof member === "string" ? { name: member, path, isWhole: items.length === 3 } : undefined;
  }

  /** Makes up a match for the type `pkg.T` that a bare `{…}` literal omits, using the file's import name for `pkg`. */
  private typeMatchFor({ items }: Pattern, path: string | undefined, { file }: SyntaxNode): TypeMatch {
    const keys = items.filter((item) => typeof item === "string");
    const imported = file.imports.find((each) => each.path === path && each.name !== "_");
    if (imported?.name === ".") keys.fill("", 0, 2);
    else if (imported) keys[0] = nameFor(imported, this.session.names);
    return { captures: {}, items: keys.map((key) => ({ key, span: undefined })) };
  }
}

function joined(typeMatch: TypeMatch, body: Match, { brace, hasAddress }: LiteralHead, isPointer: boolean): Match {
  const typeItems = typeMatch.items.map((item) => ({ ...item, span: undefined }));
  const items = body.items!.toSpliced(Number(hasAddress), typeItems.length, ...typeItems);
  const elided = { count: brace, needsAddress: isPointer && !hasAddress };
  return { ...body, captures: { ...typeMatch.captures, ...body.captures }, items, elided };
}
