import type { Collection, Failure, Node } from "stringer-migrate";
import { memoized } from "../../src/base/cached.js";
import { addTo } from "../../src/base/lists.js";
import { claimsIn, type Claim } from "../assertions/claims.js";
import type { FileContext } from "../assertions/context.js";
import { initFunctions } from "../assertions/init-checks.js";
import { declarationOf } from "../assertions/sites.js";
import { StartUp } from "../assertions/start-up.js";
import { compared } from "../assertions/truth.js";
import type { Check, AuditProblem } from "./check.js";

const NODE = 'import "unsafe"\n\ntype node struct{ left, right *node }\n\n';

const ALTERNATIVE = "or give the file a //go:build line that leaves those out";

/** The audit check for code that fails to compile, or stops the program in `init`, on a `--target` platform. */
export const failsOnTarget: Check = {
  code: "fails-on-target",
  summary: "The code does not build on another target, or a check in `init` stops the program there.",
  reason:
    "A pointer has 8 bytes on amd64 and 4 on 386. An assertion on a size can hold on your machine and break the build for users who have another.",
  help: "Make it hold there too, or move it to a file with a build constraint.",
  example: {
    args: ["--audit", "--target", "linux/386"],
    failing: { "a.go": `${NODE}var _ [16]byte = [unsafe.Sizeof(node{})]byte{}` },
    fixed: { "a.go": `${NODE}var _ [2 * unsafe.Sizeof(uintptr(0))]byte = [unsafe.Sizeof(node{})]byte{}` },
  },
  targets: "needed",

  *find(context) {
    const { api, root, targets } = context;
    // Only a declaration with a failure is parsed.
    const claimsByStatement = memoized(
      (declaration: Node) => new Map(claimsIn(api.j(declaration), context).map((claim) => [claim.statement, claim])),
    );
    const targetsByCause = new Map<Node, Map<string, string[]>>();
    for (const target of targets) {
      for (const failure of root.failuresOn(target, { named: true })) {
        if (root.isIgnored(failure.node)) continue;
        const claim = claimsByStatement(declarationOf(failure.node)).get(failure.node);
        const at = claim?.at ?? failure.node;
        const cause = (claim && whyFalse(claim, target, root)) ?? reasonWithValues(failure);
        if (!targetsByCause.has(at)) targetsByCause.set(at, new Map());
        addTo(targetsByCause.get(at)!, cause, target);
      }
    }
    for (const [at, causes] of targetsByCause) {
      const failures = [...causes].map(([cause, failing]) => `on ${failing.join(", ")}, ${cause}`);
      const message = `this breaks the build: ${failures.join("; ")}. Make it hold there, ${ALTERNATIVE}`;
      yield { at, message };
    }
    yield* stoppingChecks(context);
  },
};

function* stoppingChecks({ root, targets }: FileContext): Generator<AuditProblem> {
  const targetsByCheck = new Map<Node, string[]>();
  for (const init of initFunctions(root)) {
    for (const target of targets)
      for (const check of new StartUp(root, target).failingChecksIn(init)) addTo(targetsByCheck, check, target);
  }
  for (const [at, failing] of targetsByCheck) {
    const message = `this stops the program at start-up on ${failing.join(", ")}. Make it pass there, ${ALTERNATIVE}`;
    yield { at, message };
  }
}

/** Returns a text such as "size is 4, and must be 8", or undefined if the claim holds or a value is unknown. */
function whyFalse({ left, right, relation }: Claim, target: string, root: Collection): string | undefined {
  const got = root.valueOn(target, left);
  const want = right ? root.valueOn(target, right) : "0";
  if (got === undefined || want === undefined) return undefined;
  if (relation === "equal" ? got === want : !compared(got, "<", want)) return undefined;

  if (right && left.text === got)
    return `${right.text} is ${want}, and must be ${relation === "equal" ? "" : "at most "}${got}`;
  const wanted = !right || right.text === want ? want : `${right.text}, which is ${want}`;
  return `${left.text} is ${got}, and must be ${relation === "equal" ? "" : "at least "}${wanted}`;
}

function reasonWithValues({ reason, values }: Failure): string {
  const described = values.map(({ text, value }) => `${text} is ${value}`);
  return described.length > 0 ? `${described.join(" and ")} (${reason})` : reason;
}
