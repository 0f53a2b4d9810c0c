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
  /** The form that the user asked for. If undefined, a file that is already migrated keeps its form. */
  readonly to: Form | undefined;
  /** The kind of pin that the user asked for. If undefined, a pin keeps its kind and a new one takes its module's. */
  readonly kind: PinKind | undefined;
  /** The path of the program that the user asked all the pins to run. */
  readonly program: string | undefined;
  readonly search: PinSearch;
  /** Whether the run only checks, in which case notes say which pins and programs are missing. */
  readonly isCheck: boolean;
  readonly isExcluded: (path: string) => boolean;
  readonly guards: GuardForms;
  /** Whether only built-in transforms ran, in which case a pin must reproduce a file's whole change. */
  readonly isMigrationOnly: boolean;
  /** Lists the Go files under a folder, except those of nested modules. */
  readonly filesOf: (root: string) => readonly string[];
  /** Returns the transforms' change to a file, or undefined if they left it alone. */
  readonly planned: (file: string) => PlannedFile | undefined;
  /** Returns a generated file's text with its guards converted to the form `to`. */
  readonly convert: (place: FilePaths, text: string) => Promise<string>;
}

export interface Pinned {
  readonly changes: PlannedFile[];
  /** The `unpinned` findings, for generated files that regenerating would revert. */
  readonly findings: (Finding & FilePaths)[];
  readonly notes: Note[];
  /** The paths of the pin programs and companion files that the pins need, which must be committed with them. */
  readonly needed: string[];
  /** The paths of the generated files whose migration is dropped, because the pin program could not repeat it. */
  readonly withheld: string[];
}

/** Reports whether a file, or any folder above it, is excluded. */
export function isLeftOut(file: string, { cwd, isExcluded }: Pick<Pinning, "cwd" | "isExcluded">): boolean {
  const parts = displayPath(cwd, file).split("/");
  return parts.some((_, at) => isExcluded(parts.slice(0, at + 1).join("/")));
}
