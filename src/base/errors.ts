import type { Position } from "./text/text.js";

/** A failure whose message tells the user all there is to know. */
export class MigrateError extends Error {
  override readonly name = "MigrateError";

  constructor(
    message: string,
    /** The file at fault, where the code that catches the error cannot know it. */
    readonly path?: string,
    readonly position?: Position,
  ) {
    super(message);
  }
}

/** What a script threw. The message starts with the script's file and line. */
export class ScriptError extends MigrateError {}

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "operation not permitted",
  EBUSY: "it is in use by another program or by the system",
  EROFS: "the file system is read-only",
  ENOSPC: "no space left on the disk",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is too large for the system's limit",
  EISDIR: "it is a folder",
  ELOOP: "too many levels of symbolic links",
};

/** The cause of anything thrown, in words and without a stack. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return SYSTEM_CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? error.message;
}
