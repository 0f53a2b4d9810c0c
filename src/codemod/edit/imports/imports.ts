// Adds, moves and removes imports. This comes after all other edits, so that "unused" is true of the result. For
// example, `errors.New($S) -> fmt.Errorf($S)` adds "fmt", as `fmt2` if `fmt` is shadowed, and removes an unused
// "errors".
import { MigrateError } from "../../../base/errors.js";
import { lineEnd } from "../../../base/text/text.js";
import { lookupLocal } from "../../../go/semantics/names/scope.js";
import { attachedDirectives } from "../../../go/syntax/attachments.js";
import { quote } from "../../../go/syntax/literals.js";
import { isExported } from "../../../go/syntax/predeclared.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import { isLineOfGroup, type SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { commentsAbove } from "../../query/search.js";
import type { Session } from "../../session.js";
import type { Edits, Renamer } from "../pending.js";
import type { Removal } from "../remove.js";
import { specsThatMayLoseUse } from "./lost-uses.js";
import { Mover, specKey } from "./moves.js";
import { isDeclaredAround } from "./name-uses.js";
import { importSpecs, pathOf, withImport, withoutGroupOfOne } from "./placement.js";
import { isName, isBlankOrDot, Specs, type NamedImport } from "./specs.js";

interface AddedImport extends NamedImport {
  /** The name that the import would have without a conflict: `fmt` for `fmt2`. */
  readonly base: string;
}

/** For each package, the directive that works only in a file that imports it. */
const NEEDED_BY: Readonly<Record<string, string>> = { embed: "//go:embed", unsafe: "//go:linkname" };

/** Collects the import changes requested for one file, and applies them to its edited text. */
export class Imports {
  private readonly specs: Specs;
  private readonly additions: AddedImport[] = [];
  /** The imports that the script asked for, each with the name that it wanted and the name that it got. */
  private readonly requests: (AddedImport & { readonly wanted: string | undefined })[] = [];
  /** The import paths to remove if they are unused, each with options such as whether to keep its comments. */
  private readonly candidates = new Map<string, Removal>();
  private readonly moves = new Map<string, string>();
  private isForRule = false;

  constructor(
    private readonly edits: Edits,
    private readonly session: Session,
  ) {
    this.specs = new Specs(session);
  }

  /** Requests an import, and returns a name for it that no local declaration shadows at `places`. */
  add(path: string, wanted: string | undefined, places: readonly SyntaxNode[]): string {
    checkImportPath(path);
    if (wanted !== undefined && wanted !== "." && !isName(wanted))
      throw new MigrateError(`${JSON.stringify(wanted)} cannot name an import`);
    const base = wanted ?? this.specs.defaultName(path);
    const name = this.nameFor(path, wanted, (each) => this.isShadowed(each, base, places));
    if (!isBlankOrDot(name) && !this.requests.some((each) => each.path === path && each.name === name))
      this.requests.push({ path, name, base, wanted });
    return name;
  }

  removeIfUnused(path: string, removal: Removal): void {
    this.candidates.set(path, removal);
  }

  replace(oldPath: string, newPath: string): void {
    checkImportPath(newPath);
    if (oldPath !== newPath) this.moves.set(oldPath, newPath);
  }

  /** Marks the edits as coming from a rewrite rule and not a script, so that imports left unused are removed. */
  followRule(): void {
    this.isForRule = true;
  }

  /** Returns a function that maps a package's usual name in new code to the name that it is imported under. */
  renamer(): Renamer {
    const { names } = this.session;
    const written = new Set(this.edits.qualifiers.map(({ qualifier }) => qualifier.name));
    const lacks = (path: string, member: string): boolean =>
      names.isOnDisk(path) && names.member(path, member, this.edits.file)[0]!.kind === "unknown";
    return ({ name, member, otherwise }, at) => {
      const asked = this.requests.filter(
        (each) => each.name === name || each.base === name || this.specs.defaultName(each.path) === name,
      );
      // If a script also writes the name that it was given, its uses of the usual name mean something else.
      const request =
        asked.find((each) => (this.isForRule ? each.base : each.name) === name) ??
        asked.find((each) => !this.isForRule && !written.has(each.name));
      if (!request || !isExported(member)) return undefined;
      // Text that a callback copied from the node means what it meant there.
      if (!this.isForRule && typeof otherwise === "string" && at.text.includes(`${name}.${member}`)) return undefined;
      if (lacks(request.path, member) && names.lookup(name, at)[0]!.kind !== "unknown") return undefined;
      const isShadowed = (each: string): boolean => isDeclaredAround(each, at);
      const reaching = isShadowed(request.name) ? this.nameFor(request.path, request.wanted, isShadowed) : request.name;
      return reaching === name ? undefined : reaching;
    };
  }

