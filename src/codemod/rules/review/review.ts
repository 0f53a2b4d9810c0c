// Go compiles many a rewrite that does something else. An obstacle leaves a match as it is, with `cannot-edit`, and a
// caution lets it be made, with `check-edit`.
import { contains, firstIndex } from "../../../base/text.js";
import type { Entity } from "../../../go/semantics/names.js";
import { lookupLocal } from "../../../go/semantics/scope.js";
import { isPredeclared } from "../../../go/syntax/predeclared.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import { isDeclaredAround } from "../../edit/imports/name-uses.js";
import type { Match } from "../../query/match.js";
import type { Session } from "../../session.js";
import { excerptOf } from "../excerpt.js";
import { spellingOf, type Fragment } from "../fragment.js";
import { Effects } from "./effects.js";
import { cycleThrough } from "./import-cycles.js";
import { SelfCalls } from "./self-calls.js";

/** A rewrite in one file. */
export interface Rewrite {
  readonly pattern: Fragment;
  readonly replacement: Fragment;
  /** The paths of the packages that the pattern names through `--from`, by their names in it. */
  readonly from: ReadonlyMap<string, string>;
  /** The same for the replacement, through `--import` or `--from`. */
  readonly imported: ReadonlyMap<string, string>;
  /** The names that the run's rules declare. */
  readonly declared: ReadonlySet<string>;
}

export class Review {
  private readonly effects: Effects;
  private readonly selfCalls: SelfCalls;
  private readonly outerNames = new Map<string, readonly Entity[]>();
  private readonly cycle: string | undefined;
  private readonly missingMember: string | undefined;

  constructor(
    private readonly rewrite: Rewrite,
    private readonly file: SourceFile,
    private readonly session: Session,
  ) {
    const { from, imported } = rewrite;
    this.effects = new Effects(session);
    this.selfCalls = new SelfCalls(session, (name) => imported.get(name) ?? from.get(name));
    const added = [...imported.values()].filter((path) => !file.imports.some((each) => each.path === path));
    this.cycle = added.map((path) => cycleThrough(path, file, session.workspace)).find(Boolean);
    this.missingMember = this.findMissingMember();
  }

  obstacleAt(match: Match): string | undefined {
    return this.cycle ?? this.changedEffect(match) ?? this.hiddenCapture(match) ?? this.selfCall(match);
  }

  cautionsAt(match: Match): string[] {
    const cautions = [this.reordering(match), this.hiddenImport(match), this.shiftedConstants(match)];
    if (!this.renamesDeclaration(match)) cautions.push(this.redefinedName(match), this.unknownName(match));
    return cautions.filter((caution) => caution !== undefined);
  }

  private changedEffect({ captures }: Match): string | undefined {
    const { pattern, replacement } = this.rewrite;
    for (const name of new Set([...pattern.placeholders, ...replacement.placeholders])) {
      const difference = replacement.count(name) - pattern.count(name);
      if (difference === 0 || !this.effects.areIn(captures[name]!)) continue;
      const verb = difference > 0 ? "repeat" : "drop";
      return `the replacement would ${verb} the call or receive in ${excerptOf(captures[name]!.text)}`;
    }
    return undefined;
  }

  /** A name from the enclosing match must mean here what it means there. */
  private hiddenCapture({ node, captures }: Match): string | undefined {
    for (const name of this.rewrite.replacement.placeholders) {
      const capture = captures[name]!;
      if (capture.type !== "identifier" || contains(node, capture)) continue;
      if (capture.text === "_") return `${spellingOf(name)} is _, which has no value`;
      if (lookupLocal(capture.text, node) !== lookupLocal(capture.text, capture))
        return `${capture.text} here is not the ${capture.text} of line ${capture.line}`;
    }
    return undefined;
  }

  private selfCall(match: Match): string | undefined {
    const name = this.selfCalls.madeBy(this.rewrite.replacement, this.rewrite.pattern, match);
    return name && `the replacement would make ${name} call itself`;
  }

