// Parses, evaluates and prints build constraints, as `go help buildconstraint` describes them.
import { words } from "../../base/text/text.js";
import type { Header } from "../syntax/outline.js";

export type Constraint =
  | { readonly op: "tag"; readonly name: string }
  | { readonly op: "not"; readonly operand: Constraint }
  | { readonly op: "and" | "or"; readonly operands: readonly Constraint[] };

export const UNIX = words("aix android darwin dragonfly freebsd hurd illumos ios linux netbsd openbsd solaris");
export const SYSTEMS: ReadonlySet<string> = new Set([...UNIX, ...words("js nacl plan9 wasip1 windows zos")]);
export const ARCHITECTURES = words(
  "386 amd64 amd64p32 arm armbe arm64 arm64be loong64 mips mipsle mips64 mips64le mips64p32 mips64p32le " +
    "ppc ppc64 ppc64le riscv riscv64 s390 s390x sparc sparc64 wasm",
);
const TAG = /^[\w\u0080-\uffff.]+$/;
/** The most terms that a `//go:build` line may have. The go command has the same limit. */
const MAX_TERMS = 1000;

/** Returns the constraint that a file's name and header impose, or undefined if `//go:build` is malformed. */
export function constraintOf(fileName: string, header: Header): Constraint | undefined {
  const modern = buildLineOf(header);
  // A `+build` line that no blank line follows is part of the package's documentation.
  const old = header.comments.slice(0, header.detached);
  const lines = modern ? [parseConstraint(modern.slice("//go:build".length))] : old.flatMap(parsePlusBuild);
  return lines.every((line) => line !== undefined)
    ? { op: "and", operands: [...fromName(fileName).map(tag), ...lines] }
    : undefined;
}

export function buildLineOf({ comments }: Header): string | undefined {
  return comments.find((line) => /^\/\/go:build(?:\s|$)/.test(line));
}

export function isConstrained(fileName: string, header: Header): boolean {
  const constraint = constraintOf(fileName, header);
  return constraint?.op !== "and" || constraint.operands.length > 0;
}

function parseConstraint(text: string): Constraint | undefined {
  const tokens = text.match(/&&|\|\||[\w\u0080-\uffff.]+|\S/g) ?? [];
  let at = 0;
  let terms = 0;
  const accept = (token: string): boolean => tokens[at] === token && ++at > 0;
  const list = (op: "and" | "or"): Constraint | undefined => {
    const operands: Constraint[] = [];
    do {
      const operand = op === "or" ? list("and") : term();
      if (!operand) return undefined;
      operands.push(operand);
    } while (accept(op === "or" ? "||" : "&&"));
    return { op, operands };
  };
  const term = (): Constraint | undefined => {
    if (++terms > MAX_TERMS) return undefined;
    const negated = accept("!");
    const grouped = accept("(");
    const operand = grouped ? list("or") : TAG.test(tokens[at] ?? "") ? tag(tokens[at++]!) : undefined;
    if (!operand || (grouped && !accept(")"))) return undefined;
    return negated ? { op: "not", operand } : operand;
  };
  const constraint = list("or");
  return at === tokens.length ? constraint : undefined;
}

export function holds(constraint: Constraint, isSet: (tag: string) => boolean): boolean {
  if (constraint.op === "tag") return isSet(constraint.name);
  if (constraint.op === "not") return !holds(constraint.operand, isSet);
  return constraint.operands[constraint.op === "and" ? "every" : "some"]((operand) => holds(operand, isSet));
}

/** Formats a constraint as gofmt writes it after `//go:build`. Returns "" if there is no constraint. */
export function spellConstraint(constraint: Constraint, outer?: Constraint["op"]): string {
  if (constraint.op === "tag") return constraint.name;
  if (constraint.op === "not") return `!${spellConstraint(constraint.operand, "not")}`;
  const { op, operands } = constraint;
  if (operands.length === 1) return spellConstraint(operands[0]!, outer);
  const text = operands.map((operand) => spellConstraint(operand, op)).join(op === "and" ? " && " : " || ");
  return outer === undefined || outer === op ? text : `(${text})`;
}

/** Returns the tags that are not negated in a constraint: `a` for `a && !b`. With `negated`, returns the others. */
export function helpfulTags(constraint: Constraint, negated = false): string[] {
  if (constraint.op === "tag") return negated ? [] : [constraint.name];
  if (constraint.op === "not") return helpfulTags(constraint.operand, !negated);
  return constraint.operands.flatMap((operand) => helpfulTags(operand, negated));
}

export function tagsIn(constraint: Constraint): string[] {
  return [...helpfulTags(constraint), ...helpfulTags(constraint, true)];
}

/** Returns the minor version in a tag such as `go1.21`, or undefined for any other tag. */
export function versionOf(tag: string): number | undefined {
  return /^go1\.\d+$/.test(tag) ? Number(tag.slice("go1.".length)) : undefined;
}

/** Parses a `// +build` line (before Go 1.17), where a space is "or" and a comma "and". Other lines give []. */
function parsePlusBuild(line: string): Constraint[] {
  const options = /^\/\/\s*\+build\s+(\S.*)$/.exec(line)?.[1]?.trim().split(/\s+/);
  const term = (text: string): Constraint =>
    text.startsWith("!") ? { op: "not", operand: tag(text.slice(1)) } : tag(text);
  return options
    ? [{ op: "or", operands: options.map((option) => ({ op: "and", operands: option.split(",").map(term) })) }]
    : [];
}

/** Returns the tags that a file name implies: linux and arm64 for `x_linux_arm64_test.go`, none for `linux.go`. */
function fromName(fileName: string): string[] {
  const parts = fileName.split(".")[0]!.split("_").slice(1);
  if (parts.at(-1) === "test") parts.pop();
  const [last = "", previous = ""] = parts.reverse();
  if (SYSTEMS.has(previous) && ARCHITECTURES.has(last)) return [previous, last];
  return SYSTEMS.has(last) || ARCHITECTURES.has(last) ? [last] : [];
}

function tag(name: string): Constraint {
  return { op: "tag", name };
}