  /** Returns `edited` with its imports added, removed or moved. `parsed` is an existing parse of it, to reuse. */
  apply(edited: string, parsed: SourceFile | undefined): string {
    const hasWork = this.isForRule || this.additions.length + this.candidates.size + this.moves.size > 0;
    if (!hasWork) return edited;
    this.session.fileFor(edited, parsed);
    const tidy = this.withoutUnused(this.withAdditions(edited));
    // A moved import may be unused too.
    const moved = this.moves.size > 0 ? this.withoutUnused(this.withMoves(tidy)) : tidy;
    return this.withFreedNames(moved);
  }

  /** Returns the text with a numbered import such as `fmt2` renamed to `fmt`, if the edits have freed that name. */
  withFreedNames(edited: string): string {
    const namesIn = (file: SourceFile): string[] => importSpecs(file).map((spec) => this.specs.named(spec).name);
    let text = edited;
    for (const { name = "", path } of this.session.fileFor(edited).imports) {
      if (!/\d$/.test(name)) continue;
      const base = this.additions.find((each) => each.name === name)?.base ?? this.specs.defaultName(path);
      const isNumbered = name.startsWith(base) && /^(?:[2-9]|\d\d+)$/.test(name.slice(base.length));
      const file = this.session.fileFor(text);
      if (!isNumbered || !namesIn(this.edits.file).includes(base) || namesIn(file).includes(base)) continue;
      const spec = importSpecs(file).find((each) => each.field("name")?.text === name)!;
      const renaming = this.specs.renaming(file, name, base);
      if (renaming) text = renaming.replace(spec, [this.specs.format({ path, name: base })]).apply().text;
    }
    return text;
  }

  /** Returns the name of a usable import of the path, and adds an import if there is none. */
  private nameFor(path: string, wanted: string | undefined, isShadowed: (name: string) => boolean): string {
    const { file } = this.edits;
    const staying = importSpecs(file).filter((spec) => !this.edits.isRemoved(spec));
    const taken = [...staying.map((spec) => this.specs.named(spec)), ...this.additions];
    const base = wanted ?? this.specs.defaultName(path);
    const fits = (each: NamedImport): boolean =>
      wanted === undefined ? !isBlankOrDot(each.name) : each.name === wanted || (each as AddedImport).base === wanted;
    const usable = taken.find(
      (each) => each.path === path && fits(each) && (isBlankOrDot(each.name) || !isShadowed(each.name)),
    );
    if (usable) return usable.name;

    const isFree = (name: string): boolean =>
      !taken.some((each) => each.name === name) && !this.specs.isDeclared(name, file) && !isShadowed(name);
    let name = base;
    for (let suffix = 2; !isBlankOrDot(name) && !isFree(name); suffix++) name = `${base}${suffix}`;
    this.additions.push({ path, name, base });
    return name;
  }

  /**
   * Reports whether a local declaration shadows the import name `name` at any of `places`. The file's root stands for
   * every edit that writes `name.X` or `base.X` or, if no edit does, for the whole file.
   */
  private isShadowed(name: string, base: string, places: readonly SyntaxNode[]): boolean {
    const { root } = this.edits.file;
    if (!places.includes(root)) return places.some((place) => lookupLocal(name, place));
    const written = this.edits.qualifiers.filter(({ qualifier }) => qualifier.name === name || qualifier.name === base);
    return written.length > 0 ? written.some(({ at }) => isDeclaredAround(name, at)) : isDeclaredAround(name, root);
  }

