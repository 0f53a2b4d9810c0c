// Replaces all the files or none. Each new text is first written in full beside its file, and only
// then renamed over it, so a crash at any moment leaves every file whole.
import fs from "node:fs";
import path from "node:path";
import { causeOf, MigrateError } from "../../base/errors.js";
import { onDisk, readEntries } from "../../base/files/file-names.js";
import { isAbsent } from "../../base/files/files.js";
import type { Change } from "../outcome.js";
import type { RunError } from "../run-api.js";
import { discard, temporaryFileIn, WriteLock } from "./lock.js";
import { withRetries, MOVE_RETRY_CODES, OPEN_RETRY_CODES } from "./retry.js";

export interface Written {
  readonly errors: readonly RunError[];
  /** The number of files written. After an error, these are the files that could not be restored. */
  readonly written: number;
}

export function writeChanges(changes: readonly Change[]): Written {
  const lock = new WriteLock();
  const madeFolders: string[] = [];
  const emptiedFolders: string[] = [];
  try {
    for (const { file } of changes.filter(({ isNew }) => isNew)) {
      lock.folder = path.dirname(file);
      makeFolder(lock.folder, madeFolders);
    }
    lock.acquire([...new Set(changes.map(({ file }) => path.dirname(file)))]);
    const result = replaceAll(inSafeOrder(changes), lock);
    if (result.errors.length === 0) emptiedFolders.push(...changes.flatMap(foldersMadeFor));
    return result;
  } catch (error) {
    const change = changes.find(({ file }) => path.dirname(file) === lock.folder)!;
    return { errors: [failure(change, error)], written: 0 };
  } finally {
    lock.release();
    [...madeFolders.reverse(), ...emptiedFolders].forEach(removeIfEmpty);
  }
}

/** Orders changes so that a killed run never leaves a `//go:generate` line without the Go program that it runs. */
function inSafeOrder(changes: readonly Change[]): Change[] {
  const programs = new Set(changes.map(({ program }) => program));
  const rank = ({ file, isNew, freedBy }: Change): number => {
    if (freedBy) return 2;
    return isNew || programs.has(file) ? 0 : 1;
  };
  return changes.toSorted((a, b) => rank(a) - rank(b));
}

/** Returns the folders to remove if empty, innermost first, after deleting the Go program that redoes the migration. */
function foldersMadeFor({ file, freedBy }: Change): string[] {
  const folders: string[] = [];
  if (!freedBy) return folders;
  for (let folder = path.dirname(file); folder !== path.dirname(folder); folder = path.dirname(folder))
    folders.push(folder);
  return folders;
}

function replaceAll(changes: readonly Change[], lock: WriteLock): Written {
  const refusals: RunError[] = [];
  for (const change of changes) {
    try {
      withRetries(OPEN_RETRY_CODES, () => checkWritable(change));
    } catch (error) {
      refusals.push(failure(change, error));
    }
  }
  if (refusals.length > 0) return { errors: refusals, written: 0 };

  const staged: string[] = [];
  let replaced = 0;
  try {
    // For a deletion, the staged file is a copy to restore from.
    for (const { file, before, after, isDeleted } of changes) staged.push(stage(file, isDeleted ? before : after));
    // The staged files now lock each folder until its turn, and a kill leaves no mark in the finished folders.
    lock.release();
    for (const change of changes) {
      withRetries(MOVE_RETRY_CODES, () => replace(change, staged[replaced]!));
      replaced++;
    }
    return { errors: [], written: changes.length };
  } catch (error) {
    // Remove the staged files first, because on a full disk restoring needs their room.
    staged.slice(replaced).forEach(discard);
    const unrestored = changes
      .slice(0, replaced)
      .flatMap((change, at) => (change.isDeleted ? undelete(change, staged[at]!) : restore(change)));
    const failed = changes[staged.length] ?? changes[replaced]!;
    return { errors: [failure(failed, error), ...unrestored], written: unrestored.length };
  } finally {
    staged.filter((_, at) => changes[at]!.isDeleted).forEach(discard);
  }
}

