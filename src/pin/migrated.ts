// Recognises generated files whose guards are migrated.
import type { Form } from "../codemod/transform-api.js";
import { generatedBy } from "../go/syntax/outline.js";
import type { SourceFile } from "../go/syntax/source-file.js";
import type { Generated } from "./directives/generators.js";

/** Functions that recognise and write migrated stringer checks. Passed in, as this layer cannot import them. */
export interface GuardForms {
  /** Returns which syntax, array or map, the assertions in these Go functions use, or undefined if there are none. */
  readonly formOf: (functions: readonly string[]) => Form | undefined;
  /** Reports whether `text` is stringer's `func _()` migrated to array or map syntax (`form`), with nothing added. */
  readonly isPlain: (text: string, form: Form) => boolean;
  /** Returns the statement, in array or map syntax, that asserts that the constant `name` equals `value`. */
  readonly generatedLine: (form: Form, name: string, value: string) => string;
  /** Returns the comments with a phrase like `an "invalid array index" error` changed to "a compiler error here". */
  readonly reword: (comments: string) => string;
}

/** Returns the form, array or map, of a generated file's migrated checks. Undefined if none, or if not generated. */
export function migratedForm(file: SourceFile, { formOf }: GuardForms): Form | undefined {
  return file.isGenerated && file.source.includes("struct{}") ? formOf(functionsOf(file)) : undefined;
}

export function functionsOf({ declarations, source }: SourceFile): string[] {
  return declarations.filter(({ keyword }) => keyword === "func").map(({ start, end }) => source.slice(start, end));
}

export function asGenerated({ path, header }: SourceFile): Generated {
  return { path: path!, header: generatedBy(header)! };
}