  private withAdditions(edited: string): string {
    if (this.additions.length === 0) return edited;
    const file = this.session.fileFor(edited);
    const going = new Set(this.unusedIn(file).map(pathOf));
    let text = edited;
    for (const addition of this.additions) {
      const { path, name } = addition;
      const mayGo = (this.isForRule || this.candidates.has(path)) && !isBlankOrDot(name);
      if (!mayGo || this.specs.hasQualifier(file, name))
        text = withImport(text, path, this.specs.format(addition), going, this.session.history);
    }
    return text;
  }

  private withMoves(edited: string): string {
    const mover = new Mover(this.specs, this.session);
    let text = edited;
    for (const [oldPath, path] of this.moves) {
      const next = (): SyntaxNode | undefined =>
        importSpecs(this.session.fileFor(text)).find((each) => pathOf(each) === oldPath);
      for (let spec = next(); spec; spec = next()) text = mover.move(spec, { path, name: spec.field("name")?.text });
    }
    return text;
  }

  /** Returns the import specs of the edited file that are unused and are to be removed. */
  private unusedIn(file: SourceFile): SyntaxNode[] {
    if (!this.isForRule) {
      const asked = importSpecs(file).filter((spec) => this.candidates.has(pathOf(spec)));
      return asked.filter((spec) => !isBlankOrDot(spec.field("name")?.text) && this.specs.isUnused(spec));
    }
    const before = new Map(importSpecs(this.edits.file).map((spec) => [specKey(spec), spec]));
    return specsThatMayLoseUse(this.edits.file, file, this.session).filter((spec) => {
      const old = before.get(specKey(spec));
      return old !== undefined && this.specs.isUnused(spec) && !this.specs.isUnused(old);
    });
  }

  private withoutUnused(text: string): string {
    const file = this.session.fileFor(text);
    const unused = new Set(this.unusedIn(file));
    const staying = new Set(importSpecs(file).flatMap((spec) => (unused.has(spec) ? [] : [pathOf(spec)])));
    const edits = this.specs.editsOf(file);
    for (const spec of unused) {
      const path = pathOf(spec);
      const isNeeded = (!staying.has(path) && isNeededByDirective(path, file)) || separatesCommentFromCgo(spec);
      if (isNeeded) edits.replace(spec, [`_ ${quote(path)}`]);
      else edits.remove(spec, this.candidates.get(path));
      staying.add(path);
    }
    const result = edits.apply().text;
    return this.isForRule && unused.size > 0 ? this.withoutOwnGroup(result) : result;
  }

  /** Turns `import ("a")` back into `import "a"`, if the parentheses came from an earlier rule and not the user. */
  private withoutOwnGroup(text: string): string {
    const { session } = this;
    const hadGroup = importSpecs(session.fileFor(session.subject.source)).some(isLineOfGroup);
    return hadGroup ? text : withoutGroupOfOne(session.fileFor(text), session.history);
  }
}

export function checkImportPath(path: string): void {
  if (typeof path !== "string" || !/^[^\s"'`\\\p{Cc}]+$/u.test(path))
    throw new MigrateError(`${JSON.stringify(path)} is not an import path`);
}

function isNeededByDirective(path: string, file: SourceFile): boolean {
  if (!Object.hasOwn(NEEDED_BY, path)) return false;
  return attachedDirectives(file).some(({ comment }) => comment.text.startsWith(`${NEEDED_BY[path]} `));
}

/** Reports whether removing the spec would leave its comment directly above `import "C"`, where it is C code. */
function separatesCommentFromCgo(spec: SyntaxNode): boolean {
  const { file } = spec;
  const next = file.usesCgo ? importSpecs(file).find(({ start }) => start > spec.start) : undefined;
  if (!next || pathOf(next) !== "C") return false;
  const own = isLineOfGroup(spec) ? spec : spec.parent!;
  const cgo = isLineOfGroup(next) ? next : next.parent!;
  const isAdjacent = (commentsAbove(cgo)[0] ?? cgo).line === own.line + 1;
  if (!isAdjacent) return false;
  return commentsAbove(own).length > 0 || file.source.slice(spec.end, lineEnd(file.source, spec.end)).includes("/");
}
