// // header is exactly 16 bytes.
// var _ [16 - unsafe.Sizeof(header{})]byte
//
// is reported, since it holds for any smaller size too. So is `var _ = [a - b]struct{}{}`, which has lost its type.
import type { Collection, Node, Transform } from "stringer-migrate";
import { auditMessages } from "../assertions/audit-messages.js";
import { blankCandidates, mayHoldBlankAssertion } from "../shortcuts/audits.js";
import { areMirrored, blanksIn, boundOf, commentsOn, sidesOf, spellingOf, type Bound } from "../assertions/bounds.js";
import { contextOf, report, type Context } from "../assertions/context.js";
import { advisedLine, FORMS } from "../assertions/forms/choose.js";
import { wholeWord } from "../assertions/sites.js";

const EQUALITY =
  /\b(?:exact(?:ly)?|equals?|identical|same (?:size|length|number|count|value|as)|match(?:es)?|in sync|(?:is|are|be|remains?|stays?) \d+(?![\d-]))\b|==/i;
const INEQUALITY =
  /\b(?:at (?:least|most)|(?:more|less|fewer|greater|larger|smaller|bigger|longer|shorter) than|or (?:equal|more|less|fewer|greater|larger|smaller|bigger|above|below)|fits?|exceeds?|within|up to|max(?:imum)?|min(?:imum)?|enough|not (?:be )?(?:equal|the same|match)|non-?(?:zero|empty)|(?:fails?|errors?|breaks?) (?:if|when) \S+ (?:equals|is)(?! not)|overflows?|grows?)\b|[<>≤≥]|!=/i;

const oneSided: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;
  const bounds = boundsIn(blankCandidates(context, "conversion", "array"), root);

  for (const [position, bound] of bounds.entries()) {
    const { holder, index, isEquality, hasLostType, mustBeConstant } = bound;
    const sides = sidesOf(index, "-", ...(hasLostType ? ["^"] : []));
    if (!sides || isEquality || root.isIgnored(holder)) continue;
    const comment = commentsOn(holder, api.j, source);
    if (INEQUALITY.test(comment) || !(hasLostType || EQUALITY.test(comment))) continue;
    // A size or a length cannot be below zero either.
    if (sides[0].text === "0" || (!mustBeConstant && root.constness(index).kind !== "constant")) continue;

    const neighbours = [bounds[position - 1], bounds[position + 1]].filter(
      (other) => other && Math.abs(other.holder.line - holder.line) <= 2,
    );
    if (
      neighbours.some((other) => opposes(other!, sides)) ||
      hasMirror(bound, bounds, root) ||
      isHeldElsewhere(bound, context)
    )
      continue;
    report(context, auditMessages.oneSided(sides[0].text, sides[1].text, lineFor(bound, sides, context)), holder);
  }
};

oneSided.includeGenerated = true;
oneSided.prefilter = mayHoldBlankAssertion;

export default oneSided;

function lineFor(
  { holder, index, conversion }: Bound,
  [left, right]: readonly [Node, Node],
  { root, source }: Context,
): string {
  if (/\biota\b/.test(index.text)) return `_ = -uint(${left.text} - ${right.text})`;
  return advisedLine(conversion && !root.isIntegral(index) ? conversion : index, holder, source);
}

/** Whether the file also asserts that this difference is zero, or bounds its negation. */
function isHeldElsewhere({ index }: Bound, context: Context): boolean {
  const spelling = spellingOf(index);
  const isSame = (other: Node | undefined): boolean =>
    other !== undefined && (spellingOf(other) === spelling || areMirrored(index, other));
  const literals = blankCandidates(context, "array").find("composite_literal").nodes();
  return (
    literals.some((each) => isSame(FORMS.array.recognise(each)?.index)) ||
    context.source.replace(/\s/g, "").includes(`-(${spelling})`)
  );
}

function boundsIn(declarations: Collection, root: Collection): Bound[] {
  return blanksIn(declarations).flatMap((holder) => boundOf(holder, root) ?? []);
}

function hasMirror({ index }: Bound, own: readonly Bound[], root: Collection): boolean {
  const isMirror = (other: Bound): boolean => areMirrored(index, other.index);
  const name = /[A-Za-z_]\w*/.exec(index.text)?.[0] ?? "_";
  return (
    own.some(isMirror) ||
    root
      .siblings(name)
      .some((file) => boundsIn(file.declarations(/\b_\b/, { text: wholeWord(name) }), file).some(isMirror))
  );
}

/** The other direction may be spelt another way, as in `uint(n - 16)` and `uint(17 - n - 1)`. */
function opposes({ index }: Bound, [left, right]: readonly [Node, Node]): boolean {
  const mentions = (side: Node, part: Node): boolean =>
    !part.is("int_literal") && spellingOf(side).includes(spellingOf(part));
  const subtracted: Node[] = [];
  let added = index;
  for (let sides; (sides = sidesOf(added, "-")); added = sides[0]) subtracted.push(sides[1]);
  return mentions(added, right) || subtracted.some((each) => mentions(each, left));
}
