// Replaces all the files or none. Each new text is first written in full beside its file, and only
// then renamed over it, so a crash at any moment leaves every file whole.
import fs from "node:fs";
import path from "node:path";
import { causeOf, MigrateError } from "../../base/errors.js";
import { onDisk, readEntries } from "../../base/file-names.js";
import { isAbsent } from "../../base/files.js";
import type { Change } from "../outcome.js";
import type { RunError } from "../run-api.js";
import { discard, temporaryFileIn, WriteLock } from "./lock.js";

interface Written {
  readonly errors: RunError[];
  /** After an error, the files that could not be restored. */
  readonly written: number;
}

export function writeChanges(changes: readonly Change[]): Written {
  const lock = new WriteLock();
  const madeFolders: string[] = [];
  try {
    for (const { file } of changes.filter(({ isNew }) => isNew))
      makeFolder((lock.folder = path.dirname(file)), madeFolders);
    lock.acquire([...new Set(changes.map(({ file }) => path.dirname(file)))]);
    return replaceAll(changes, lock);
  } catch (error) {
    return {
      errors: [
        failure(
          changes.find(({ file }) => path.dirname(file) === lock.folder)!,
          error,
        ),
      ],
      written: 0,
    };
  } finally {
    lock.release();
    for (const folder of madeFolders.reverse()) if (readEntries(folder).length === 0) fs.rmdirSync(onDisk(folder));
  }
}

function replaceAll(changes: readonly Change[], lock: WriteLock): Written {
  const refusals = changes.flatMap((change) => {
    try {
      checkWritable(change);
      return [];
    } catch (error) {
      return [failure(change, error)];
    }
  });
  if (refusals.length > 0) return { errors: refusals, written: 0 };

  const staged: string[] = [];
  let [current, replaced] = [0, 0];
  try {
    for (; current < changes.length; current++) staged.push(stage(changes[current]!.file, changes[current]!.after));
    // The staged files now hold each folder until its turn, and a kill leaves nothing in those that are done.
    lock.release();
    for (current = 0; current < changes.length; replaced = ++current) {
      // Staging takes time, in which an editor may have saved.
      checkUnchanged(changes[current]!);
      fs.renameSync(onDisk(staged[current]!), onDisk(changes[current]!.file));
    }
    return { errors: [], written: changes.length };
  } catch (error) {
    // These go first, because on a full disk restoring needs their room.
    staged.slice(replaced).forEach(discard);
    const unrestored = changes.slice(0, replaced).flatMap(restore);
    return { errors: [failure(changes[current]!, error), ...unrestored], written: unrestored.length };
  }
}

function failure({ path }: Change, error: unknown): RunError {
  return { path, message: `cannot write the file: ${causeOf(error)}` };
}

function makeFolder(folder: string, made: string[]): void {
  if (fs.existsSync(onDisk(folder))) return;
  makeFolder(path.dirname(folder), made);
  fs.mkdirSync(onDisk(folder));
  made.push(folder);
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
  if (isNew ? !isAbsent(file) : !holds(file, before))
    throw new MigrateError("it has changed since it was read; run again");
}

function holds(file: string, text: string): boolean {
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

/** Puts a file back as it was, if it still holds what this run wrote. */
function restore({ path, file, before, after, isNew }: Change): RunError[] {
  let staged: string | undefined;
  try {
    if (!isNew) staged = stage(file, before);
    if (!fs.existsSync(onDisk(file)))
      return [{ path, message: "the file was migrated and then removed by something else; it stays removed" }];
    if (!holds(file, after))
      return [
        { path, message: "the file was migrated and then changed by something else; it is left as that saved it" },
      ];
    if (staged) fs.renameSync(onDisk(staged), onDisk(file));
    else fs.unlinkSync(onDisk(file));
    return [];
  } catch (error) {
    return [{ path, message: `the file was migrated and could not be restored: ${causeOf(error)}` }];
  } finally {
    if (staged) discard(staged);
  }
}
