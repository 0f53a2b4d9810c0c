import { cached } from "../base/cached.js";
import { MigrateError } from "../base/errors.js";
import { displayPath } from "../base/files/files.js";
import { shortcutsAreOn } from "../base/shortcuts.js";
import type { Position } from "../base/text/text.js";
import type { Surveys } from "../go/packages/folder.js";
import type { Workspace } from "../go/packages/workspace.js";
import { constness } from "../go/semantics/constants/constness.js";
import { meaningsFrom } from "../go/semantics/names/meaning.js";
import { Names } from "../go/semantics/names/names.js";
import type { Verdict } from "../go/semantics/constants/verdict.js";
import type { Declaration } from "../go/syntax/outline.js";
import { SourceFile } from "../go/syntax/source-file.js";
import type { SyntaxNode } from "../go/syntax/syntax-node.js";
import type { MeaningOf } from "../go/syntax/type-or-value.js";
import type { Checker } from "../go/toolchain/checker.js";
import type { Note, SpannedFinding } from "./findings.js";
import { History, type HistoryEntry } from "./history.js";
import { isIgnored } from "./query/ignore.js";
import { EditLog } from "./rules/edit-log.js";
import type { Tally } from "./rules/report/tally.js";
import type { Options } from "./transform-api.js";
import { TypeQuestions } from "./type-questions.js";

/** The file that a session transforms, as it was before the run. */
export interface OriginalFile {
  /** The file's path as shown to the user. */
  readonly path: string;
  /** The file's path on disk, which decides its package. Undefined for a text that has no path. */
  readonly location: string | undefined;
  readonly source: string;
  /** The edits that earlier transforms made to the file, if the run goes over the files more than once. */
  readonly steps?: readonly HistoryEntry[] | undefined;
  /** The keys of the edits that `--skip-broken` omits. If this is undefined, no log of the rules' edits is kept. */
  readonly skippedEdits?: readonly string[] | undefined;
}

/** Access to Go's type checker while transforming a file, for what this tool's own analysis cannot decide. */
export interface Tools {
  readonly checker?: Checker;
  /** Whether to ask go/types if an expression is constant when this tool cannot tell. `--verify` turns it on. */
  readonly settles?: boolean;
}

const CHEAP_TO_PARSE = 4096;
const SYNTAX_ERROR_MESSAGE = "this declaration does not parse, so it was left as it is; fix it and run again";

/** The state that all transforms of one file share, and the findings, notes and counts that they produce. */
export class Session {
  readonly findings: SpannedFinding[] = [];
  readonly stats = new Map<string, number>();
  readonly tallies: Tally[] = [];
  readonly notes: Note[] = [];
  /** Whether a transform needed the type checker and had none, so that the file may be worth another pass with it. */
  hasDoubts = false;
  readonly takesShortcuts: boolean;
  readonly types: TypeQuestions;
  readonly names: Names;
  readonly history: History;
  readonly editLog: EditLog | undefined;
  readonly surveys: Surveys = new WeakMap();
  private readonly meaningOf: MeaningOf;
  private readonly files = new Map<string, SourceFile>();
  private readonly wellFormed = new Set<string>();
  private readonly reportedLines = new Set<number>();
  private readonly searched = new Set<SourceFile>();
  private readonly watched = new Map<Declaration, SourceFile>();

  constructor(
    readonly subject: OriginalFile,
    readonly workspace: Workspace,
    private readonly tools: Tools,
    readonly options: Options,
  ) {
    this.takesShortcuts = shortcutsAreOn(options);
    this.types = new TypeQuestions(tools.checker, workspace.cwd, this.notes);
    const file = new SourceFile(subject.source, subject.location);
    this.history = new History(subject.source, subject.steps);
    this.editLog = subject.skippedEdits && new EditLog(this.history, subject.skippedEdits);
    this.names = new Names(workspace, file, this.takesShortcuts);
    // Parsing looks names up in the middle of other questions, so it has its own `Names` and count of ambiguities.
    this.meaningOf = meaningsFrom(new Names(workspace, file, this.takesShortcuts));
    this.files.set(subject.source, file.readWith(this.meaningOf));
  }

  /**
   * Returns the `SourceFile` for one version of the file's text, cached so that transforms share it. If the text is not
   * cached yet, `parsed` is stored for it, which saves parsing it again.
   */
  fileFor(source: string, parsed?: SourceFile): SourceFile {
    this.history.recordText(source);
    return cached(this.files, source, () => {
      const file = parsed ?? new SourceFile(source, this.subject.location);
      return file.shareHeapWith([...this.files.values()]).readWith(this.meaningOf);
    });
  }

  /** Frees the syntax trees of every version of the file but the original and `source`. Call it between transforms. */
  keepOnly(source: string): void {
    for (const text of this.files.keys()) if (text !== source && text !== this.subject.source) this.files.delete(text);
    const kept = [...this.files.values()];
    for (const file of kept) file.shareHeapWith(kept);
  }

