// Tells generated files whose guards are migrated.
import type { Form } from "../codemod/transform-api.js";
import type { SourceFile } from "../go/syntax/source-file.js";

/** What pinning must know about the forms. Each takes the text of a generated function. */
export interface GuardForms {
  /** The form of its migrated guard, if it has one. */
  readonly formOf: (text: string) => Form | undefined;
  /** Whether it is nothing but the lines that stringer's guard becomes in a form. */
  readonly isPlain: (text: string, form: Form) => boolean;
}

/** The form of the guards in a generated file, if it has any that are migrated. */
export function migratedForm(file: SourceFile, { formOf }: GuardForms): Form | undefined {
  const forms = file.isGenerated && file.source.includes("struct{}") ? functionsOf(file).map(formOf) : [];
  return (["map", "array"] as const).find((form) => forms.includes(form));
}

export function functionsOf({ declarations, source }: SourceFile): string[] {
  return declarations.filter(({ keyword }) => keyword === "func").map(({ start, end }) => source.slice(start, end));
}
