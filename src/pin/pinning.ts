// The input and the result of pinning, repinning and unpinning.
import { displayPath } from "../base/files/files.js";
import type { Finding, Note } from "../codemod/findings.js";
import type { Form } from "../codemod/transform-api.js";
import type { PinKind } from "./directives/pin-line.js";
import type { GuardForms } from "./migrated.js";
import type { FilePaths, PlannedFile } from "./planned-file.js";
import type { PinSearch } from "./search/search.js";

export interface Pinning {
  readonly cwd: string;
  readonly includeGenerated: boolean;
  /** The assertion form, array or map, that the user asked for. If undefined, a migrated file keeps its form. */
  readonly to: Form | undefined;
  /** Whether a Go program or this tool should redo the migration. If undefined, the one already in use is kept. */
  readonly kind: PinKind | undefined;
  /** The `--pin-program` path: the Go program that every `//go:generate` line should run to redo the migration. */
  readonly program: string | undefined;
  readonly search: PinSearch;
  /** True under `--check`, which notes a missing `//go:generate` line or program that would redo the migration. */
  readonly isCheck: boolean;
  readonly isExcluded: (path: string) => boolean;
  readonly guards: GuardForms;
  /** Whether only built-in transforms ran. If so, migrating a regenerated file must give exactly this run's result. */
  readonly isMigrationOnly: boolean;
  /** Lists the Go files under a folder, except those of nested modules. */
  readonly filesOf: (root: string) => readonly string[];
  /** Returns the transforms' change to a file, or undefined if they left it alone. */
  readonly planned: (file: string) => PlannedFile | undefined;
  /** Returns a generated file's text with its assertions converted to the syntax (array or map) that `to` names. */
  readonly convert: (place: FilePaths, text: string) => Promise<string>;
}

export interface Pinned {
  readonly changes: PlannedFile[];
  /** The findings for generated files whose migration would be undone the next time they are generated. */
  readonly findings: (Finding & FilePaths)[];
  readonly notes: Note[];
  /** The paths of the helper Go files with which `go generate` redoes the migration. The user must commit them too. */
  readonly needed: string[];
  /** The generated files left unmigrated, since the helper run by `go generate` could not repeat their migration. */
  readonly withheld: string[];
}

export function isLeftOut(file: string, { cwd, isExcluded }: Pick<Pinning, "cwd" | "isExcluded">): boolean {
  const parts = displayPath(cwd, file).split("/");
  return parts.some((_, at) => isExcluded(parts.slice(0, at + 1).join("/")));
}
