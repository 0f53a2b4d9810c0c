// Recognises the files that contain only what pinning wrote, which are the only ones that may be deleted.
import { createHash } from "node:crypto";
import { textFilesUnder } from "../search/text-files.js";
import { COMPANION_COMMENT, COMPANION_MARK } from "./companion.js";
import { sharedLicence, YEARS } from "./licence.js";
import { isPinProgram, startOfProgram } from "./mark.js";

/** The SHA-256 of each version of the Go program that redoes the migration, without its build constraints. */
const PROGRAMS = new Set([
  "381e3e521ec7724bdd194de118ad87242a99615ba5f0ad7780c5f5aa538def23",
  "8a91fbfee21bc110adc3538081c344c7464fa126d3aa35668a913c2a234c2534",
  "3dd53672cd377cec16a95aab8b5575bf389380858c10563d985fc3dce41410a9",
]);
const BUILD_LINES = /^\/\/(?:go:build| \+build) .*\n+/gm;
const COMPANION_NAME = /_pin\d*(?:_test)?\.go$/;

/** Reports whether a text is the Go program that this tool writes, unedited except for its licence and build lines. */
export function isUntouchedProgram(source: string): boolean {
  const start = startOfProgram(source);
  if (start === undefined || !isLicenceOrNothing(withoutBuildLines(source.slice(0, start)))) return false;
  const text = withoutBuildLines(source.slice(start));
  return PROGRAMS.has(createHash("sha256").update(text).digest("hex"));
}

/** Reports whether a `_pin.go`, which this tool creates to hold `//go:generate` lines, has only boilerplate left. */
export function isEmptyCompanion(source: string, file: string): boolean {
  if (!COMPANION_NAME.test(file)) return false;
  const text = withoutBuildLines(source);
  const clause = /^package [\p{L}\p{N}_]+$/mu.exec(text);
  if (!clause) return false;
  const rest = text.slice(clause.index + clause[0].length);
  return rest.trim() === COMPANION_COMMENT.trim() && isLicenceOrNothing(text.slice(0, clause.index));
}

/**
 * Reports whether the user wrote the header comments of a Go file that this tool created. The tool only ever copies a
 * licence there, so the header is the user's if no ordinary Go file under `root` has the same one, ignoring years.
 */
export function hasOwnHeader(source: string, root: string): boolean {
  const comparable = (text: string): string => withoutBuildLines(text).replace(YEARS, "").trim();
  const header = comparable(source.slice(0, startOfProgram(source) ?? source.search(/^package /m)));
  if (header === "") return false;
  for (const { file, bytes = "" } of textFilesUnder(root)) {
    if (!file.endsWith(".go")) continue;
    const text = bytes.toString();
    if (!isPinProgram(text) && !text.includes(COMPANION_MARK) && comparable(text).includes(header)) return false;
  }
  return true;
}

/** Reports whether a file's header is empty or only a licence notice, told by a phrase such as "Copyright". */
function isLicenceOrNothing(header: string): boolean {
  const licence = sharedLicence([`${header}\n\npackage p`]) ?? "";
  const isLicence = /copyright|SPDX-|©|licensed (?:under|to)|governed by|public domain|rights reserved/i.test(licence);
  return header.replace(isLicence ? licence : "", "").trim() === "";
}

function withoutBuildLines(source: string): string {
  return source.replaceAll("\r\n", "\n").replace(BUILD_LINES, "");
}
