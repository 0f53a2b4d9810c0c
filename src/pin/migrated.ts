// Recognises generated files whose guards are migrated.
import type { Form } from "../codemod/transform-api.js";
import { generatedBy } from "../go/syntax/outline.js";
import type { SourceFile } from "../go/syntax/source-file.js";
import type { Generated } from "./directives/generators.js";

/** The operations on assertion forms that pinning needs. The transforms, a higher layer, supply them. */
export interface GuardForms {
  /** Returns the form of the migrated guards in the given function texts, or undefined if they have none. */
  readonly formOf: (functions: readonly string[]) => Form | undefined;
  /** Reports whether a function's text has only the lines that stringer's guard becomes in the form. */
  readonly isPlain: (text: string, form: Form) => boolean;
  /** Returns the guard statement that asserts that the constant `name` equals `value`. */
  readonly generatedLine: (form: Form, name: string, value: string) => string;
  /** Returns the comments without the phrase that quotes the old form's compiler error. */
  readonly reword: (comments: string) => string;
}

/** Returns the form of a file's migrated guards, or undefined if it has none or is not generated. */
export function migratedForm(file: SourceFile, { formOf }: GuardForms): Form | undefined {
  return file.isGenerated && file.source.includes("struct{}") ? formOf(functionsOf(file)) : undefined;
}

export function functionsOf({ declarations, source }: SourceFile): string[] {
  return declarations.filter(({ keyword }) => keyword === "func").map(({ start, end }) => source.slice(start, end));
}

export function asGenerated({ path, header }: SourceFile): Generated {
  return { path: path!, header: generatedBy(header)! };
}
