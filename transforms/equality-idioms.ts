// const _ = uint(got - want)
// const _ = uint(want - got)
//
// and the other ways to assert equality, which bounds.ts lists, become
//
// var _ [0]struct{} = [got - want]struct{}{}
// var _ = map[bool]struct{}{got == want: {}, false: {}}
import type { Node, Transform, Verdict } from "stringer-migrate";
import { boundsIn, isGroup, statementOf, type Blank, type Bound } from "./assertions/bounds.js";
import { contextOf, report, type Context } from "./assertions/context.js";
import { equalitiesAmong, type Equality } from "./assertions/equalities.js";
import { FORMS } from "./assertions/forms/choose.js";
import { textOf, type Piece } from "./assertions/forms/index-text.js";
import { messages, type Message } from "./assertions/messages.js";
import { declarationOf, isAtPackageLevel } from "./assertions/sites.js";
import { blankCandidates, mayHoldBlankAssertion } from "./shortcuts/audits.js";

const equalityIdioms: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;
  const bounds = boundsIn(blankCandidates(context));
  const safe = equalitiesAmong(bounds).filter((equality) => isSafe(equality, context));

  // A `const` or `type` group becomes a `var` group if all of it goes, and otherwise the assertion moves out.
  const going = new Set<Node>(safe.flat().map((bound) => bound!.holder));
  const converted = new Set<Node>();
  for (const [bound, mirror] of safe) {
    const group = foreignGroupOf(bound.holder);
    const stays = !group || group.children.every((spec) => going.has(spec));
    const code = assertionFor(bound, stays, context);
    if (stays) {
      api.j(statementOf(bound.holder)).replaceWith(code);
      if (mirror) api.j(statementOf(mirror.holder)).remove({ keepComments: true });
    } else moveOut(mirror ? [bound.holder, mirror.holder] : [bound.holder], group, textOf(code, source), context);
    if (group && stays) converted.add(group);
    api.stats("assertions");
  }
  api
    .j([...converted])
    .replaceWith(({ text, start, end }) => ["var", { start: start + /^\w+/.exec(text)![0].length, end }]);
  return root.toSource();
};

// It runs on generated files in order to report what it leaves there.
equalityIdioms.includeGenerated = true;
equalityIdioms.prefilter = mayHoldBlankAssertion;

export default equalityIdioms;

/** Writes the assertion below its group, with the comments that were on its lines. */
function moveOut(holders: readonly Blank[], group: Node, code: string, { api: { j } }: Context): void {
  const above = j(holders).commentsAbove();
  const onLines = j(group).find("comment", ({ start, line }) =>
    holders.some((each) => each.start < start && (start < each.end || line === each.line)),
  );
  const comments = [...above.nodes(), ...onLines.nodes()]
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
  const becomesMap = options.to === "map" && !FORMS.map.objection(holder, root);
  const verdict: Verdict = mustBeConstant && !becomesMap ? { kind: "constant" } : root.constness(index);
  // With variables it is no assertion at all, which is for --audit to say.
  if (verdict.kind === "not-constant" && !mustBeConstant) return false;

  let objection: Message | undefined;
  if (root.isGenerated() && !options.includeGenerated) objection = messages.generated;
  else if (verdict.kind !== "constant")
    objection = mustBeConstant ? messages.mapNeedsProof(verdict) : messages.index(verdict, "assertion", true);
  else if (bounds.some((bound) => isTiedToGroup(bound.holder, bounds, context))) objection = messages.sharedGroup;
  if (objection) report(context, objection, holder);
  return !objection;
}

/** In a function, moving out of a group changes which names are in scope, and a `goto` may not jump over a `var`. */
function isTiedToGroup(holder: Blank, bounds: readonly Bound[], { api: { j } }: Context): boolean {
  const group = foreignGroupOf(holder);
  if (!group || isAtPackageLevel(holder)) return othersDependOn(holder);
  const hasOthers = group.children.some((spec) => !bounds.some((bound) => bound.holder === spec));
  return hasOthers || j(declarationOf(holder)).find("goto_statement").size() > 0;
}

/** Later constants count their lines with iota, and one with no value repeats the one before. */
function othersDependOn(holder: Blank): boolean {
  const later = holder.is("const_spec")
    ? (holder.parent!.children as Node<"const_spec">[]).filter(({ start }) => start > holder.start)
    : [];
  return later.some((spec) => !spec.field("value") || /\biota\b/.test(spec.text));
}

function foreignGroupOf(holder: Blank): Node | undefined {
  return holder.is("const_spec", "type_spec") && isGroup(holder.parent!) ? holder.parent : undefined;
}

function assertionFor({ holder, index, conversion }: Bound, staysInPlace: boolean, context: Context): Piece[] {
  const { root, source, options } = context;
  const objection = options.to === "map" ? FORMS.map.objection(holder, root) : undefined;
  if (objection) report(context, objection, holder);
  const isInGroup = staysInPlace && !holder.is("assignment_statement") && statementOf(holder) === holder;
  const keyword = !isInGroup && (isAtPackageLevel(holder) || holder.is("var_spec")) ? "var " : "";
  if (options.to === "map" && !objection) return [keyword, ...FORMS.map.assertion(index, source)];
  // A floating-point difference can be converted, and cannot be an array's length.
  const length = conversion && !root.isIntegral(index) ? conversion : index;
  return [keyword, ...FORMS.array.assertion(length, source, isAtPackageLevel(holder))];
}
