// What the pinning stage is given, and what it gives back.
import { displayPath } from "../base/files/files.js";
import type { Finding, Note } from "../codemod/findings.js";
import type { Form } from "../codemod/transform-api.js";
import type { PinKind } from "./directives/pin-line.js";
import type { GuardForms } from "./migrated.js";
import type { Place, PlannedFile } from "./planned-file.js";

export interface Pinning {
  readonly cwd: string;
  readonly includeGenerated: boolean;
  /** The form, if the user named one. Otherwise a file that is already migrated keeps its own. */
  readonly to: Form | undefined;
  /** The kind, if the user named one. Otherwise a pin keeps its own, and a new one takes its module's. */
  readonly kind: PinKind | undefined;
  readonly isExcluded: (path: string) => boolean;
  readonly guards: GuardForms;
  /** Whether only built-in transforms ran. Then a pin should redo a file's whole change, and no other file needs it. */
  readonly isMigrationOnly: boolean;
  /** The Go files under a folder, apart from those of other modules. */
  readonly filesOf: (root: string) => readonly string[];
  /** What the transforms made of a file, if they changed it. */
  readonly planned: (file: string) => PlannedFile | undefined;
  /** A generated file's text with its guards in the form `to`. */
  readonly convert: (place: Place, text: string) => Promise<string>;
}

export interface Pinned {
  readonly changes: PlannedFile[];
  /** One for each generated file that cannot have a pin. */
  readonly findings: (Finding & Place)[];
  readonly notes: Note[];
  /** The files of this tool's making that the pins rely on, which must be committed with them. */
  readonly needed: string[];
  /** The generated files that are to stay as they were. */
  readonly withheld: string[];
}

/** Whether a file is excluded, or a folder above it is. */
export function isLeftOut(file: string, { cwd, isExcluded }: Pick<Pinning, "cwd" | "isExcluded">): boolean {
  const parts = displayPath(cwd, file).split("/");
  return parts.some((_, at) => isExcluded(parts.slice(0, at + 1).join("/")));
}