  constness(expression: SyntaxNode): Verdict {
    const { ambiguities } = this.names;
    const { namesFile, ...verdict } = constness(expression, this.names);
    const variesByBuild = this.names.ambiguities > ambiguities;
    if (verdict.kind === "not-constant" && variesByBuild && !namesFile)
      return { ...verdict, reason: `with some of the package's files, ${verdict.reason}` };
    // The checker sees one target, so it cannot decide what depends on build tags.
    if (verdict.kind !== "unknown" || variesByBuild) return verdict;
    if (this.tools.settles) return this.types.constness(expression) ?? verdict;
    this.hasDoubts = this.subject.location !== undefined;
    return verdict;
  }

  /** Reports whether the type checker is available. If not, asks for the file to be transformed again with it. */
  wantsChecker(): boolean {
    return this.requestTool(this.tools.checker !== undefined);
  }

  /** Reports whether `--verify`'s type checker is available. If not, marks the file for a second pass with it. */
  wantsVerification(): boolean {
    return this.requestTool(this.tools.settles === true);
  }

  /** Returns the package's other files that contain a text, as they are on disk. */
  siblingsOf(file: SourceFile, text: string): SourceFile[] {
    const members = file.folder === undefined ? [] : this.workspace.members(file.folder);
    const others = members.filter((member) => member.path !== file.path && member.mentions(text));
    const inPackage = others.filter((member) => member.file.header.packageName === file.header.packageName);
    return inPackage.map((member) => member.file.readWith(this.meaningOf));
  }

  report(code: string, message: string, file = this.fileFor(this.subject.source), start = 0, end = start): void {
    const finding = { ...this.placeOf(file, start), code, message };
    if (end > start) {
      // An edit may start exactly at `end`, so trace the last character instead.
      const { line, column } = this.placeOf(file, end - 1);
      const isAfterStart = line > finding.line || (line === finding.line && column >= finding.column);
      this.findings.push(isAfterStart ? { ...finding, end: { line, column: column + 1 } } : finding);
    } else this.findings.push(finding);
  }

  note(message: string, at?: SyntaxNode, severity?: Pick<Note, "isWarning">): void {
    const place = at && this.placeOf(at.file, at.start);
    this.notes.push({ ...(place && { path: place.path, line: place.line }), message, ...severity });
  }

  /** Marks a declaration as searched, so that it gets a finding if it fails to parse. */
  watch(file: SourceFile, declaration: Declaration): void {
    if (file.path === this.subject.location) this.watched.set(declaration, file);
  }

  /** Marks the whole file as searched, so that any of its declarations that fails to parse is reported. */
  watchAll(file: SourceFile): void {
    if (file.path === this.subject.location) this.searched.add(file);
  }

  /**
   * Adds a `syntax-error` finding for each searched declaration that does not parse. Searches skip what cannot match,
   * so that code is parsed now if it starts with no declaration keyword, or the file is small, changed or has a
   * finding.
   */
  reportSyntaxErrors(changed: boolean): void {
    for (const file of this.searched) {
      const inFull = changed || this.findings.length > 0 || file.source.length <= CHEAP_TO_PARSE;
      for (const declaration of file.declarations)
        if (inFull || !/^(?:package|import|type|const|var|func)$/.test(declaration.keyword))
          file.checkSyntax(declaration);
      for (const declaration of file.errors.keys()) this.watch(file, declaration);
    }
    this.searched.clear();
    for (const [declaration, file] of this.watched) {
      const offset = file.errors.get(declaration);
      if (offset === undefined || isIgnored(file.nodeOf(declaration))) continue;
      const { line } = this.placeOf(file, declaration.start);
      if (!this.reportedLines.has(line)) this.report("syntax-error", SYNTAX_ERROR_MESSAGE, file, offset);
      this.reportedLines.add(line);
    }
  }

  /** Records that editing `before` into `after` added no syntax error, which saves checking `after` again. */
  markWellFormed(before: string, after: string): void {
    if (this.isWellFormed(before)) this.wellFormed.add(after);
  }

  isWellFormed(text: string): boolean {
    return text === this.subject.source || this.wellFormed.has(text);
  }

  count(name: string, quantity: number): void {
    if (!Number.isFinite(quantity)) throw new MigrateError(`stats("${name}") needs a number`);
    this.stats.set(name, (this.stats.get(name) ?? 0) + quantity);
  }

  release(): void {
    this.workspace.release();
  }

  /** Returns the path and position to show the user for an offset, traced back through any earlier edits. */
  placeOf(file: SourceFile, offset: number): Position & { path: string } {
    const { path, location, source } = this.subject;
    if (file.path !== location) return { path: displayPath(this.workspace.cwd, file.path!), ...file.position(offset) };
    const origin = this.history.originOf(file.source, offset);
    return { path, ...this.files.get(source)!.position(origin) };
  }

  private requestTool(hasTool: boolean): boolean {
    if (this.subject.location === undefined) return false;
    this.hasDoubts ||= !hasTool;
    return hasTool;
  }
}
