// Tells generated files whose guards are migrated.
import type { Form } from "../codemod/transform-api.js";
import { generatedBy } from "../go/syntax/outline.js";
import type { SourceFile } from "../go/syntax/source-file.js";
import type { Generated } from "./directives/generators.js";

/** What pinning must know about the forms. */
export interface GuardForms {
  /** The form of the migrated guards in the texts of some generated functions, if they have any. */
  readonly formOf: (functions: readonly string[]) => Form | undefined;
  /** Whether a function is nothing but the lines that stringer's guard becomes in a form. */
  readonly isPlain: (text: string, form: Form) => boolean;
  /** The statement that holds a constant to its value. */
  readonly generatedLine: (form: Form, name: string, value: string) => string;
  /** Comments without the phrase that names the old form's error. */
  readonly reword: (comments: string) => string;
}

/** The form of the guards in a generated file, if it has any that are migrated. */
export function migratedForm(file: SourceFile, { formOf }: GuardForms): Form | undefined {
  return file.isGenerated && file.source.includes("struct{}") ? formOf(functionsOf(file)) : undefined;
}

export function functionsOf({ declarations, source }: SourceFile): string[] {
  return declarations.filter(({ keyword }) => keyword === "func").map(({ start, end }) => source.slice(start, end));
}

export function asGenerated({ path, header }: SourceFile): Generated {
  return { path: path!, header: generatedBy(header)! };
}