function replace(change: Change, staged: string): void {
  // Staging and waiting take time, in which an editor may have saved.
  checkUnchanged(change);
  if (change.isDeleted) fs.unlinkSync(onDisk(change.file));
  else fs.renameSync(onDisk(staged), onDisk(change.file));
}

function failure({ path, isDeleted }: Change, error: unknown): RunError {
  return { path, message: `cannot ${isDeleted ? "delete" : "write"} the file: ${causeOf(error)}` };
}

function makeFolder(folder: string, made: string[]): void {
  if (fs.existsSync(onDisk(folder))) return;
  makeFolder(path.dirname(folder), made);
  fs.mkdirSync(onDisk(folder));
  made.push(folder);
}

function removeIfEmpty(folder: string): void {
  try {
    if (readEntries(folder).length === 0) withRetries(MOVE_RETRY_CODES, () => fs.rmdirSync(onDisk(folder)));
  } catch {
    // An empty folder does no harm, and the failure that left it empty is the one to report.
  }
}

function checkWritable(change: Change): void {
  if (!change.isNew) {
    // The mode is checked as well, since the superuser may write anything.
    if ((fs.statSync(onDisk(change.file)).mode & 0o222) === 0) throw new MigrateError("it is read-only");
    fs.accessSync(onDisk(change.file), fs.constants.W_OK);
  }
  checkUnchanged(change);
}

function checkUnchanged({ file, before, isNew }: Change): void {
  if (isNew ? !isAbsent(file) : !hasContent(file, before))
    throw new MigrateError("it has changed since it was read; run again");
}

function hasContent(file: string, text: string): boolean {
  return fs.readFileSync(onDisk(file)).equals(Buffer.from(text));
}

function stage(file: string, text: string): string {
  const old = fs.statSync(onDisk(file), { throwIfNoEntry: false });
  const staged = temporaryFileIn(path.dirname(file));
  const descriptor = fs.openSync(onDisk(staged), "wx", old ? 0o600 : 0o666);
  try {
    fs.writeFileSync(descriptor, text);
    if (old) keepOwner(descriptor, old.uid, old.gid);
    if (old) fs.fchmodSync(descriptor, old.mode);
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

function undelete({ path, file }: Change, copy: string): RunError[] {
  const recreated = "the file was deleted and then made again by something else; it is left as that saved it";
  if (!isAbsent(file)) return [{ path, message: recreated }];
  try {
    withRetries(MOVE_RETRY_CODES, () => fs.renameSync(onDisk(copy), onDisk(file)));
    return [];
  } catch (error) {
    return [{ path, message: `the file was deleted and could not be restored: ${causeOf(error)}` }];
  }
}

/** Restores a file's old text, if it still has what this run wrote. Returns an error if it was not restored. */
function restore(change: Change): RunError[] {
  const { path, file, before, isNew } = change;
  let staged: string | undefined;
  try {
    if (!isNew) staged = stage(file, before);
    const interference = withRetries(MOVE_RETRY_CODES, () => putBack(change, staged));
    return interference === undefined ? [] : [{ path, message: `the file was migrated and then ${interference}` }];
  } catch (error) {
    return [{ path, message: `the file was migrated and could not be restored: ${causeOf(error)}` }];
  } finally {
    if (staged) discard(staged);
  }
}

/** Restores a file from its backup `staged`, or deletes a new file. If it has since changed, returns a message. */
function putBack({ file, after }: Change, staged: string | undefined): string | undefined {
  if (!fs.existsSync(onDisk(file))) return "removed by something else; it stays removed";
  if (!hasContent(file, after)) return "changed by something else; it is left as that saved it";
  if (staged) fs.renameSync(onDisk(staged), onDisk(file));
  else fs.unlinkSync(onDisk(file));
  return undefined;
}
