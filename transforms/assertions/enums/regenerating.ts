// Works out which constants a generator would add to a guard. With `const (A T = iota; B)` and a guard that checks only
// A, the answer is B, unless B is in a file that the generator's build may not include.
import type { Collection } from "stringer-migrate";
import { addTo } from "../../../src/base/lists.js";
import type { Enumerator } from "./enums.js";
import type { GeneratorOutput, GeneratorRun } from "./outputs.js";

export interface Constant extends Enumerator {
  readonly file: Collection;
}

/** The value that a guard asserts for each constant, by the constant's name. */
export type GuardValues = ReadonlyMap<string, bigint>;

/** Returns the constants among `all` that the generator would add to the guard if it ran again. */
export function missingFrom(
  guard: GuardValues,
  all: readonly Constant[],
  { generator, file: output, hasNewTags }: GeneratorOutput,
): Constant[] {
  const isMissing = ({ name }: Constant): boolean => !guard.has(name.text);
  if (!all.some(isMissing)) return [];
  const constants = takenBy(generator, all, guard);
  const reportable = (some: readonly Constant[]): Constant[] => {
    const kept = generator.tool.keepsOneNamePerValue ? withNewValues(some, guard) : some;
    return kept.filter(({ file, name }) => !file.isIgnored(name));
  };
  const missing = constants.filter(isMissing);
  // A generator reads the files that it is given by name, whatever their build constraints.
  if (generator.files.length > 0) return reportable(missing);

  const builds = new Builds(generator.tags);
  const known = constants.filter((each) => !isMissing(each));
  // New tags may leave out files that the generator once read.
  const declarations = byName(hasNewTags ? known.filter(({ file }) => builds.everTake(file)) : known);
  const possible = builds.thatDeclare(declarations, output);
  if (possible.length === 0) {
    // The generator ran with tags that its header omits. It must have read any file that alone declares a constant.
    const read = new Set(declarations.filter((each) => each.length === 1).map(([only]) => only!.file));
    return reportable(missing.filter(({ file }) => read.has(file)));
  }
  const candidates = reportable(missing.filter(({ file }) => builds.takeAtTimes(possible, file)));
  const certain = byName(candidates).filter((each) => builds.alwaysDeclare(possible, each));
  if (certain.length > 0) return certain.flat();
  // No one constant is missing in every build, but every build may still miss some constant.
  return builds.alwaysDeclare(possible, candidates) ? candidates : [];
}

function takenBy({ tool, files, tags }: GeneratorRun, all: readonly Constant[], guard: GuardValues): Constant[] {
  const constants = all.filter(({ isConverted }) => tool.includesConversions || !isConverted);
  if (files.length > 0) return constants.filter(({ file }) => files.includes(file.fileName()));
  // stringer turns to the tests only for a type that has no constant without them.
  const plain = constants.filter(({ file }) => !file.fileName().endsWith("_test.go"));
  const hasPlain = plain.some(({ name, file }) => guard.has(name.text) || file.isAlwaysBuilt(tags));
  return hasPlain ? plain : constants;
}

/** Returns the constants whose values are not in the guard yet, keeping only the first name for each value. */
function withNewValues(missing: readonly Constant[], guard: GuardValues): Constant[] {
  const owners = new Map([...guard].map(([name, value]) => [value, name]));
  const kept: Constant[] = [];
  for (const constant of missing) {
    const name = constant.name.text;
    const value = constant.file.integerOf(constant.name);
    if (value === undefined) continue;
    if (!owners.has(value)) owners.set(value, name);
    if (owners.get(value) === name) kept.push(constant);
  }
  return kept;
}

/** Groups constants by name. A name has several declarations if files for different builds declare it. */
function byName(constants: readonly Constant[]): Constant[][] {
  const groups = new Map<string, Constant[]>();
  for (const constant of constants) addTo(groups, constant.name.text, constant);
  return [...groups.values()];
}

/** Infers which builds a generator may have read, since it reads just one and its header does not say which. */
class Builds {
  private readonly byFile = new Map<Collection, ReadonlySet<string>>();

  constructor(private readonly tags: readonly string[]) {}

  /** Returns the builds that declare all the names, narrowed to those that include `output` if any of them does. */
  thatDeclare(names: readonly Constant[][], output: Collection): string[] {
    const [first] = names;
    if (!first) return [...this.of(output)];
    let possible = [...new Set(first.flatMap(({ file }) => [...this.of(file)]))];
    for (const declarations of names) {
      const takers = this.takersOf(declarations);
      possible = possible.filter((build) => takers.some((each) => each.has(build)));
    }
    const withOutput = possible.filter((build) => this.of(output).has(build));
    return withOutput.length > 0 ? withOutput : possible;
  }

  everTake(file: Collection): boolean {
    return this.of(file).size > 0;
  }

  takeAtTimes(builds: readonly string[], file: Collection): boolean {
    const own = this.of(file);
    return own.size > 0 && builds.some((build) => own.has(build));
  }

  /** Reports whether each of the builds includes at least one of the constants. */
  alwaysDeclare(builds: readonly string[], constants: readonly Constant[]): boolean {
    const takers = this.takersOf(constants);
    return builds.every((build) => takers.some((each) => each.has(build)));
  }

  private takersOf(constants: readonly Constant[]): ReadonlySet<string>[] {
    const takers = new Set(constants.map(({ file }) => this.of(file)));
    return [...takers].filter(({ size }) => size > 0);
  }

  private of(file: Collection): ReadonlySet<string> {
    if (!this.byFile.has(file)) this.byFile.set(file, file.builds(this.tags));
    return this.byFile.get(file)!;
  }
}
