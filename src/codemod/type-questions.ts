import path from "node:path";
import { MigrateError } from "../base/errors.js";
import { displayPath } from "../base/files.js";
import type { Verdict } from "../go/semantics/verdict.js";
import type { SourceFile } from "../go/syntax/source-file.js";
import type { SyntaxNode } from "../go/syntax/syntax-node.js";
import type { Checked, Checker } from "../go/toolchain/checker.js";
import type { Note } from "./findings.js";

/** What the transforms of one file ask the type checker. Each text is checked once for each purpose. */
export class TypeQuestions {
  /** Whether the transform that is running has asked for types. */
  areAllowed = false;
  private readonly checked = new Map<SourceFile, Map<string, Checked | undefined>>();

  constructor(
    private readonly checker: Checker | undefined,
    private readonly cwd: string,
    private readonly notes: Note[],
  ) {}

  /** The file under a target that builds it. */
  of(file: SourceFile, question: string): Checked {
    this.requireTypes(question);
    return this.once(file, "types", () => {
      const checked = this.checker!.check(file);
      this.warn(file, "some types in this package are unknown", checked.problem);
      return checked;
    })!;
  }

  /** The file on a `GOOS/GOARCH`, if that builds it. */
  on(target: string, file: SourceFile): Checked | undefined {
    this.requireTypes("valueOn");
    return this.once(file, target, () => {
      const checked = this.checker!.checkOn(file, target);
      if (checked?.hasHoles || checked?.package === "")
        this.warn(file, `the values of constants on ${target} are unknown`, checked.problem);
      return checked;
    });
  }

  /** Nothing if the checker has no more to say than the proof had. */
  constness(expression: SyntaxNode): Verdict | undefined {
    const { file } = expression;
    const checked = this.once(file, "constness", () => this.checker!.check(file, { runCgo: true }))!;
    const answer = checked.ask("constant", expression);
    if (answer)
      return answer.isConstant ? { kind: "constant" } : { kind: "not-constant", reason: "Go's type checker says so" };
    const problem = checked.problem?.replace(/^.*?\.go:[\d:]+ /, "");
    if (problem === undefined) return undefined;
    return { kind: "unknown", reason: checked.package ? `the package does not build (${problem})` : problem };
  }

  private requireTypes(question: string): void {
    if (!this.areAllowed)
      throw new MigrateError(`${question} needs types; add \`export const needsTypes = true\` to the transform`);
  }

  private once(file: SourceFile, purpose: string, check: () => Checked | undefined): Checked | undefined {
    if (!this.checked.has(file)) this.checked.set(file, new Map());
    const known = this.checked.get(file)!;
    if (!known.has(purpose)) known.set(purpose, check());
    return known.get(purpose);
  }

  private warn({ folder = this.cwd }: SourceFile, what: string, problem: string | undefined): void {
    if (problem === undefined) return;
    const message = `${what}: ${problem.replaceAll(this.cwd + path.sep, "")}`;
    this.notes.push({ path: displayPath(this.cwd, folder) || ".", message, isWarning: true });
  }
}
