import { MigrateError } from "../../base/errors.js";
import { lineEnd, lineStart } from "../../base/text/text.js";
import { newTextOf, type Refusal } from "./edit.js";

const MAX_SHOWN = 200;

/** The error thrown when edits cannot be made. The run reports each refusal separately. */
export class RefusedEdits extends MigrateError {
  constructor(readonly refusals: readonly Refusal[]) {
    const lines = refusals.map((each) => `${each.edit.node.line}:${each.edit.node.column}: ${describeRefusal(each)}`);
    super(lines.join("\n"));
  }
}

/** Returns the message for a refused edit: the reason, the source line, and the text to write or remove. */
export function describeRefusal({ edit, reason }: Refusal): string {
  const { source } = edit.node.file;
  const { start } = edit.node;
  const line = source.slice(lineStart(source, start), lineEnd(source, start)).trim();
  const what =
    edit.kind === "remove" ? `to remove: ${shortened(edit.node.text)}` : `new text:  ${shortened(newTextOf(edit))}`;
  return `cannot edit here: ${reason}\nline:      ${shortened(line)}\n${what}`;
}

function shortened(text: string): string {
  const shown = text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text;
  return shown.replace(/\r?\n\s*/g, "\n           ");
}
