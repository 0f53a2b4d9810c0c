// Decides where a module's pin program is: where the user asks for it, where its pins lead, or at the usual path.
import fs from "node:fs";
import path from "node:path";
import { MigrateError } from "../../base/errors.js";
import { displayPath, findUpwards, isAbsent, isInside } from "../../base/files/files.js";
import { pathKey, realPath } from "../../base/files/letter-case.js";
import { isHidden } from "../../go/packages/folder.js";
import type { FoundPin, RepositoryCommands } from "../search/search.js";
import { repositoryOf } from "../search/text-files.js";
import { holdsProgram } from "./mark.js";
import { programIn } from "./program.js";

type ModuleOf = (file: string) => string | undefined;

/** Resolves `--pin-program`, the path for the Go program that redoes the migration. Throws if the name is unusable. */
export function requestedProgram(given: string, cwd: string): string {
  if (typeof given !== "string" || given === "") throw new MigrateError("--pin-program needs the path of a Go file");
  const file = withRealFolder(path.resolve(cwd, given));
  refuse(problemWithName(file), displayPath(cwd, file) || given);
  return file;
}

/** Throws if the Go program that redoes the migration is at an unusable path, as outside `folder`'s repository. */
export function refuseMisplaced(program: string, folder: string, cwd: string): void {
  refuse(problemWithPlace(program, repositoryOf(folder, cwd), cwd), displayPath(cwd, program));
}

/** Reports whether two paths lead to one file, or will once it is written. */
export function isSameFile(a: string, b: string): boolean {
  const real = (file: string): string => pathKey(fs.existsSync(file) ? realPath(file) : withRealFolder(file));
  return pathKey(a) === pathKey(b) || real(a) === real(b);
}

function refuse(problem: string | undefined, shown: string): void {
  if (problem) throw new MigrateError(`the pin program cannot be kept here, since ${problem}`, shown);
}

/** Returns why the Go program that redoes the migration cannot be kept at this path, or undefined if it can. */
function problemWithPlace(file: string, repository: string, cwd: string): string | undefined {
  const own = findUpwards(path.dirname(file), ".git") ?? repository;
  if (!isInside(repository, file) || pathKey(own) !== pathKey(repository))
    return `it is outside the repository at ${displayPath(cwd, repository) || "."}, and every clone needs it`;
  const inside = path.relative(repository, file);
  if (/[$\p{Cc}]/u.test(inside)) return "its path has a $ or a control character";
  for (let folder = path.dirname(file); !isInside(folder, repository); folder = path.dirname(folder)) {
    const isBesideManifest = ["go.mod", "go.work"].some((name) => !isAbsent(path.join(folder, "..", name)));
    if (path.basename(folder) === "vendor" && isBesideManifest) return "that folder is for go mod vendor to write";
    if (path.basename(folder) === ".git") return "git cannot track it";
  }
  return undefined;
}

/** Returns the path of the Go program that should redo a module's migration after `go generate`. It may not exist. */
export function programFor(module: string, repository: RepositoryCommands, moduleOf: ModuleOf): string {
  const usual = programIn(module);
  const pins = repository.pins.filter((pin) => pin.program !== undefined && moduleOf(pinnedBy(pin)) === module);
  const named = new Set(pins.map(({ program }) => program!));
  const isUsualNamed = [...named].some((program) => pathKey(program) === pathKey(usual));
  const running = [...(isUsualNamed ? [usual] : []), ...named, usual].find(holdsProgram);
  if (running !== undefined) return running === usual ? usual : realPath(running);
  const own = repository.programs.find((program) => moduleOf(program) === module);
  if (own !== undefined) return own;

  // The tool writes `-to` in every pin. In a command without it, the path may be a mistake of the user's.
  const lost = pins.find(({ program, words }) => isAbsent(program!) && words.includes("-to"))?.program;
  if (lost === undefined) return usual;
  // Either the program or the package was moved, or else the program was deleted.
  const moved = repository.programs.find((program) => {
    const home = moduleOf(program);
    const users = repository.pins.filter((pin) => pin.program === program);
    const servesOnlyHome = users.length > 0 && users.every((pin) => moduleOf(pinnedBy(pin)) === home);
    // Another module's own copy is borrowed only by a module nested in that one.
    return !servesOnlyHome || (!isUsualNamed && home !== undefined && isInside(home, module));
  });
  const isRestorable = !isUsualNamed && !problemWithName(lost) && !problemWithPlace(lost, repository.root, module);
  return moved ?? (isRestorable ? withRealFolder(lost) : usual);
}

/** Finds a Go program that redoes the migration and is shared: some command runs it on a file of another module. */
export function sharedProgram({ pins }: RepositoryCommands, moduleOf: ModuleOf): string | undefined {
  const fromOutside = pins.filter((pin) => pin.program && moduleOf(pin.program) !== moduleOf(pinnedBy(pin)));
  return fromOutside.map(({ program }) => program!).find(holdsProgram);
}

function pinnedBy({ files, file }: FoundPin): string {
  return files[0] ?? file;
}

function problemWithName(file: string): string | undefined {
  const name = path.basename(file);
  if (!name.endsWith(".go")) return "the path must name a Go file, as tools/fixguards/main.go does";
  if (isHidden(name) || name.endsWith("_test.go")) return "go run refuses a file with such a name";
  if (!isAbsent(file) && !holdsProgram(file)) return "something else is in the way";
  return undefined;
}

/** Returns a path with the links among its existing folders resolved. */
function withRealFolder(file: string): string {
  const folder = path.dirname(file);
  if (folder === file) return file;
  return path.join(fs.existsSync(folder) ? realPath(folder) : withRealFolder(folder), path.basename(file));
}