  private reordering({ captures }: Match): string | undefined {
    const { pattern, replacement } = this.rewrite;
    const before = pattern.placeholders.filter((name) => replacement.placeholders.includes(name));
    const after = replacement.placeholders.filter((name) => pattern.placeholders.includes(name));
    if (before.join() === after.join()) return undefined;
    const hasEffect = (name: string): boolean => this.effects.areIn(captures[name]!);
    const old = before.filter(hasEffect);
    const made = after.filter(hasEffect);
    const index = old.findIndex((name, at) => name !== made[at]);
    if (index < 0) return undefined;
    return `${excerptOf(captures[made[index]!]!.text)} now runs before ${excerptOf(captures[old[index]!]!.text)}`;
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

  /** In a group of constants, a line with no value repeats the one above, and iota counts lines. */
  private shiftedConstants({ node }: Match): string | undefined {
    if (node.type !== "const_spec") return undefined;
    const lines = node.parent!.children;
    const next = lines[firstIndex(lines, ({ start }) => start > node.start)];
    if (!next) return undefined;
    const { pattern, replacement } = this.rewrite;
    if (!replacement.root) {
      const counts = /\biota\b/.test(node.parent!.text) || !next.field("value");
      return counts ? "the constants below it take their values from their places in the group" : undefined;
    }
    const afterName = ({ text }: Fragment): string => text.replace(/^\s*const\s+\S+|\s+/g, "");
    const isRepeated = !next.field("value") && afterName(pattern) !== afterName(replacement);
    return isRepeated ? `${excerptOf(next.text)} below it repeats this line, and changes with it` : undefined;
  }

  /** A bare name is renamed where it is declared too, unless the language or an import path declares it. */
  private renamesDeclaration({ node }: Match): boolean {
    const { pattern, replacement } = this.rewrite;
    if (!pattern.isName || !replacement.isName) return false;
    if (node.role === "name" || /^(?:field_identifier|label_name)$/.test(node.type)) return true;
    if (lookupLocal(node.text, node) || this.file.imports.some(({ name }) => name === node.text)) return true;
    return this.outer(node.text).some(({ kind }) => kind !== "predeclared" && kind !== "package");
  }

  private redefinedName({ node }: Match): string | undefined {
    const isRedefined = (name: string): boolean =>
      lookupLocal(name, node) !== undefined || this.outer(name).some(({ kind }) => kind !== "predeclared");
    const name = [...this.rewrite.replacement.free].find((each) => isPredeclared(each) && isRedefined(each));
    return name && `${name} is redefined here, and is not Go's own ${name}`;
  }

  private unknownName({ node }: Match): string | undefined {
    const { pattern, replacement, from, imported, declared } = this.rewrite;
    const isUnknown = (name: string): boolean =>
      !lookupLocal(name, node) &&
      this.outer(name).every(({ kind }) => kind === "unknown") &&
      !isDeclaredAround(name, node);
    // A text with no package shows only its imports.
    const isJudged = (name: string): boolean => this.file.path !== undefined || replacement.qualifiers.has(name);
    const isRename = pattern.isName && replacement.isName;
    const isNew = (name: string): boolean => !imported.has(name) && (isRename || !declared.has(name)) && isJudged(name);
    const name = [...replacement.free].find((each) => isNew(each) && isUnknown(each));
    if (name === undefined) return this.missingMember;
    // Where the old code's names cannot be found either, the fault is not the rule's.
    if ([...pattern.free].some((each) => !from.has(each) && isUnknown(each)) || this.hasUnseenNames()) return undefined;
    const advice = replacement.qualifiers.has(name) ? "; if it is a package, add --import with its path" : "";
    return `${name} is not declared here${advice}`;
  }

  private findMissingMember(): string | undefined {
    const { replacement, imported, declared } = this.rewrite;
    const { names } = this.session;
    const lacks = (path: string, member: string): boolean =>
      names.isOnDisk(path) && names.member(path, member, this.file).every(({ kind }) => kind === "unknown");
    for (const [name, members] of replacement.qualifiers) {
      // A member that the new package lacks stays with the file's own package of that name.
      const paths = [imported.get(name), this.pathOf(name)].filter((path) => path !== undefined);
      if (paths.length === 0 || !replacement.free.has(name)) continue;
      const spelt = members.filter((member) => !member.includes("$") && !declared.has(member));
      const missing = spelt.find((member) => paths.every((path) => lacks(path, member)));
      if (missing !== undefined) return `package ${paths[0]} declares no ${missing}`;
    }
    return undefined;
  }

  private hasUnseenNames(): boolean {
    return this.file.imports.some(({ name, path }) => name === "." && !this.session.names.isOnDisk(path));
  }

  private pathOf(name: string): string | undefined {
    const [entity] = this.outer(name);
    return entity?.kind === "package" ? entity.path : undefined;
  }

  /** What a name is outside every function. */
  private outer(name: string): readonly Entity[] {
    const entities = this.outerNames.get(name) ?? this.session.names.lookup(name, this.file.root);
    this.outerNames.set(name, entities);
    return entities;
  }
}
