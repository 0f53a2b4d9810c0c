// Reviews a rewrite for changes of meaning that still compile. A refusal leaves the match as it is (`cannot-edit`), as
// when `double($X) -> $X + $X` would repeat the call in `double(next())`. A warning lets the edit be made
// (`check-edit`).
import { contains, firstIndex } from "../../../base/text/text.js";
import { lookupLocal } from "../../../go/semantics/names/scope.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { Match } from "../../query/match.js";
import type { Session } from "../../session.js";
import { excerptOf } from "../report/excerpt.js";
import { placeholderAsWritten, type Fragment } from "../read/fragment.js";
import { SHARED_TYPE } from "../match/shared-types.js";
import { differencesBetween } from "./compare/compare.js";
import { FileVersions } from "./compare/versions.js";
import { SideEffects } from "./side-effects.js";
import { cycleThrough } from "./import-cycles.js";
import { NameWarnings, type RuleInFile } from "./name-warnings.js";
import { EvaluationOrder } from "./evaluation-order.js";
import { SelfCalls } from "./self-calls.js";

export class Review {
  private readonly effects: SideEffects;
  private readonly order: EvaluationOrder;
  private readonly selfCalls: SelfCalls;
  private readonly cycle: string | undefined;
  private readonly names: NameWarnings;

  constructor(
    private readonly rewrite: RuleInFile,
    private readonly file: SourceFile,
    private readonly session: Session,
  ) {
    const { from, imported } = rewrite;
    this.effects = new SideEffects(session);
    this.order = new EvaluationOrder(rewrite.pattern, rewrite.replacement, this.effects);
    this.selfCalls = new SelfCalls(session, (name) => imported.get(name) ?? from.get(name));
    const added = [...imported.values()].filter((path) => !file.imports.some((each) => each.path === path));
    this.cycle = added.map((path) => cycleThrough(path, file, session.workspace)).find(Boolean);
    this.names = new NameWarnings(rewrite, file, session);
  }

  /** Returns why a match must not be rewritten, or undefined if it may be. */
  refusalAt(match: Match): string | undefined {
    return this.cycle ?? this.changedEffect(match) ?? this.hiddenCapture(match) ?? this.selfCall(match);
  }

  /** Returns the warnings for each match, given the text that results from rewriting them all. */
  warningsIn(edited: string, matches: readonly Match[]): Map<Match, string[]> {
    const { file, session } = this;
    const versions = new FileVersions(file, session.fileFor(edited), matches, session);
    const differences = edited === file.source ? undefined : differencesBetween(versions, this.effects);
    const warningsAt = (match: Match): string[] => {
      const predicted = [this.order.changeAt(match), this.shiftedConstants(match), ...this.names.at(match)];
      return [...predicted.filter((warning) => warning !== undefined), ...(differences?.get(match) ?? [])];
    };
    return new Map(matches.map((match) => [match, warningsAt(match)]));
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

  /** Returns why the replacement cannot use a name that `--inside` captured, such as that it is shadowed or is `_`. */
  private hiddenCapture({ node, captures }: Match): string | undefined {
    for (const name of this.rewrite.replacement.placeholders) {
      const capture = captures[name]!;
      if (capture.file !== node.file) return SHARED_TYPE;
      if (capture.type !== "identifier" || contains(node, capture)) continue;
      if (capture.text === "_") return `${placeholderAsWritten(name)} is _, which has no value`;
      if (lookupLocal(capture.text, node) !== lookupLocal(capture.text, capture))
        return `${capture.text} here is not the ${capture.text} of line ${capture.line}`;
    }
    return undefined;
  }

  private selfCall(match: Match): string | undefined {
    const name = this.selfCalls.madeBy(this.rewrite.replacement, this.rewrite.pattern, match);
    return name && `the replacement would make ${name} call itself`;
  }

  /** Returns a warning if editing a `const` line changes those below it, through iota or implicit repetition. */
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
}
