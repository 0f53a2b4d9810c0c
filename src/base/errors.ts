import type { Position } from "./text/text.js";

/** An expected failure. The user is shown its message alone, with no stack trace. */
export class MigrateError extends Error {
  override readonly name = "MigrateError";

  constructor(
    message: string,
    /** The file that the error is about. It is set where the code that catches the error cannot know it. */
    readonly path?: string,
    readonly position?: Position,
  ) {
    super(message);
  }
}

/** An error that a user's script threw. The message starts with the script's file and line. */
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

/** Returns a short description of a thrown value for an error message, such as "permission denied". */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return SYSTEM_CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? error.message;
}
