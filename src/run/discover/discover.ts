import path from "node:path";
import { displayPath } from "../../base/files/files.js";
import { withCaseOnDisk } from "../../base/files/letter-case.js";
import type { Note } from "../../codemod/findings.js";
import type { Input } from "../outcome.js";
import { transformsAmongPaths } from "../prepare/misplaced.js";
import type { Prepared } from "../prepare/prepare.js";
import { exclusionOf, type Exclusion } from "./exclusion.js";
import { findGoFiles, type FoundFiles } from "./walk.js";

/** A text that does not come from a file. `path` places it in a package. */
export interface InputText {
  readonly bytes: Uint8Array;
  readonly path: string | undefined;
}

export interface Discovery extends Pick<FoundFiles, "inputs" | "errors"> {
  /** Warnings about paths, such as Go files that were left out though the user may expect them to be read. */
  readonly notes: readonly Note[];
  readonly isExcluded: Exclusion;
}

/** Returns the Go files under the options' paths, or `text` as the only input if it is given. */
export async function discover(
  { options, config, settings, platforms }: Prepared,
  text?: InputText,
): Promise<Discovery> {
  const { cwd } = settings;
  const notes = await transformsAmongPaths(options, cwd);
  const byOption = await exclusionOf(options.exclude ?? []);
  const byConfig = await exclusionOf(config?.values.exclude ?? []);
  const isExcluded: Exclusion = config?.values.exclude
    ? (shown) => byOption(shown) || byConfig(displayPath(config.folder, path.resolve(cwd, shown)))
    : byOption;
  if (text) return { inputs: [inputOf(text, cwd)], errors: [], notes, isExcluded };
  const found = findGoFiles(options.paths ?? ["."], cwd, isExcluded);
  const linkNotes = options.audit && platforms.length > 0 ? skippedLinkWarnings(found) : [];
  const allNotes = [...notes, ...maybeTrackedWarnings(found), ...linkNotes];
  return { inputs: found.inputs, errors: found.errors, notes: allNotes, isExcluded };
}

function inputOf({ bytes, path: given }: InputText, cwd: string): Input {
  if (given === undefined) return { path: "<stdin>", file: "", location: undefined, bytes };
  const file = withCaseOnDisk(path.resolve(cwd, given));
  return { path: displayPath(cwd, file), file, location: file, bytes };
}

/** Warns of each Go file that was skipped for being a symbolic link, since Go compiles it but it was not audited. */
function skippedLinkWarnings({ links, inputs }: FoundFiles): Note[] {
  const named = new Set(inputs.map(({ location }) => location));
  const message =
    "it is a symbolic link, so its assertions were not judged here for any target; name it to have them judged";
  return links.filter(({ location }) => !named.has(location)).map(({ path }) => ({ path, message, isWarning: true }));
}

/** Warns of Go files skipped for .gitignore when git cannot say if they are tracked, as after `git add --force`. */
function maybeTrackedWarnings({ maybeTracked }: FoundFiles): Note[] {
  const [first, ...others] = maybeTracked;
  if (!first) return [];
  const more = others.length > 0 ? ` and ${others.length} more` : "";
  const message = `.gitignore left out ${first.path}${more}, and git could not say which Go files are tracked; name a file or its ignored folder to have it looked at, or pass it to --exclude`;
  return [{ message, isWarning: true }];
}
