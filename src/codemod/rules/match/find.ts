// Finds a rule's matches in one file: first the code that fits the pattern, then the part that meets the conditions.
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { isIgnored } from "../../query/ignore.js";
import { NO_CAPTURES, type Match } from "../../query/match.js";
import type { Acceptor, Package } from "../../query/matching/attempt.js";
import { matchesIn } from "../../query/matching/matcher.js";
import type { Pattern } from "../../query/pattern.js";
import { queryMatches } from "../../query/tree-sitter/query.js";
import type { Session } from "../../session.js";
import { asksAboutTypes, meetsCondition, meetsRelation, pointerVariantOf } from "./evaluate-conditions.js";
import { ElidedLiterals } from "./elided-literals.js";
import { nearestAround } from "./enclosing.js";
import { specsMatching } from "./import-rule.js";
import { AdjacentPlaceholders } from "../rewrite/adjacent-placeholders.js";
import { NameOrigins } from "./name-origin.js";
import { packagesFrom } from "./packages.js";
import type { Condition } from "../read/conditions.js";
import type { ParsedRule } from "../read/parse.js";
import { expandSharedTypes, type ExpandedFile } from "./shared-types.js";
import type { PointerMismatch } from "../report/tally.js";
import { reportRefusal, reportWarnings } from "../report/findings.js";

/** A match that exists only when `x, y int` is expanded to `x int, y int`. */
export interface ExpandedMatch {
  /** The match in the copy of the file where `x, y int` is written out as `x int, y int`. */
  readonly match: Match;
  /** The offset in the original file at which the match starts. */
  readonly offset: number;
  /**
   * The match in the real file, if it was found in a copy with `x, y int` spelled `x int, y int`. Undefined if the real
   * file has no equivalent to edit.
   */
  readonly editable: Match | undefined;
}

interface Uncertainty {
  /** What could not be decided without the type checker, worded for a message: "whether this literal … is a T". */
  readonly question: string;
  readonly isEdited: boolean;
}

export class MatchFinder {
  private readonly packages: ReadonlyMap<string, Package>;
  private readonly elided: ElidedLiterals;
  /** For each node that may or may not be a match, the question that only the type checker could answer. */
  private readonly uncertainties = new Map<SyntaxNode, Uncertainty>();

  constructor(
    private readonly rule: ParsedRule,
    private readonly id: number,
    private readonly session: Session,
  ) {
    this.packages = packagesFrom(rule.from, session);
    this.elided = new ElidedLiterals(rule.from, this.packages, session);
  }

  /** Returns the matches of the rule's pattern, import path or query, before any condition is tested. */
  candidatesIn(file: SourceFile): Match[] {
    const { target, replacement } = this.rule;
    if (target.kind === "query") return queryMatches(target.query, [file.root], this.session);
    if (target.kind === "imports")
      return specsMatching(target.rule, file).map((node) => ({ node, captures: NO_CAPTURES }));
    // As in gofmt -r, a field's name or a label matches only if the replacement is a name too.
    const takesEveryName = target.code.isName && (replacement?.isName ?? true);
    const written = matchesIn([file.root], target.pattern, this.session, { packages: this.packages, takesEveryName });
    if (target.code.isName && replacement) return this.withoutForeign(written, file, replacement.text.trim());
    const { certain, uncertain } = this.elided.matchesOf(target.pattern, file);
    for (const { node } of uncertain) {
      const question = `whether this literal, which leaves out its type, is a ${target.pattern.literal!.type}`;
      this.uncertainties.set(node, { question, isEdited: false });
    }
    return [...written, ...certain, ...uncertain].sort((a, b) => a.node.start - b.node.start);
  }

  /** Drops a rename's matches whose name another module declares. If that is unclear, it records the doubt. */
  private withoutForeign(matches: readonly Match[], file: SourceFile, newName: string): Match[] {
    const origins = new NameOrigins(file, this.session);
    const kept: Match[] = [];
    let firstLeft: SyntaxNode | undefined;
    for (const match of matches) {
      const { node } = match;
      const origin = origins.of(node);
      if (origin === "foreign" && !origins.alsoDeclares(node, newName)) {
        firstLeft ??= node;
        continue;
      }
      kept.push(match);
      if (origin === "unknown" || origin === "either") {
        const question = `whether this ${node.text} is declared by another module`;
        this.uncertainties.set(node, { question, isEdited: origin === "unknown" });
      } else if (origin === "foreign" && origins.isAlsoDeclaredLocally(node)) {
        const question = `whether the rule is about this ${node.text} too, whose module also has a ${newName}`;
        this.uncertainties.set(node, { question, isEdited: false });
      }
    }
    if (firstLeft) this.session.note(`${firstLeft.text} stays where another module declares it, as here`, firstLeft);
    return kept;
  }

