// const _ = uint(got - want)
// const _ = uint(want - got)
//
// and the other ways to assert equality, which bounds.ts lists, become
//
// var _ [0]struct{} = [got - want]struct{}{}
// var _ = map[bool]struct{}{got == want: {}, false: {}}
import type { Node, Transform, Verdict } from "stringer-migrate";
import { boundsIn, statementOf, type Blank, type Bound } from "./assertions/bounds/bounds.js";
import { equalitiesAmong, type Equality } from "./assertions/bounds/equalities.js";
import { commentsOnLinesOf, foreignGroupOf, isTiedToGroup } from "./assertions/bounds/groups.js";
import { contextOf, report, type Context } from "./assertions/context.js";
import { chooseForm, formAt } from "./assertions/forms/choose.js";
import { joinPieces, type Piece } from "./assertions/forms/index-text.js";
import { messages, type Message } from "./assertions/messages.js";
import { isAtPackageLevel } from "./assertions/sites.js";
import { blankCandidates, mayHoldBlankAssertion } from "./shortcuts/audits.js";

const equalityIdioms: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;
  const bounds = boundsIn(blankCandidates(root, options));
  const safe = equalitiesAmong(bounds).filter((equality) => isSafe(equality, context));

  // A `const` or `type` group becomes a `var` group if all of it goes, and otherwise the assertion moves out.
  const going = new Set<Node>(safe.flatMap(holdersOf));
  const groups = new Set(safe.flatMap(([bound]) => foreignGroupOf(bound.holder) ?? []));
  const converted = new Set([...groups].filter((group) => group.children.every((spec) => going.has(spec))));
  for (const equality of safe) {
    const [bound, mirror] = equality;
    const group = foreignGroupOf(bound.holder);
    const stays = !group || converted.has(group);
    const code = assertionFor(bound, stays, context);
    if (stays) {
      api.j(statementOf(bound.holder)).replaceWith(code);
      if (mirror) api.j(statementOf(mirror.holder)).remove({ keepComments: true });
    } else moveOut(holdersOf(equality), group, joinPieces(code, source), context);
    api.stats("assertions");
  }
  api.j([...converted]).replaceWith(asVarGroup);
  return root.toSource();
};

// It runs on generated files in order to report what it leaves there.
equalityIdioms.includeGenerated = true;
equalityIdioms.prefilter = mayHoldBlankAssertion;

export default equalityIdioms;

function holdersOf([bound, mirror]: Equality): Blank[] {
  return mirror ? [bound.holder, mirror.holder] : [bound.holder];
}

function asVarGroup({ type, start, end }: Node): Piece[] {
  const keyword = type === "const_declaration" ? "const" : "type";
  return ["var", { start: start + keyword.length, end }];
}

/** Writes the assertion below its group, with the comments that were on its lines. */
function moveOut(holders: readonly Blank[], group: Node, code: string, context: Context): void {
  const { j } = context.api;
  const above = j(holders).commentsAbove();
  const onLines = holders.flatMap((holder) => commentsOnLinesOf(holder, group, context));
  const comments = [...new Set([...above.nodes(), ...onLines])]
    .filter(({ text }) => !code.includes(text))
    .sort((a, b) => a.start - b.start);
  j(group).insertAfter([...comments.map(({ text }) => text), code].join("\n"));
  j([...above.nodes(), ...holders.map(statementOf)]).remove();
}

function isSafe(equality: Equality, context: Context): boolean {
  const { root, options } = context;
  const bounds = equality.filter((bound) => bound !== undefined);
  const [{ holder, index }] = equality;
  if (bounds.some((bound) => root.isIgnored(bound.holder))) return false;
  const mustBeConstant = bounds.some((bound) => bound.mustBeConstant);
  // Where a name is a variable in some build, the old form fails there, and so does an array. A map would compile.
  const needsProof = !mustBeConstant || !formAt(holder, context).form.insistsOnConstants;
  const verdict: Verdict = needsProof ? root.constness(index) : { kind: "constant" };
  // With variables it is no assertion at all, which is for --audit to say.
  if (verdict.kind === "not-constant" && !mustBeConstant) return false;

  let objection: Message | undefined;
  if (root.isGenerated() && !options.includeGenerated) objection = messages.generated;
  else if (verdict.kind !== "constant")
    objection = mustBeConstant ? messages.mapNeedsProof(verdict) : messages.index(verdict, "assertion", true);
  else if (bounds.some((bound) => isTiedToGroup(bound.holder, holdersOf(equality), root)))
    objection = messages.sharedGroup;
  if (objection) report(context, objection, holder);
  return !objection;
}

function assertionFor(bound: Bound, staysInPlace: boolean, context: Context): Piece[] {
  const { holder } = bound;
  const isInGroup = staysInPlace && !holder.is("assignment_statement") && statementOf(holder) === holder;
  const keyword = !isInGroup && (isAtPackageLevel(holder) || holder.is("var_spec")) ? "var " : "";
  return [keyword, ...chooseForm(holder, context).assertion(bound, context)];
}
