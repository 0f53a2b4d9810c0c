import { isUtf8 } from "node:buffer";
import { MigrateError, ScriptError } from "../../base/errors.js";
import { shortcutsAreOn } from "../../base/shortcuts.js";
import { OutOfTime } from "../../base/time-limit.js";
import { describeRefusal, RefusedEdits } from "../../codemod/edit/refusal.js";
import { IGNORE_MARKER, ignoreCommentsIn } from "../../codemod/query/ignore.js";
import { runTransform } from "../../codemod/run-transform.js";
import { Session, type Tools } from "../../codemod/session.js";
import type { Options, Transform } from "../../codemod/transform-api.js";
import { readBytes } from "../../go/packages/read-source.js";
import { Workspace } from "../../go/packages/workspace.js";
import { checkLineCount } from "../../go/syntax/limits.js";
import { isPinProgram } from "../../pin/program/mark.js";
import { toRunErrors, type Input, type Outcome } from "../outcome.js";
import type { Step } from "../prepare/steps.js";
import { FolderFilter } from "./folder-filter.js";

/** The settings that are the same for every file of a run. */
export interface Settings {
  readonly cwd: string;
  readonly options: Options;
  /** Whether to keep each edit's history, so that a later pass can map its findings back to the original text. */
  readonly keepsRevisions?: boolean;
  /** Whether each file's result lists the edits that rules made, so that a compile error can be traced to one. */
  readonly logsEdits?: boolean;
}

/** Runs a list of transforms on one file at a time, in memory. */
export class Planner {
  private readonly folderFilter: FolderFilter | undefined;

  constructor(
    readonly steps: readonly Step[],
    readonly settings: Settings,
    readonly tools: Tools = {},
    private readonly workspace = new Workspace(settings.cwd),
  ) {
    this.folderFilter = shortcutsAreOn(settings.options) ? new FolderFilter(steps) : undefined;
  }

  /** Transforms one file in memory. Returns undefined if a quick look at its bytes shows there is nothing to do. */
  plan(input: Input): Promise<Outcome> | undefined {
    const failed = (error: unknown): Outcome => ({
      input,
      endsRun: error instanceof OutOfTime,
      errors: toRunErrors(error).map((each) => ({ path: input.path, ...each })),
    });
    try {
      const steps = this.folderFilter?.stepsFor(input) ?? this.steps;
      const prefilters = [...new Set(steps.map((step) => this.prefilterOf(step)))];
      const bytes = readBytes(input);
      const current = input.earlier ? Buffer.from(input.earlier.after) : bytes;
      const passed = prefilters.filter((prefilter) => prefilter?.(current) ?? true);
      // Ignore comments are checked for typos in every file, which an earlier round has done for a file it changed.
      if (passed.length === 0 && (input.earlier || !bytes.includes(IGNORE_MARKER))) return undefined;
      checkLineCount(bytes);
      const before = input.earlier?.before ?? bytes.toString();
      const isValid = isUtf8(bytes);
      return this.transform(input, before, isValid, steps, passed).catch(failed);
    } catch (error) {
      return Promise.resolve(failed(error));
    }
  }

  private prefilterOf({ transform }: Step): Transform["prefilter"] {
    return shortcutsAreOn(this.settings.options) ? transform.prefilter : undefined;
  }

  private async transform(
    input: Input,
    before: string,
    isValid: boolean,
    needed: readonly Step[],
    passed: readonly Transform["prefilter"][],
  ): Promise<Outcome> {
    const { options, logsEdits } = this.settings;
    const skippedEdits = logsEdits ? (input.skippedEdits ?? []) : undefined;
    const subject = { ...input, source: before, steps: input.earlier?.steps, skippedEdits };
    const session = new Session(subject, this.workspace, this.tools, options);
    const original = session.fileFor(before);
    const isProtected = !options.includeGenerated && (original.isGenerated || isPinProgram(before));
    const start = input.earlier?.after ?? before;
    let source = start;
    let counted = before;
    let earlierLength = 0;
    let skippedGenerated = false;
    try {
      for (const step of needed) {
        const { name, transform } = step;
        const prefilter = this.prefilterOf(step);
        if (source === start ? !passed.includes(prefilter) : prefilter?.(Buffer.from(source)) === false) continue;
        if (isProtected && !transform.includeGenerated) {
          skippedGenerated = true;
          continue;
        }
        session.keepOnly(source);
        if (source !== counted) {
          // The session keeps each text that the file has had, so all of them count towards the memory limit.
          earlierLength += counted.length;
          session.fileFor(source).countText(earlierLength);
          counted = source;
        }
        source = await runTransform(transform, { path: input.path, source }, session).catch((error: unknown) => {
          throw failureOf(name, error, session);
        });
      }
    } finally {
      session.release();
    }

    const { findings, stats, tallies, notes, hasDoubts } = session;
    if (!isValid && (source !== before || findings.length > 0)) {
      const { line } = session.fileFor(before).position(before.indexOf("\uFFFD"));
      throw new MigrateError(`the file is not valid UTF-8 (line ${line}), which Go source must be; convert it`);
    }
    const steps = this.settings.keepsRevisions ? session.history.stepsTo(source) : undefined;
    const change = source === before ? undefined : { ...input, before, after: source, steps };
    const ignoreComments = ignoreCommentsIn(original);
    const unprovenSource = hasDoubts ? start : undefined;
    const edits = session.editLog?.edits;
    return { input, change, findings, ignoreComments, stats, edits, tallies, notes, unprovenSource, skippedGenerated };
  }
}

function failureOf(transform: string, error: unknown, session: Session): Error {
  if (error instanceof ScriptError) return error;
  if (error instanceof OutOfTime) return new OutOfTime(`${transform}: ${error.message}`);
  if (!(error instanceof RefusedEdits))
    return new MigrateError(`${transform}: ${error instanceof Error ? error.message : String(error)}`);
  const errors = error.refusals.map((refusal) => {
    const { path, line, column } = session.placeOf(refusal.edit.node.file, refusal.edit.node.start);
    return new MigrateError(`${transform}: ${describeRefusal(refusal)}`, path, { line, column });
  });
  return new AggregateError(errors);
}
