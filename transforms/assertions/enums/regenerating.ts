// Works out which constants a generator would add to a guard. With `const (A T = iota; B)` and a guard that checks only
// A, the answer is B, unless B is in a file that the generator's build may not include.
import type { Collection } from "stringer-migrate";
import { addTo } from "../../../src/base/lists.js";
import type { Enumerator } from "./enums.js";
import type { GeneratorOutput, GeneratorInvocation } from "./outputs.js";

export interface EnumConstant extends Enumerator {
  readonly file: Collection;
}

/** The value that a generated check such as `_ = x[A-0]` asserts for each constant, by the constant's name. */
export type GuardValues = ReadonlyMap<string, bigint>;

/** Returns the constants among `all` that the generated `func _()` does not check, but would if it were regenerated. */
export function missingFrom(
  guard: GuardValues,
  all: readonly EnumConstant[],
  { generator, file: output, hasNewTags }: GeneratorOutput,
): EnumConstant[] {
  const isMissing = ({ name }: EnumConstant): boolean => !guard.has(name.text);
  if (!all.some(isMissing)) return [];
  const constants = constantsReadBy(generator, all, guard);
  const reportable = (some: readonly EnumConstant[]): EnumConstant[] => {
    const kept = generator.tool.keepsOneNamePerValue ? withNewValues(some, guard) : some;
    return kept.filter(({ file, name }) => !file.isIgnored(name));
  };
  const missing = constants.filter(isMissing);
  // A generator reads the files that it is given by name, whatever their build constraints.
  if (generator.files.length > 0) return reportable(missing);

  const builds = new Builds(generator.tags);
  const known = constants.filter((each) => !isMissing(each));
  // New tags may leave out files that the generator once read.
  const declarations = byName(hasNewTags ? known.filter(({ file }) => builds.everInclude(file)) : known);
  const possible = builds.thatDeclare(declarations, output);
  if (possible.length === 0) {
    // The generator ran with tags that its header omits. It must have read any file that alone declares a constant.
    const read = new Set(declarations.filter((each) => each.length === 1).map(([only]) => only!.file));
    return reportable(missing.filter(({ file }) => read.has(file)));
  }
  const candidates = reportable(missing.filter(({ file }) => builds.sometimesInclude(possible, file)));
  const certain = byName(candidates).filter((each) => builds.alwaysDeclare(possible, each));
  if (certain.length > 0) return certain.flat();
  // No one constant is missing in every build, but every build may still miss some constant.
  return builds.alwaysDeclare(possible, candidates) ? candidates : [];
}

function constantsReadBy(
  { tool, files, tags }: GeneratorInvocation,
  all: readonly EnumConstant[],
  guard: GuardValues,
): EnumConstant[] {
  const constants = all.filter(({ isConverted }) => tool.includesConversions || !isConverted);
  if (files.length > 0) return constants.filter(({ file }) => files.includes(file.fileName()));
  // stringer turns to the tests only for a type that has no constant without them.
  const plain = constants.filter(({ file }) => !file.fileName().endsWith("_test.go"));
  const hasPlain = plain.some(({ name, file }) => guard.has(name.text) || file.isAlwaysBuilt(tags));
  return hasPlain ? plain : constants;
}

/** Returns the `missing` constants whose values the generated check lacks, dropping later names for the same value. */
function withNewValues(missing: readonly EnumConstant[], guard: GuardValues): EnumConstant[] {
  const nameByValue = new Map([...guard].map(([name, value]) => [value, name]));
  const kept: EnumConstant[] = [];
  for (const constant of missing) {
    const name = constant.name.text;
    const value = constant.file.integerOf(constant.name);
    if (value === undefined) continue;
    if (!nameByValue.has(value)) nameByValue.set(value, name);
    if (nameByValue.get(value) === name) kept.push(constant);
  }
  return kept;
}

/** Groups constants by name. A name has several declarations if files for different builds declare it. */
function byName(constants: readonly EnumConstant[]): EnumConstant[][] {
  const groups = new Map<string, EnumConstant[]>();
  for (const constant of constants) addTo(groups, constant.name.text, constant);
  return [...groups.values()];
}

/** Infers the build configurations that a generator may have run under, as its output does not say which it used. */
class Builds {
  private readonly byFile = new Map<Collection, ReadonlySet<string>>();

  constructor(private readonly tags: readonly string[]) {}

  /** Returns the builds in which every constant is declared. If some of them compile `output`, returns only those. */
  thatDeclare(names: readonly EnumConstant[][], output: Collection): string[] {
    const [first] = names;
    if (!first) return [...this.of(output)];
    let possible = [...new Set(first.flatMap(({ file }) => [...this.of(file)]))];
    for (const declarations of names) {
      const buildSets = this.buildSetsOf(declarations);
      possible = possible.filter((build) => buildSets.some((each) => each.has(build)));
    }
    const withOutput = possible.filter((build) => this.of(output).has(build));
    return withOutput.length > 0 ? withOutput : possible;
  }

  everInclude(file: Collection): boolean {
    return this.of(file).size > 0;
  }

  sometimesInclude(builds: readonly string[], file: Collection): boolean {
    const own = this.of(file);
    return own.size > 0 && builds.some((build) => own.has(build));
  }

  /** Reports whether every one of these build configurations declares at least one of the constants. */
  alwaysDeclare(builds: readonly string[], constants: readonly EnumConstant[]): boolean {
    const buildSets = this.buildSetsOf(constants);
    return builds.every((build) => buildSets.some((each) => each.has(build)));
  }

  private buildSetsOf(constants: readonly EnumConstant[]): ReadonlySet<string>[] {
    const buildSets = new Set(constants.map(({ file }) => this.of(file)));
    return [...buildSets].filter(({ size }) => size > 0);
  }

  private of(file: Collection): ReadonlySet<string> {
    if (!this.byFile.has(file)) this.byFile.set(file, file.builds(this.tags));
    return this.byFile.get(file)!;
  }
}
