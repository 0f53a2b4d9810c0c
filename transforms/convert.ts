// var _ [0]struct{} = [got - want]struct{}{}   ⇄   var _ = map[bool]struct{}{got == want: {}, false: {}}
//
// Converts assertions to the form that `--to` names. Pinning needs this too: a file whose pin says `--to map` must
// already be what regenerating will give.
import type { Collection, Node, Transform } from "stringer-migrate";
import { contextOf, report, type FileContext } from "./assertions/context.js";
import { FORMS } from "./assertions/forms/choose.js";
import { redefinedAmong, type Assertion, type AssertionForm } from "./assertions/forms/form.js";
import { messages, type Message } from "./assertions/messages.js";
import { formCandidates, mayHoldForm } from "./shortcuts/sites.js";

interface FoundAssertion {
  readonly assertion: Assertion;
  readonly form: AssertionForm;
}

const convert: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;
  const wanted = FORMS[options.to];
  for (const declaration of formCandidates(root, options).nodes()) {
    const found = assertionsIn(declaration, context).filter(({ form }) => form !== wanted);
    const expressible = found.filter(({ assertion }) => wanted.canExpress(assertion.invariant, root) !== false);
    const safe = expressible.filter((each) => isSafe(each, declaration, context));
    // A generator writes all of a guard in one form.
    if (isGeneratedGuard(declaration, root) && safe.length < expressible.length) continue;
    for (const { assertion } of safe) wanted.write(assertion, context);
    if (safe.length > 0) api.stats("assertions", safe.length);
  }
  return root.toSource();
};
// Generated files are where guards live.
convert.includeGenerated = true;
convert.prefilter = mayHoldForm;
export default convert;

function assertionsIn(declaration: Node, context: FileContext): FoundAssertion[] {
  const literals = context.api.j(declaration).find("composite_literal").nodes();
  return literals.flatMap((literal) =>
    Object.values(FORMS).flatMap((form) => {
      const assertion = form.read(literal, context);
      return assertion ? [{ assertion, form }] : [];
    }),
  );
}

function isSafe(found: FoundAssertion, declaration: Node, context: FileContext): boolean {
  const { root, options } = context;
  const { value } = found.assertion;
  if (root.isIgnored(value)) return false;
  const isProtected = root.isGenerated() && !options.includeGenerated && !isGeneratedGuard(declaration, root);
  const refusal = isProtected ? messages.generated : refusalToConvert(found, context);
  if (refusal) report(context, refusal, value);
  return !refusal;
}

/**
 * Returns why an assertion cannot be converted between array and map syntax, or undefined if it can. Both ways need
 * constant operands, because on a variable a map checks nothing and an array fails to compile.
 */
function refusalToConvert(
  { assertion: { invariant, value }, form }: FoundAssertion,
  { root, options }: FileContext,
): Message | undefined {
  const wanted = FORMS[options.to];
  const redefined = redefinedAmong(form.predeclared, value, root);
  const refusal = redefined === undefined ? wanted.refusalAt(value, root) : messages.redefinedKey(redefined);
  if (refusal) return refusal;
  const verdict = root.constness(invariant.node);
  if (verdict.kind !== "constant")
    return form.requiresConstants ? messages.mapNeedsProof(verdict) : messages.key(verdict);
  return wanted.canExpress(invariant, root) ? undefined : messages.notIntegers;
}

function isGeneratedGuard(declaration: Node, root: Collection): boolean {
  return root.isGenerated() && declaration.is("function_declaration", "method_declaration");
}