  /** Reports a match that the available declarations cannot confirm, and returns whether to keep the match. */
  private reportUncertainty({ node }: Match): boolean {
    const uncertainty = this.uncertainties.get(node);
    if (!uncertainty) return true;
    const text = `the declarations at hand do not tell ${uncertainty.question}`;
    if (!this.rule.replacement) this.session.note(text, node);
    else if (uncertainty.isEdited) reportWarnings(this.session, node, [text]);
    else reportRefusal(this.session, node, text);
    return uncertainty.isEdited;
  }

  /** Returns the matches that meet the rule's conditions, each with the captures of its `--inside` pattern added. */
  filter(candidates: readonly Match[]): Match[] {
    const kept: Match[] = [];
    const mismatches: PointerMismatch[] = [];
    for (const match of this.filterByPosition(candidates)) {
      if (!this.rule.relations.every((relation) => meetsRelation(relation, match, this.session))) continue;
      const failed = this.failedCondition(match);
      if (!failed && this.reportUncertainty(match)) kept.push({ ...match, isForRule: true });
      const type = failed && pointerVariantOf(failed, match, this.session);
      if (type) mismatches.push({ condition: failed.text.trim(), type });
    }
    if (candidates.length > 0)
      this.session.tallies.push({
        rule: this.id,
        unconditional: candidates.length,
        kept: kept.length,
        pointerMismatches: mismatches,
      });
    return kept;
  }

  /** Returns the further matches, beyond `candidates`, that appear when `x, y int` is read as `x int, y int`. */
  expandedMatchesIn(file: SourceFile, candidates: readonly Match[]): ExpandedMatch[] {
    const { target } = this.rule;
    if (target.kind !== "pattern" || !target.pattern.hasTypedNames) return [];
    const expansion = expandSharedTypes(file, this.session);
    if (!expansion) return [];
    const matches = this.filter(expansion.withoutKnown(candidates, this.candidatesIn(expansion.file)));
    const editable = this.editableAmong(matches, target.pattern, expansion);
    return matches.map((match) => ({
      match,
      offset: expansion.originalOffset(match.node.start),
      editable: editable.get(match),
    }));
  }

  private editableAmong(expanded: readonly Match[], pattern: Pattern, expansion: ExpandedFile): Map<Match, Match> {
    const { replacement } = this.rule;
    const editable = new Map<Match, Match>();
    if (!replacement || expanded.length === 0) return editable;
    const adjacent = new AdjacentPlaceholders(pattern, replacement);
    const byStart = new Map(expanded.map((match) => [expansion.originalOffset(match.node.start), match]));
    // A match that starts elsewhere is dropped below, so accept it at once: trying every split of it is slow.
    const accepts: Acceptor = ({ start }, spans) =>
      !byStart.has(start) || adjacent.agree(spans, byStart.get(start)!, expansion);
    const options = { packages: this.packages, accepts };
    const found = matchesIn([expansion.original.root], adjacent.pattern, this.session, options);
    for (const loose of this.filterByPosition(found)) {
      const exact = byStart.get(loose.node.start);
      if (exact) editable.set(exact, { ...loose, isForRule: true });
    }
    return editable;
  }

  /** Returns the candidates that pass `--inside` and `--not-inside` and that no ignore comment covers. */
  private filterByPosition(candidates: readonly Match[]): Match[] {
    const { inside, notInside } = this.rule;
    let matches = candidates.filter(({ node }) => !isIgnored(node));
    for (const pattern of inside) {
      const around = this.around(matches, pattern);
      matches = matches.flatMap((match) => {
        const outer = around.get(match);
        return outer ? [{ ...match, captures: { ...outer.captures, ...match.captures } }] : [];
      });
    }
    for (const pattern of notInside) {
      const around = this.around(matches, pattern);
      matches = matches.filter((match) => !around.has(match));
    }
    return matches;
  }

  private around(matches: readonly Match[], pattern: Pattern): Map<Match, Match> {
    const file = matches[0]?.node.file;
    if (!file) return new Map();
    const outers = this.matchesOf(pattern, file);
    const expansion = pattern.hasTypedNames ? expandSharedTypes(file, this.session) : undefined;
    if (!expansion) return nearestAround(matches, outers);
    const expanded = expansion.withoutKnown(outers, this.matchesOf(pattern, expansion.file));
    return nearestAround(matches, [...outers, ...expanded.flatMap((match) => expansion.originalMatch(match) ?? [])]);
  }

  private matchesOf(pattern: Pattern, file: SourceFile): Match[] {
    const written = matchesIn([file.root], pattern, this.session, { packages: this.packages });
    return [...written, ...this.elided.matchesOf(pattern, file).certain];
  }

  /** Returns the first condition that a match fails. Type conditions go last, since they make Go load a package. */
  private failedCondition({ captures }: Match): Condition | undefined {
    const ordered = this.rule.conditions.toSorted((a, b) => Number(asksAboutTypes(a)) - Number(asksAboutTypes(b)));
    return ordered.find((condition) => !meetsCondition(condition, captures[condition.name], this.session));
  }
}
