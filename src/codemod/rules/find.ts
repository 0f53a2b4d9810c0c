// The places in one file that a rule is about.
import type { SourceFile } from "../../go/syntax/source-file.js";
import { isIgnored } from "../query/ignore.js";
import { NO_CAPTURES, type Match } from "../query/match.js";
import type { Package } from "../query/matching/attempt.js";
import { matchesIn } from "../query/matching/matcher.js";
import type { Pattern } from "../query/pattern.js";
import { queryMatches } from "../query/tree-sitter/query.js";
import type { Session } from "../session.js";
import { holds, twinTypeOf } from "./conditions.js";
import { nearestAround } from "./enclosing.js";
import { specsMatching } from "./import-rule.js";
import { packagesFrom } from "./packages.js";
import type { ParsedRule } from "./parse.js";
import { tallyKey } from "./tally.js";

export class Finder {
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
    const kept: Match[] = [];
    for (const match of matches) if (this.passes(match)) kept.push(match);
    if (candidates.length > 0) this.session.count(tallyKey(this.id, "spelt"), candidates.length);
    if (kept.length > 0) this.session.count(tallyKey(this.id, "kept"), kept.length);
    return kept;
  }

  private around(matches: readonly Match[], pattern: Pattern): Map<Match, Match> {
    const [first] = matches;
    const outers = first ? matchesIn([first.node.file.root], pattern, this.session, { packages: this.packages }) : [];
    return nearestAround(matches, outers);
  }

  /** The text is tested first, so that Go loads no package for a match that it rules out. */
  private passes({ captures }: Match): boolean {
    const { session } = this;
    const ordered = this.rule.conditions.toSorted((a, b) => Number(a.kind === "type") - Number(b.kind === "type"));
    const failed = ordered.find((condition) => !holds(condition, captures[condition.name], session));
    const twin = failed && twinTypeOf(failed, captures[failed.name], session);
    if (twin) session.count(tallyKey(this.id, "twin", JSON.stringify([failed.text.trim(), twin])), 1);
    return failed === undefined;
  }
}
