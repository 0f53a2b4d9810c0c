import path from "node:path";
import { cached } from "../base/cached.js";
import { MigrateError } from "../base/errors.js";
import { displayPath } from "../base/files/files.js";
import type { Verdict } from "../go/semantics/constants/verdict.js";
import type { SourceFile } from "../go/syntax/source-file.js";
import type { SyntaxNode } from "../go/syntax/syntax-node.js";
import type { Checked, Checker } from "../go/toolchain/checker.js";
import type { StandardApi } from "../go/toolchain/standard-api.js";
import { NodeFinder } from "./edit/check/finder.js";
import type { Note } from "./findings.js";
import type { Failure } from "./transform-api.js";

const NO_API_LISTS =
  "this Go has no api folder, so new code was not checked for names that are newer than its file's Go";

/** Gives one file's transforms access to go/types, and caches each kind of check for each version of the text. */
export class TypeQuestions {
  /** Whether the running transform has set `needsTypes`, and so may ask about types. */
  areAllowed = false;
  private hasWarned = false;
  /** Weak, so that a version of the file that the session has dropped takes its trees with it. */
  private readonly checked = new WeakMap<SourceFile, Map<string, Checked | undefined>>();

  constructor(
    private readonly checker: Checker | undefined,
    private readonly cwd: string,
    private readonly notes: Note[],
  ) {}

  /** Type-checks a file, with a warning if that fails. `question` is the calling API method, for error messages. */
  of(file: SourceFile, question: string): Checked {
    this.requireTypes(question);
    return this.once(file, "types", () => {
      const checked = this.checker!.check(file);
      this.recordCoverage(file, "some types in this package are unknown", checked.problem);
      return checked;
    })!;
  }

  /** Type-checks a file for this tool itself: no transform need set `needsTypes`, and type errors give no warning. */
  quietly(file: SourceFile): Checked {
    return this.once(file, "quiet", () => this.checker!.check(file))!;
  }

  standardApiFor(file: SourceFile): StandardApi | undefined {
    const api = this.checker!.standardApiFor(file);
    if (!api) this.notes.push({ message: NO_API_LISTS });
    return api;
  }

  /** Returns a constant's value on a `GOOS/GOARCH`, or undefined if that target does not build its file. */
  valueOn(target: string, expression: SyntaxNode): string | undefined {
    const checked = this.on(target, expression.file, "valueOn");
    if (!checked) return undefined;
    const isIncomplete = checked.hasInvalidTypes || checked.package === "";
    const problem = isIncomplete ? checked.problem : undefined;
    this.recordCoverage(expression.file, `the values of constants on ${target} are unknown`, problem);
    return checked.ask("value", expression);
  }

  /** Returns a constant's value on one GOOS/GOARCH that builds its file, the host if possible. Runs cgo if needed. */
  valueHere(expression: SyntaxNode): string | undefined {
    this.requireTypes("valueHere");
    const checked = this.withCgo(expression.file);
    const value = checked.ask("value", expression);
    const problem = value === undefined ? checked.problem : undefined;
    this.recordCoverage(expression.file, "the values of some constants are unknown", problem);
    return value;
  }

  isBuiltOn(target: string, file: SourceFile): boolean {
    return this.on(target, file, "isBuiltOn") !== undefined;
  }

  /** Reports whether a target builds a file, and go/types finds no error in its package there. Gives no warning. */
  typeChecksOn(target: string, file: SourceFile): boolean {
    const checked = this.on(target, file, "typeChecksOn");
    return checked !== undefined && checked.package !== "" && checked.problem === undefined;
  }

  /** Returns the assertions on `_` that fail to compile for a target. `withNamed` adds those with other names. */
  failuresOn(target: string, file: SourceFile, withNamed: boolean): (Omit<Failure, "node"> & { node: SyntaxNode })[] {
    const checked = this.on(target, file, "failuresOn");
    if (!checked) return [];
    const { failures = [], problem } = checked.failedAssertions(withNamed);
    this.recordCoverage(file, `some assertions could not be judged on ${target}`, problem);
    const finder = new NodeFinder(file);
    return failures.map(({ start, end, reason, values = [] }) => ({
      node: finder.around({ start, end }),
      reason,
      values,
    }));
  }

  /** Asks the type checker whether an expression is constant. Undefined if it gives neither an answer nor an error. */
  constness(expression: SyntaxNode): Verdict | undefined {
    const checked = this.withCgo(expression.file);
    const answer = checked.ask("constant", expression);
    if (answer)
      return answer.isConstant ? { kind: "constant" } : { kind: "not-constant", reason: "Go's type checker says so" };
    const problem = checked.problem?.replace(/^.*?\.go:[\d:]+ /, "");
    if (problem === undefined) return undefined;
    return { kind: "unknown", reason: checked.package ? `the package does not build (${problem})` : problem };
  }

  private withCgo(file: SourceFile): Checked {
    return this.once(file, "cgo", () => this.checker!.check(file, { runCgo: true }))!;
  }

  private on(target: string, file: SourceFile, question: string): Checked | undefined {
    this.requireTypes(question);
    return this.once(file, target, () => this.checker!.checkOn(file, target));
  }

  private requireTypes(question: string): void {
    if (!this.areAllowed)
      throw new MigrateError(`${question} needs types; add \`export const needsTypes = true\` to the transform`);
  }

  private once(file: SourceFile, purpose: string, check: () => Checked | undefined): Checked | undefined {
    const byPurpose = cached(this.checked, file, () => new Map());
    return cached(byPurpose, purpose, check);
  }

  /** Records whether a file's package was fully type-checked. If not, it warns of `problem`, but only once. */
  private recordCoverage({ folder = this.cwd }: SourceFile, what: string, problem: string | undefined): void {
    const { coverage } = this.checker!;
    const wasWhole = coverage.get(folder) ?? true;
    coverage.set(folder, wasWhole && problem === undefined);
    if (problem === undefined || this.hasWarned) return;
    this.hasWarned = true;
    const message = `${what}: ${problem.replaceAll(this.cwd + path.sep, "")}`;
    this.notes.push({ path: displayPath(this.cwd, folder) || ".", message, isWarning: true });
  }
}
