export interface FilePaths {
  /** The file's path as it is shown to the user. `file` is the absolute path. */
  readonly path: string;
  readonly file: string;
}

export interface PlannedFile extends FilePaths {
  readonly before: string;
  readonly after: string;
  /** Whether the file is to be created, in which case `before` is empty. */
  readonly isNew?: boolean;
  /** Whether the file is to be deleted, in which case `after` is empty. */
  readonly isDeleted?: boolean;
  /** Set if this deletes the Go program that redoes the migration: the files that must first stop running it. */
  readonly freedBy?: readonly string[];
  /** The paths of the files whose changes must be written together with this one, or not at all. */
  readonly partners?: readonly string[];
  /** The path of the Go program that redoes this file's migration after `go generate`. Files may share one. */
  readonly program?: string | undefined;
}
