// Warns when a name in a rule does not mean, at a match, what the rule's author probably expects. For example, `$A[:0]
// -> make([]int, 0, len($A))` gets a warning where a local variable is called `len`.
import { cached } from "../../../base/cached.js";
import type { Entity } from "../../../go/semantics/names/names.js";
import { lookupLocal } from "../../../go/semantics/names/scope.js";
import { keyKindOf } from "../../../go/semantics/types/literal-keys.js";
import { isPredeclared } from "../../../go/syntax/predeclared.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { isDeclaredAround } from "../../edit/imports/name-uses.js";
import type { Match } from "../../query/match.js";
import type { Session } from "../../session.js";
import { placeholderName, type Fragment } from "../read/fragment.js";
import type { ChangedNames } from "../rule-api.js";
import { conflictingMember } from "./member-conflicts.js";

/** A rewrite rule as it applies to one file: its two sides, and the packages that they name. */
export interface RuleInFile extends ChangedNames {
  readonly pattern: Fragment;
  readonly replacement: Fragment;
  /** Maps each `--from` package's name in the pattern to its import path. */
  readonly from: ReadonlyMap<string, string>;
  /** Maps each package name in the replacement, from `--import` or `--from`, to its import path. */
  readonly imported: ReadonlyMap<string, string>;
}

export class NameWarnings {
  private readonly entities = new Map<string, readonly Entity[]>();

  constructor(
    private readonly rewrite: RuleInFile,
    private readonly file: SourceFile,
    private readonly session: Session,
  ) {}

  /** Checks a rewritten match for names that are unknown, shadowed or taken. Each result is a warning or undefined. */
  at(match: Match): (string | undefined)[] {
    if (this.renamesDeclaration(match)) return [this.takenName(match)];
    const unknown = this.unknownName(match) ?? this.missingMember(match);
    return [this.hiddenImport(match), this.redefinedName(match), unknown];
  }

  private hiddenImport({ node }: Match): string | undefined {
    const { pattern, replacement, from, imported } = this.rewrite;
    const hides = (name: string): boolean => lookupLocal(name, node) !== undefined && this.pathOf(name) !== undefined;
    const matched = [...pattern.qualifiers.keys()].find((name) => !from.has(name) && hides(name));
    if (matched !== undefined)
      return `${matched} here is a variable that hides the import; --from ${this.pathOf(matched)} matches only the package`;
    const isOwn = (name: string): boolean => !imported.has(name) && replacement.free.has(name);
    const written = [...replacement.qualifiers.keys()].find((name) => isOwn(name) && hides(name));
    return (
      written && `${written} here is a variable that hides the import; --import ${this.pathOf(written)} reaches it`
    );
  }

  /** Reports whether a rule like `a -> b` also renames the name's declaration. Built-ins and packages have none. */
  private renamesDeclaration({ node }: Match): boolean {
    const { pattern, replacement } = this.rewrite;
    if (!pattern.isName || !replacement.isName) return false;
    if (node.role === "name" || /^(?:field_identifier|label_name)$/.test(node.type)) return true;
    if (lookupLocal(node.text, node) || this.file.imports.some(({ name }) => name === node.text)) return true;
    return this.lookupGlobal(node.text).some(({ kind }) => kind !== "predeclared" && kind !== "package");
  }

  /** Returns a warning if the new name of a rename is already declared where the old name is used. */
  private takenName({ node }: Match): string | undefined {
    const name = this.rewrite.replacement.text;
    if (name === node.text || name === "_") return undefined;
    if (node.type === "field_identifier") return this.takenMember(node, name);
    if (node.type === "label_name" || keyKindOf(node, this.session.names) !== "expression") return undefined;
    const conflict = lookupLocal(name, node);
    return conflict && `line ${conflict.line} already declares ${name}`;
  }

  private takenMember(node: SyntaxNode, name: string): string | undefined {
    const conflict = conflictingMember(node, name, this.session);
    if (!conflict || (conflict.file !== this.file && this.rewrite.renamed.includes(name))) return undefined;
    const kind = conflict.type === "field_declaration" ? "field" : "method";
    return `the type already has a ${kind} ${name}, of its own or through an embedded type`;
  }

  private redefinedName({ node }: Match): string | undefined {
    const isRedefined = (name: string): boolean =>
      lookupLocal(name, node) !== undefined || this.lookupGlobal(name).some(({ kind }) => kind !== "predeclared");
    const { pattern, replacement } = this.rewrite;
    const written = [...replacement.free].find((each) => isPredeclared(each) && isRedefined(each));
    // A pattern that calls `min` may well mean the package's own function, but hardly a local variable.
    const callees = pattern.calls.map((call) => call.field("function")!.text);
    const name = written ?? callees.find((each) => isPredeclared(each) && lookupLocal(each, node));
    return name && `${name} is redefined here, and is not Go's own ${name}`;
  }

  private unknownName({ node }: Match): string | undefined {
    const { pattern, replacement, from, imported, declared } = this.rewrite;
    const isUnknown = (name: string): boolean =>
      !lookupLocal(name, node) &&
      this.lookupGlobal(name).every(({ kind }) => kind === "unknown") &&
      !isDeclaredAround(name, node);
    // Text with no path has no package to look names up in, so only its qualifiers can be checked.
    const isCheckable = (name: string): boolean => this.file.path !== undefined || replacement.qualifiers.has(name);
    const isRename = pattern.isName && replacement.isName;
    const isNew = (name: string): boolean =>
      !imported.has(name) && (isRename || !declared.includes(name)) && isCheckable(name);
    const name = [...replacement.free].find((each) => isNew(each) && isUnknown(each));
    if (name === undefined) return undefined;
    // If the pattern's names do not resolve either, the rule is not at fault.
    if ([...pattern.free].some((each) => !from.has(each) && isUnknown(each)) || this.hasUnreadDotImport())
      return undefined;
    const advice = replacement.qualifiers.has(name) ? "; if it is a package, add --import with its path" : "";
    return `${name} is not declared here${advice}`;
  }

  private missingMember({ captures }: Match): string | undefined {
    const { replacement, imported, declared } = this.rewrite;
    for (const [name, members] of replacement.qualifiers) {
      const own = this.pathOf(name);
      const path = imported.get(name) ?? own;
      if (path === undefined || !replacement.free.has(name)) continue;
      for (const written of members) {
        const member = written.startsWith("$") ? captures[placeholderName(written)]!.text : written;
        // If the rule writes a member that only the file's existing import of that name has, it keeps that import.
        const stays = member === written && own !== undefined && !this.lacks(own, member);
        if (!declared.includes(member) && this.lacks(path, member) && !stays)
          return `package ${path} declares no ${member}`;
      }
    }
    return undefined;
  }

  private lacks(path: string, member: string): boolean {
    const { names } = this.session;
    const entities = cached(this.entities, `${path}.${member}`, () => names.member(path, member, this.file));
    return names.isOnDisk(path) && entities.every(({ kind }) => kind === "unknown");
  }

  private hasUnreadDotImport(): boolean {
    return this.file.imports.some(({ name, path }) => name === "." && !this.session.names.isOnDisk(path));
  }

  private pathOf(name: string): string | undefined {
    const [entity] = this.lookupGlobal(name);
    return entity?.kind === "package" ? entity.path : undefined;
  }

  /** Returns what a name refers to at the top level of the file, outside every function. */
  private lookupGlobal(name: string): readonly Entity[] {
    return cached(this.entities, name, () => this.session.names.lookup(name, this.file.root));
  }
}
