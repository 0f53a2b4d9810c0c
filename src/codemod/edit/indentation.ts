// Makes new text look like the file it goes into.
import { indentationAt, lineEndingAt } from "../../base/text/text.js";
import { tokenize } from "../../go/syntax/scanner.js";

/** Returns one level of the file's indentation: a tab, unless the file indents with spaces. */
export function indentationUnit(source: string): string {
  return /[{(]\r?\n(\t| +)\S/.exec(source)?.[1] ?? "\t";
}

export function newLineAt(source: string, offset: number): string {
  return lineEndingAt(source, offset) + indentationAt(source, offset);
}

/** Returns `text` with the line endings and indentation that `source` has at `offset`. Raw strings are not indented. */
export function layOut(text: string, source: string, offset: number): string {
  if (!text.includes("\n")) return text;
  const ending = lineEndingAt(source, offset);
  const indentation = indentationAt(source, offset);
  const unit = indentationUnit(source);
  const rawStrings = tokenize(text).filter((token) => token.text.startsWith("`"));
  const isRaw = (at: number): boolean => rawStrings.some(({ start, end }) => start < at && at < end);
  // Text built from a node's own text is indented already.
  const indented = [...text.matchAll(/\n(?![\r\n]|$)/g)].every(
    ({ index }) => isRaw(index) || text.startsWith(indentation, index + 1),
  );
  const endsIndented = indented && /\n[ \t]*[)}][^\n]*$/.test(text);
  return text.replace(/\r?\n(\t*)/g, (whole: string, tabs: string, at: number) => {
    if (isRaw(at)) return ending + tabs;
    const isBlank = /[\r\n]/.test(text[at + whole.length] ?? "");
    return isBlank ? ending : ending + (endsIndented ? "" : indentation) + unit.repeat(tabs.length);
  });
}
