// A shortcut for a check that looks at a whole package when any file of it is in the run, and so can have no
// `prefilter`. A `folderPrefilter` is the same test of a file's bytes, and skips a folder in which no file passes.
import fs from "node:fs";
import path from "node:path";
import { cached } from "../../base/cached.js";
import type { Transform } from "../../codemod/transform-api.js";
import { isHidden, readFolder } from "../../go/packages/folder.js";
import { readBytes } from "../../go/packages/read-source.js";
import type { Input } from "../outcome.js";
import type { Step } from "../prepare/steps.js";

type BuiltInTransform = Transform & { readonly folderPrefilter?: Transform["prefilter"] };

export class FolderFilter {
  private readonly stepsByFolder = new Map<string, readonly Step[]>();

  constructor(private readonly steps: readonly Step[]) {}

  /**
   * Returns the transforms to run on a file, without those that a text search of its folder shows to be needless. That
   * search overwrites the buffer that `readBytes` last returned.
   */
  stepsFor({ location, bytes }: Input): readonly Step[] {
    // Such a text is not among its folder's files.
    if (location === undefined || bytes || isHidden(path.basename(location))) return this.steps;
    const folder = path.dirname(location);
    return cached(this.stepsByFolder, folder, () =>
      this.steps.filter(({ transform }) => isNeededIn(folder, transform)),
    );
  }
}

function isNeededIn(folder: string, { folderPrefilter }: BuiltInTransform): boolean {
  if (!folderPrefilter) return true;
  try {
    // Reading a pipe would block.
    return readFolder(folder).some(
      ({ path: file }) => fs.statSync(file).isFile() && folderPrefilter(readBytes({ file })),
    );
  } catch {
    // The step decides what to do about a file that cannot be read.
    return true;
  }
}
