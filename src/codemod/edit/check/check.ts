// Checks edits on their result. Parentheses are added where they mend it, and an edit that nothing mends is refused.
import { contains, firstIndex, lineEnd, sameSpan, type Span } from "../../../base/text.js";
import type { Declaration } from "../../../go/syntax/outline.js";
import { parseDeclaration } from "../../../go/syntax/parser/declarations.js";
import { Scanner } from "../../../go/syntax/scanner.js";
import { SourceFile } from "../../../go/syntax/source-file.js";
import { strayedDirectives } from "./directives.js";
import { isMet, type Expectation } from "./expectations.js";
import type { Edit, Refusal, Splice } from "../edit.js";
import { applySplices, render, type Placed, type Rendered } from "../render.js";

export interface Mended {
  readonly splices: readonly Splice[];
  readonly refusals: readonly Refusal[];
  /** The result, if checking it took its trees. */
  readonly parsed: SourceFile | undefined;
}

interface Insertion {
  readonly offset: number;
  readonly text: string;
}

const SYNTAX_ERROR = "it would make a new syntax error";
const REPARSED = "it would change how the code around it, or a capture in it, is read";
/** A syntax error shows soon after its cause. */
const SUSPECTS = 12;

export function mend(file: SourceFile, requested: readonly Edit[]): Mended {
  const refusals: Refusal[] = [];
  for (let edits = requested; ;) {
    const draft = new Draft(file, edits);
    const refused = draft.check();
    if (refused.length === 0)
      return { splices: draft.splices, refusals: [...refusals, ...draft.overlaps], parsed: draft.parsed };
    const blamed = new Map(refused.map((refusal) => [refusal.edit, refusal]));
    for (const refusal of blamed.values()) refusals.push(refusal);
    edits = edits.filter((edit) => !blamed.has(edit));
  }
}

/** The result of some edits, on its way to being right. */
class Draft {
  splices: readonly Placed[];
  parsed: SourceFile | undefined;
  readonly overlaps: readonly Refusal[];
  private readonly rendered: Rendered;

  constructor(
    private readonly original: SourceFile,
    private readonly edits: readonly Edit[],
  ) {
    const { splices, refusals, ...rendered } = render(original, edits);
    [this.splices, this.overlaps, this.rendered] = [splices, refusals, rendered];
    rendered.expectations.sort((a, b) => a.start - b.start || b.end - a.end);
  }

  /** Mends what it can, and returns what it cannot. */
  check(): Refusal[] {
    if (this.splices.every(({ layout }) => layout === "final")) return [];
    for (;;) {
      const file = (this.parsed = new SourceFile(this.rendered.text, this.original.path));
      const verdicts = [...this.byDeclaration(file)].map(([declaration, expectations]) =>
        this.judge(file, declaration, expectations),
      );
      const refusals = verdicts.flat().filter((verdict) => "reason" in verdict);
      if (refusals.length > 0) return refusals;
      const toWrap = verdicts.flat() as Expectation[];
      if (toWrap.length === 0) return this.placeComments(file);
      this.wrap(toWrap);
    }
  }

  private byDeclaration(file: SourceFile): Map<Declaration | undefined, Expectation[]> {
    const groups = new Map<Declaration | undefined, Expectation[]>();
    for (const { offset, layout, edit } of this.splices) {
      const touched = layout === "final" || edit.node.type === "ERROR" ? undefined : file.declarationAt(offset);
      if (touched && !this.wasBroken(edit)) groups.set(touched, []);
    }
    for (const expectation of this.rendered.expectations) {
      const declaration = file.declarationAt(expectation.start);
      if (!groups.has(declaration)) groups.set(declaration, []);
      groups.get(declaration)!.push(expectation);
    }
    return groups;
  }

  private wasBroken({ start }: Edit): boolean {
    const declaration = this.original.declarationAt(start);
    return declaration !== undefined && this.original.errorIn(declaration) !== undefined;
  }

  /** What to put in parentheses next, or whom to blame. */
  private judge(
    file: SourceFile,
    declaration: Declaration | undefined,
    expectations: readonly Expectation[],
  ): (Expectation | Refusal)[] {
    const error = declaration && file.errorIn(declaration);
    const wrappable = (each: Expectation): boolean => each.isTerm && !each.isWrapped;
    if (error !== undefined) {
      const suspects = expectations.filter(
        (each) => wrappable(each) && each.of !== "surroundings" && each.start <= error + 1,
      );
      const cure = suspects
        .slice(-SUSPECTS)
        .reverse()
        .find((each) => this.getsFurtherWrapped(declaration!, each, error));
      return [cure ?? { edit: this.culprit(error, expectations), reason: SYNTAX_ERROR }];
    }
    const unmet = expectations.filter((each) => !isMet(file, each));
    // Parentheses go around other code only if that is all that has come apart.
    for (const isOwn of [true, false]) {
      const candidates = unmet.filter((each) => wrappable(each) && (each.of !== "surroundings") === isOwn);
      const innermost = causesAmong(candidates, file.source);
      const mayHelp = isOwn || unmet.every((each) => each.of === "surroundings");
      if (innermost.length > 0 && mayHelp) return innermost;
    }
    const own = unmet.filter(({ of }) => of !== "surroundings");
    if (own.length > 0 || unmet.length === 0) return own.map(({ edit }) => ({ edit, reason: REPARSED }));
    return [{ edit: this.culprit(unmet.at(-1)!.end, expectations), reason: REPARSED }];
  }

