// The places in one file that a rule is about.
import type { SourceFile } from "../../go/syntax/source-file.js";
import { isIgnored } from "../query/ignore.js";
import { NO_CAPTURES, type Match } from "../query/match.js";
import type { Acceptor, Package } from "../query/matching/attempt.js";
import { matchesIn } from "../query/matching/matcher.js";
import type { Pattern } from "../query/pattern.js";
import { queryMatches } from "../query/tree-sitter/query.js";
import type { Session } from "../session.js";
import { meetsCondition, twinTypeOf } from "./conditions.js";
import { nearestAround } from "./enclosing.js";
import { specsMatching } from "./import-rule.js";
import { KeptTogether } from "./kept-together.js";
import { packagesFrom } from "./packages.js";
import type { Condition } from "./read/conditions.js";
import type { ParsedRule } from "./read/parse.js";
import { writtenOut, type WrittenOut } from "./shared-types.js";
import type { Twin } from "./tally.js";

/** A place that fits only if `x, y int` is read as `x int, y int`. */
export interface NearMatch {
  /** In the text with the types written out. */
  readonly match: Match;
  /** Where it starts in the file. */
  readonly offset: number;
  /** A match in the file on which the replacement has the same effect, if there is one. */
  readonly editable: Match | undefined;
}

export class MatchFinder {
  readonly packages: ReadonlyMap<string, Package>;

  constructor(
    private readonly rule: ParsedRule,
    private readonly id: number,
    private readonly session: Session,
  ) {
    this.packages = packagesFrom(rule.from, session);
  }

  /** The code that has the rule's shape, whatever its conditions say. */
  candidatesIn(file: SourceFile): Match[] {
    const { target, replacement } = this.rule;
    if (target.kind === "query") return queryMatches(target.query, [file.root], this.session);
    if (target.kind === "imports")
      return specsMatching(target.rule, file).map((node) => ({ node, captures: NO_CAPTURES }));
    // As in gofmt -r, only a name can take the place of a field's name or a label.
    const takesEveryName = target.code.isName && (replacement?.isName ?? true);
    return matchesIn([file.root], target.pattern, this.session, { packages: this.packages, takesEveryName });
  }

  /** Those that meet the conditions, with the captures of what they are inside. */
  narrow(candidates: readonly Match[]): Match[] {
    const kept: Match[] = [];
    const twins: Twin[] = [];
    for (const match of this.wellPlaced(candidates)) {
      const failed = this.failedCondition(match);
      if (!failed) kept.push(match);
      const type = failed && twinTypeOf(failed, match.captures[failed.name], this.session);
      if (type) twins.push({ condition: failed.text.trim(), type });
    }
    if (candidates.length > 0)
      this.session.tallies.push({ rule: this.id, spelt: candidates.length, kept: kept.length, twins });
    return kept;
  }

  /** The matches that a file would have besides `candidates`, if no names in it shared a type. */
  nearMatchesIn(file: SourceFile, candidates: readonly Match[]): NearMatch[] {
    const { target } = this.rule;
    if (target.kind !== "pattern" || !target.pattern.hasTypedNames) return [];
    const text = writtenOut(file, this.session);
    if (!text) return [];
    const matches = this.narrow(text.besides(candidates, this.candidatesIn(text.file)));
    const editable = this.editableAmong(matches, target.pattern, file, text);
    return matches.map((match) => ({
      match,
      offset: text.originalOffset(match.node.start),
      editable: editable.get(match),
    }));
  }

  private editableAmong(
    near: readonly Match[],
    pattern: Pattern,
    file: SourceFile,
    text: WrittenOut,
  ): Map<Match, Match> {
    const { replacement } = this.rule;
    const editable = new Map<Match, Match>();
    if (!replacement || near.length === 0) return editable;
    const together = new KeptTogether(pattern, replacement);
    const byStart = new Map(near.map((match) => [text.originalOffset(match.node.start), match]));
    // Elsewhere any way will do, since trying them all takes long and the match is dropped.
    const accepts: Acceptor = ({ start }, spans) =>
      !byStart.has(start) || together.agree(spans, byStart.get(start)!, text);
    const found = matchesIn([file.root], together.pattern, this.session, { packages: this.packages, accepts });
    for (const loose of this.wellPlaced(found)) {
      const exact = byStart.get(loose.node.start);
      if (exact) editable.set(exact, loose);
    }
    return editable;
  }

  private wellPlaced(candidates: readonly Match[]): Match[] {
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
    const text = pattern.hasTypedNames ? writtenOut(file, this.session) : undefined;
    if (!text) return nearestAround(matches, outers);
    const near = text.besides(outers, this.matchesOf(pattern, text.file));
    return nearestAround(matches, [...outers, ...near.flatMap((match) => text.originalMatch(match) ?? [])]);
  }

  private matchesOf(pattern: Pattern, file: SourceFile): Match[] {
    return matchesIn([file.root], pattern, this.session, { packages: this.packages });
  }

  /** The text is tested first, so that Go loads no package for a match that it rules out. */
  private failedCondition({ captures }: Match): Condition | undefined {
    const ordered = this.rule.conditions.toSorted((a, b) => Number(a.kind === "type") - Number(b.kind === "type"));
    return ordered.find((condition) => !meetsCondition(condition, captures[condition.name], this.session));
  }
}
