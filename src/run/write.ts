// Replaces all the files or none. Each new text is first written in full beside its file, and only
// then renamed over it, so a crash at any moment leaves every file whole.
import fs from "node:fs";
import path from "node:path";
import { causeOf, MigrateError } from "../base/errors.js";
import type { Change } from "./outcome.js";
import type { RunError } from "./run-api.js";

/** Hidden, and not a Go file, so that one left by a kill cannot break a build. */
const STAGED = /^\.stringer-migrate-(\d+)-\d+\.tmp$/;
let stagedCount = 0;

export function writeChanges(changes: readonly Change[]): RunError[] {
  const failure = ({ path }: Change, error: unknown): RunError => ({
    path,
    message: `cannot write the file: ${causeOf(error)}`,
  });
  const refusals = changes.flatMap((change) => {
    try {
      checkWritable(change);
      return [];
    } catch (error) {
      return [failure(change, error)];
    }
  });
  if (refusals.length > 0) return refusals;

  for (const folder of new Set(changes.map(({ file }) => path.dirname(file)))) removeLeftovers(folder);
  const staged: string[] = [];
  let [current, replaced] = [0, 0];
  try {
    for (; current < changes.length; current++) staged.push(stage(changes[current]!.file, changes[current]!.after));
    for (current = 0; current < changes.length; replaced = ++current) {
      // Staging takes time, in which an editor may have saved.
      checkUnchanged(changes[current]!);
      fs.renameSync(staged[current]!, changes[current]!.file);
    }
    return [];
  } catch (error) {
    // These go first, because on a full disk restoring needs their room.
    staged.slice(replaced).forEach(discard);
    return [failure(changes[current]!, error), ...changes.slice(0, replaced).flatMap(restore)];
  }
}

function checkWritable(change: Change): void {
  // The mode is checked as well, since the superuser may write anything.
  if ((fs.statSync(change.file).mode & 0o222) === 0) throw new MigrateError("it is read-only");
  fs.accessSync(change.file, fs.constants.W_OK);
  checkUnchanged(change);
}

function checkUnchanged({ file, before }: Change): void {
  if (!fs.readFileSync(file).equals(Buffer.from(before)))
    throw new MigrateError("it has changed since it was read; run again");
}

function stage(file: string, text: string): string {
  const { mode, uid, gid } = fs.statSync(file);
  const staged = path.join(path.dirname(file), `.stringer-migrate-${process.pid}-${stagedCount++}.tmp`);
  const descriptor = fs.openSync(staged, "wx", 0o600);
  try {
    fs.writeFileSync(descriptor, text);
    keepOwner(descriptor, uid, gid);
    fs.fchmodSync(descriptor, mode);
    fs.fsyncSync(descriptor);
    return staged;
  } catch (error) {
    discard(staged);
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

function keepOwner(descriptor: number, uid: number, gid: number): void {
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    // Only the superuser may give a file away. For anyone else it becomes theirs, as when an editor saves it.
  }
}

function restore({ path, file, before }: Change): RunError[] {
  let staged: string | undefined;
  try {
    fs.renameSync((staged = stage(file, before)), file);
    return [];
  } catch (error) {
    if (staged) discard(staged);
    return [{ path, message: `the file was migrated and could not be restored: ${causeOf(error)}` }];
  }
}

function removeLeftovers(folder: string): void {
  let names: string[] = [];
  try {
    names = fs.readdirSync(folder);
  } catch {
    // A folder can be writable without being readable.
  }
  for (const name of names) {
    const owner = Number(STAGED.exec(name)?.[1]);
    if (owner && (owner === process.pid || !isRunning(owner))) discard(path.join(folder, name));
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function discard(staged: string): void {
  try {
    fs.unlinkSync(staged);
  } catch {
    // The failure that led here is the one to report, and the next write removes what is left.
  }
}