  private getsFurtherWrapped(declaration: Declaration, { start, end }: Span, error: number): boolean {
    const { text } = this.rendered;
    const wrapped = `${text.slice(declaration.start, start)}(${text.slice(start, end)})${text.slice(end, Math.max(end, declaration.end))}`;
    const next = parseDeclaration(new SourceFile(wrapped), { start: 0, end: wrapped.length });
    return typeof next !== "number" || declaration.start + next > Math.max(error, end) + "()".length;
  }

  /** The nearest edit before a fault that also fails alone, or else the nearest. */
  private culprit(offset: number, expectations: readonly Expectation[]): Edit {
    const placed = [
      ...this.splices.map(({ offset: start, edit }) => ({ start, edit })),
      ...expectations.filter(({ of }) => of === "new code"),
    ].sort((a, b) => a.start - b.start);
    const before = placed
      .filter(({ start }) => start <= offset)
      .slice(-SUSPECTS)
      .reverse();
    const suspects = [...new Set((before.length > 0 ? before : placed.slice(0, 1)).map(({ edit }) => edit))];
    const failsAlone = (edit: Edit): boolean => new Draft(this.original, [edit]).check().length > 0;
    return (this.edits.length > 1 && suspects.length > 1 && suspects.find(failsAlone)) || suspects[0]!;
  }

  private wrap(terms: readonly Expectation[]): void {
    const spans = terms.map(({ start, end }) => ({ start, end }));
    const insertions = spans.flatMap(({ start, end }) => [
      { offset: start, text: "(" },
      { offset: end, text: ")" },
    ]);
    insertions.sort((a, b) => a.offset - b.offset);
    const countBefore = (offset: number): number => firstIndex(insertions, (each) => each.offset >= offset);
    for (const each of this.rendered.expectations) {
      const { start, end } = each;
      const [opened, closed] = [
        spans[firstIndex(spans, (span) => span.start >= start)],
        spans[firstIndex(spans, (span) => span.end >= end)],
      ];
      // What starts or ends where a term does takes in its parenthesis, unless it is inside the term.
      each.start += countBefore(start + 1) - Number(opened?.start === start && opened.end <= end);
      each.end += countBefore(end) + Number(closed?.end === end && closed.start >= start);
      if (opened?.start === start && opened.end === end) each.isWrapped = true;
    }
    for (const comment of this.rendered.floating) comment.offset += countBefore(comment.offset + 1);
    this.insert(insertions);
  }

  /** Moves each floating comment to the end of its line, and then checks that no directive has lost its place. */
  private placeComments(checked: SourceFile): Refusal[] {
    const { text, floating } = this.rendered;
    const insertions = floating.map(({ offset, text: floated }) => {
      // It may follow a line comment, which would take in only the first of its lines.
      const comment = floated.replace(/^[ \t]*\/\*[^]*?\*\//, (block) => block.replace(/\s*\n\s*/g, " "));
      const end = endOfLineOfCode(text, offset);
      const isAtOnce = end === offset && /^$|\s/.test(text[offset - 1] ?? "");
      return { offset: end, text: isAtOnce ? comment.replace(/^[ \t]+/, "") : comment.replace(/^(?=\S)/, " ") };
    });
    this.insert(insertions.sort((a, b) => a.offset - b.offset));
    const result = insertions.length > 0 ? new SourceFile(this.rendered.text) : checked;
    return strayedDirectives(this.original, result, this.edits);
  }

  /** Inserts text into the result, and into the splices that give it. */
  private insert(insertions: readonly Insertion[]): void {
    if (insertions.length === 0) return;
    const splices: Placed[] = [];
    let [next, added] = [0, 0];
    const insertUpTo = (limit: number, shift: number, edit: Edit): void => {
      for (; next < insertions.length && insertions[next]!.offset < limit; next++) {
        const { offset, text } = insertions[next]!;
        splices.push({ edit, start: offset - shift, end: offset - shift, offset: offset + added, text });
        added += text.length;
      }
    };
    let shift = 0;
    for (const splice of this.splices) {
      insertUpTo(splice.offset, shift, splice.edit);
      const end = splice.offset + splice.text.length;
      const own: Splice[] = [];
      for (; next < insertions.length && insertions[next]!.offset <= end; next++) {
        const at = insertions[next]!.offset - splice.offset;
        own.push({ start: at, end: at, text: insertions[next]!.text });
      }
      const text = applySplices(splice.text, own);
      splices.push({ ...splice, offset: splice.offset + added, text });
      [added, shift] = [added + text.length - splice.text.length, end - splice.end];
    }
    if (splices.length > 0) insertUpTo(Infinity, shift, splices.at(-1)!.edit);
    this.splices = splices;
    this.rendered.text = applySplices(this.original.source, splices);
  }
}

/** A term can come apart through what is in it or through what is around it. These are the ones at fault themselves. */
function causesAmong(unmet: readonly Expectation[], text: string): Expectation[] {
  const prefix = "var _ = ";
  const open: Expectation[] = [];
  const causes = unmet.filter((each) => {
    while (open.length > 0 && !contains(open.at(-1)!, each)) open.pop();
    const outer = open.at(-1);
    open.push(each);
    if (!outer || sameSpan(outer, each)) return !outer;
    const shift = prefix.length - outer.start;
    const alone = new SourceFile(prefix + text.slice(outer.start, outer.end));
    return !isMet(alone, { ...each, start: each.start + shift, end: each.end + shift, container: undefined });
  });
  return causes.filter((each, index) => !causes[index + 1] || !contains(each, causes[index + 1]!));
}

/** The first line end from an offset on that is not inside a token. */
function endOfLineOfCode(text: string, offset: number): number {
  const scanner = new Scanner(text, offset);
  let end = offset;
  while (scanner.next() && !text.slice(end, scanner.start).includes("\n") && scanner.end > scanner.start)
    end = scanner.end;
  return lineEnd(text, end);
}
