// Replaces a rule's matches in one file, and reports those that are refused or need a look.
import { lookupLocal } from "../../../go/semantics/names/scope.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { NodeCollection } from "../../collection.js";
import { sourceOf, type Document } from "../../document.js";
import { newTextOf, type Refusal } from "../../edit/edit.js";
import { membersOf } from "../../edit/template/words.js";
import type { Match } from "../../query/match.js";
import { Fitter, type Fitted } from "../../query/matching/fit.js";
import type { Pattern } from "../../query/pattern.js";
import { excerptOf } from "../report/excerpt.js";
import type { Fragment } from "../read/fragment.js";
import { nameFor, type NamedPath } from "../match/packages.js";
import type { ParsedRule } from "../read/parse.js";
import { Review } from "../review/review.js";
import type { ChangedNames } from "../rule-api.js";
import { reportRefusal, reportWarnings } from "../report/findings.js";

interface RuleSides {
  readonly pattern: Pattern;
  readonly code: Fragment;
  readonly replacement: Fragment;
}

/** The edits for one match, which are applied together or not at all. */
interface MatchEdits {
  readonly match: Match;
  readonly edits: readonly Fitted[];
}

export class Rewriter {
  private readonly file: SourceFile;
  /** The `--from` packages that the replacement still uses and `--import` does not override, keyed by name. */
  private readonly from: ReadonlyMap<string, NamedPath>;
  /** The imports to add: blank and dot imports, and the packages that the replacement names. */
  private readonly imports: NamedPath[];
  private readonly review: Review;

  constructor(
    rule: ParsedRule,
    private readonly sides: RuleSides,
    changed: ChangedNames,
    private readonly document: Document,
  ) {
    const { session } = document;
    const { code: pattern, replacement } = sides;
    const nameOf = (each: NamedPath): string => nameFor(each, session.names);
    const isNeeded = (each: NamedPath): boolean => [...replacement.qualifiers.keys(), "_", "."].includes(nameOf(each));
    const pathsOf = (all: readonly NamedPath[]): Map<string, string> =>
      new Map(all.map((each) => [nameOf(each), each.path]));

    this.file = document.edits.file;
    this.imports = rule.imports.filter(isNeeded);
    const kept = rule.from.filter((each) => isNeeded(each) && !this.imports.map(nameOf).includes(nameOf(each)));
    this.from = new Map(kept.map((each) => [nameOf(each), each]));
    const from = pathsOf(rule.from);
    const imported = pathsOf([...kept, ...this.imports]);
    this.review = new Review({ pattern, replacement, from, imported, ...changed }, this.file, session);
  }

  /** Returns the file's new text. Reports `cannot-edit` for each refused match, and `check-edit` for each warning. */
  rewrite(matches: readonly Match[]): string {
    const { session } = this.document;
    let planned = this.plan(matches);
    while (planned.length > 0) {
      const { text, refused } = this.apply(planned);
      for (const [{ match }, reason] of refused) reportRefusal(session, match.node, reason);
      planned = planned.filter((each) => !refused.has(each));
      // If a refused match had several edits, the text still has the others, so apply again without them.
      if ([...refused.keys()].some(({ edits }) => edits.length > 1)) continue;
      if (planned.length === 0) break;
      const made = planned.map(({ match }) => match);
      for (const [{ node }, warnings] of this.review.warningsIn(text, made)) reportWarnings(session, node, warnings);
      for (const { node } of made) session.editLog?.recordMade(node);
      session.count("rewrites", planned.length);
      return text;
    }
    return this.file.source;
  }

  private plan(matches: readonly Match[]): MatchEdits[] {
    const fitter = new Fitter();
    const planned: MatchEdits[] = [];
    for (const match of matches) {
      const refusal = this.review.refusalAt(match);
      const fit = refusal === undefined ? fitter.fit(match, this.codeFor(match)) : { reason: refusal };
      if ("reason" in fit) reportRefusal(this.document.session, match.node, fit.reason);
      else planned.push({ match, edits: fit.edits });
    }
    return planned;
  }

  /**
   * Returns a match's replacement text. A package that the pattern names is written as in the matched code, such as
   * under an import alias; where that is not possible, it is queued for import.
   */
  private codeFor({ node, items }: Match): string {
    const { pattern, replacement } = this.sides;
    const qualifiers = new Map<string, string>();
    for (const [name, each] of this.from) {
      const index = [...pattern.qualifiers].find((at) => pattern.items[at] === name);
      const qualifier = index === undefined ? undefined : items![index]!.key;
      const isTaken = qualifier !== name && replacement.qualifiers.has(qualifier ?? "");
      const isHidden =
        qualifier === "" && replacement.qualifiers.get(name)!.some((member) => lookupLocal(member, node));
      if (qualifier !== undefined && !isTaken && !isHidden) qualifiers.set(name, qualifier);
      else if (!this.imports.includes(each)) this.imports.push(each);
    }
    return qualifiers.size > 0 ? replacement.withQualifiers(qualifiers) : replacement.text;
  }

  private apply(planned: readonly MatchEdits[]): { text: string; refused: Map<MatchEdits, string> } {
    const document = this.document.open(this.file);
    const plansByNode = new Map<SyntaxNode, MatchEdits>();
    for (const each of planned) {
      for (const { match, code } of each.edits) {
        NodeCollection.ofMatches(document, [{ ...match, segments: undefined }]).replaceWith(code);
        plansByNode.set(match.node, each);
      }
    }
    for (const { path, name } of this.imports) document.imports.add(path, name, [this.file.root]);
    document.imports.followRule();

    const refusals: Refusal[] = [];
    const text = sourceOf(document, (refusal) => refusals.push(refusal));
    const refused = new Map<MatchEdits, string>();
    const planOf = refusals.length > 0 ? planFinder(plansByNode) : undefined;
    for (const { edit, reason } of refusals) {
      const plan = planOf!(edit.node) ?? { match: { node: edit.node, captures: {} }, edits: [] };
      const prefix = edit.kind === "remove" ? "" : `${excerptOf(newTextOf(edit))} cannot stand here, since `;
      refused.set(plan, prefix + reason);
    }
    return { text, refused };
  }
}

/**
 * Returns a function that finds the match for which a node was edited. It falls back on the node's end offset, since a
 * removal may edit a node other than the matched one.
 */
function planFinder(plansByNode: ReadonlyMap<SyntaxNode, MatchEdits>): (node: SyntaxNode) => MatchEdits | undefined {
  const byEnd = new Map<number, MatchEdits>();
  for (const [node, plan] of plansByNode) for (const { end } of membersOf(node)) byEnd.set(end, plan);
  return (node) => plansByNode.get(node) ?? byEnd.get(node.end);
}
