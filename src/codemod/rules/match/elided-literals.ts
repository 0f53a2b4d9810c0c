// `[]opts{{…}}` is `[]opts{opts{…}}` to Go, and `[]*opts{{…}}` is `[]*opts{&opts{…}}`. So a rule that is about a
// literal is also tried on the braces that leave their type out.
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

/** A brace that can start an element: after another, a comma, a colon or a comment, or first on its line. */
const BARE_BRACE = /\{(?<=[{,:/\n][ \t]*\{)/;

/** What the type in a pattern has matched. */
type TypeMatch = Pick<Match, "captures"> & { readonly items: readonly MatchedItem[] };
type TypeVerdict = TypeMatch | "differs" | "unknown";

export interface ElidedMatches {
  readonly certain: Match[];
  /** The braces that fit the pattern, and whose type cannot be told. */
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
    // Another file has its own names for packages, and an edit can keep no text of it.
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

  /** Whether a name in another file is of the package that a pattern names. No path stands for a file's own. */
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

  /** An imported type holds none of the importing package's, unless it gets that as a type argument. */
  private isInImportedType(braces: SyntaxNode, pattern: Pattern): boolean {
    const wanted = this.nameIn(pattern, braces);
    if (!wanted || wanted.path !== undefined) return false;
    const types = new WrittenTypes(this.session);
    const known = braces.ancestor((each) => each.type === "literal_value" && types.ofBraces(each) !== undefined);
    const outer = known && types.ofBraces(known);
    return outer !== undefined && types.packageOf(types.underlying(types.pointee(outer) ?? outer).node) !== undefined;
  }

  /** The name that a type starts with, and the path of its package if it has a qualifier. */
  private nameIn(
    { items, qualifiers }: Pattern,
    at: SyntaxNode,
  ): { name: string; path?: string; isWhole: boolean } | undefined {
    const [first, , member] = items;
    if (typeof first !== "string" || !/^(?!(?:map|struct)$)[\w\u0080-\uffff]/.test(first)) return undefined;
    if (!qualifiers.has(0)) return { name: first, isWhole: items.length === 1 };
    const { names } = this.session;
    const given = this.from.find((each) => nameFor(each, names) === first);
    // A name that is no package here matches none.
    const path = (given ?? at.file.imports.find((each) => nameFor(each, names) === first))?.path ?? "";
    return typeof member === "string" ? { name: member, path, isWhole: items.length === 3 } : undefined;
  }

  /** For a type with no placeholders, whose package is named as the file names it. */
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
