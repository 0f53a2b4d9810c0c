export interface Place {
  /** As shown to the user. */
  readonly path: string;
  readonly file: string;
}

export interface PlannedFile extends Place {
  readonly before: string;
  readonly after: string;
  /** The file does not exist yet, and `before` is empty. */
  readonly isNew?: boolean;
  /** The file is to be deleted, and `after` is empty. */
  readonly isDeleted?: boolean;
  /** For a program that is deleted, the files that go on needing it unless they change too. */
  readonly freedBy?: readonly string[];
  /** The files that make sense only together with this one. */
  readonly partners?: readonly string[];
  /** The pin program that it relies on, which other files may rely on too. */
  readonly program?: string | undefined;
}
