// Turns a rule into a transform, which finds the rule's matches in a file and reports, moves or rewrites them.
import { goVersionOf } from "../../go/packages/go-version.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import { NodeCollection } from "../collection.js";
import type { Document } from "../document.js";
import { Mover, type Destination } from "../edit/imports/moves.js";
import { pathOf } from "../edit/imports/placement.js";
import { Specs } from "../edit/imports/specs.js";
import type { FindingCode } from "../findings.js";
import type { Match } from "../query/match.js";
import { wordsOf } from "../query/pattern.js";
import { MATCH } from "../query/tree-sitter/messages.js";
import type { Transform } from "../transform-api.js";
import { asksAboutTypes } from "./match/evaluate-conditions.js";
import { excerptOf } from "./report/excerpt.js";
import { MatchFinder } from "./match/find.js";
import { destinationOf, type ImportRule } from "./match/import-rule.js";
import { nameFor } from "./match/packages.js";
import { parseRule, type ParsedRule } from "./read/parse.js";
import { cycleThrough } from "./review/import-cycles.js";
import { Rewriter } from "./rewrite/rewrite.js";
import type { RuleRecipe } from "./rule-api.js";
import { SHARED_TYPE } from "./match/shared-types.js";
import { reportRefusal } from "./report/findings.js";

export function ruleTransform(recipe: RuleRecipe): Transform {
  const rule = parseRule(recipe.rule);
  const { target, replacement } = rule;

  const transform: Transform = ({ source }, { j }) => {
    const document = NodeCollection.documentOf(j(source));
    const { session } = document;
    const { file } = document.edits;
    if (rule.since !== undefined && goVersionOf(file, session.workspace.moduleOf(file.path)) < rule.since)
      return source;
    const finder = new MatchFinder(rule, recipe.id, session);
    const candidates = finder.candidatesIn(file).map(withMatchCapture);
    const matches = finder.filter(candidates);
    const expanded = finder.expandedMatchesIn(file, candidates);

    if (!replacement) {
      const code = rule.code ?? ("match" satisfies FindingCode);
      for (const match of matches)
        session.report(code, messageFor(rule, match), file, reportedNode(match).start, match.node.end);
      for (const { match, offset } of expanded) session.report(code, messageFor(rule, match), file, offset);
      return source;
    }
    for (const { offset, editable } of expanded) {
      if (editable) matches.push(editable);
      else reportRefusal(session, { file, start: offset }, SHARED_TYPE);
    }
    if (expanded.length > 0) matches.sort((a, b) => a.node.start - b.node.start);
    const wanted = session.editLog?.withoutSkipped(recipe.id, matches) ?? matches;
    if (wanted.length === 0 || target.kind === "query") return source;
    if (target.kind === "imports") return moveImports(target.rule, wanted, document);
    return new Rewriter(rule, { ...target, replacement }, recipe.names, document).rewrite(wanted);
  };
  transform.needsTypes = rule.conditions.some(asksAboutTypes);
  transform.prefilter = prefilterOf(rule);
  return transform;
}

/** Adds the node of a query's `@match` to the captures, so that conditions and messages can name it. */
function withMatchCapture(match: Match): Match {
  return match.isFromQuery ? { ...match, captures: { ...match.captures, [MATCH]: match.node } } : match;
}

function messageFor({ message }: ParsedRule, match: Match): string {
  const { captures } = match;
  if (message === undefined) return excerptOf(reportedNode(match).text);
  return message.replace(/\$+(\w+)/g, (whole, name: string) =>
    Object.hasOwn(captures, name) ? excerptOf(captures[name]!.text) : whole,
  );
}

/** Returns the node that a search reports. An import outside a group is reported with its keyword. */
function reportedNode({ node }: Match): SyntaxNode {
  return node.type === "import_spec" && node.parent!.type === "import_declaration" ? node.parent! : node;
}

function moveImports({ from, to }: ImportRule, matches: readonly Match[], document: Document): string {
  const { session, imports, edits } = document;
  const mover = new Mover(new Specs(session), session);
  const moves = new Map<SyntaxNode, Destination>();
  for (const { node } of matches) {
    const { path, name } = destinationOf(node, from, to!);
    const cycle = path === pathOf(node) ? undefined : cycleThrough(path, node.file, session.workspace);
    const isTaken = name !== undefined && !mover.canRename(node, { path, name });
    const refusal = cycle ?? (isTaken ? `the name ${name} is taken in this file` : undefined);
    if (refusal === undefined) moves.set(node, { path, name });
    else reportRefusal(session, node, refusal);
  }
  for (const node of moves.keys()) session.editLog?.recordMade(node);
  if (moves.size > 0) session.count("rewrites", moves.size);
  return imports.withFreedNames(mover.moveAll(edits.file, moves));
}

/** Returns a quick test that rejects a file whose bytes lack a word or a package that every match must contain. */
function prefilterOf({ target, from }: ParsedRule): Transform["prefilter"] {
  if (target.kind === "query") return undefined;
  if (target.kind === "imports") return (bytes) => bytes.includes(target.rule.from.path);
  // A package's real name is on disk, which is not read here, so with `--from` any qualifier may be a package.
  const needed = wordsOf(target.pattern, () => from.length > 0).map((word) => [word]);
  for (const qualifier of target.code.qualifiers.keys()) {
    const paths = from.filter((each) => nameFor(each) === qualifier).map(({ path }) => path);
    if (paths.length > 0) needed.push([qualifier, ...paths]);
  }
  return (bytes) => needed.every((texts) => texts.some((text) => bytes.includes(text)));
}
