// Splits a script of any common language into the lines that may be commands, and drops the text that is never run:
//   summary: |               (dropped, with the block below it)
//     Runs stringer.
//   cmds:                →   the key "cmds", with no command
//     - "go vet ./..."   →   an item with the command `go vet ./...`
import { words as setOf } from "../../base/text/text.js";
import { logicalLines } from "../directives/shell.js";

export interface ScriptLine {
  readonly line: number;
  readonly isIndented: boolean;
  /** Whether the line starts an item of a YAML list. */
  readonly isItem: boolean;
  readonly key: string | undefined;
  /** The rest of the line as shell, with a variable in place of each `{{template}}`. */
  readonly command: string;
}

/** Matches a block comment, or the body of a here-document. */
const BLOCK_COMMENT =
  /^[ \t]*(?:\/\*[^]*?\*\/|<!--[^]*?-->|<#[^]*?#>)|^(?<=<<-?[ \t]*['"]?([A-Za-z_]\w*)\b.*\n)[^]*?^[ \t]*\1$/gm;
const LINE_COMMENT = /^(?:\/\/|;|::|--\s|rem\s)/i;
/** Captures a script line's indentation, YAML `- `, key (`cmd:` or `run =`) and the rest, less a leading `@` or `-`. */
const LINE = /^(\s*)(-\s+)?(?:["']?(\w[\w.:-]*?)["']?(?::|\s+=)(?:\s+|$))?(?:[@-]{1,2}(?![\s-]))?(.*)/s;
const QUOTED = /^(?:"((?:[^"\\]|\\.)*)"|'([^']*)'),?(?:\s+#.*)?$/;
/** Matches closed strings, escapes, comments and apostrophes. Any quote left after removing these is unclosed. */
const CLOSED = /"(?:[^"\\]|\\.)*"|'[^']*'|\\.|(?<!\S)#.*|(?<=\w)'(?=\w)/g;
const TRIPLE_QUOTE = /^(?:"""|''')/;
/** The keys whose value describes a task and is not run. */
const PROSE_KEYS = setOf("desc description doc help msg name prompt summary");

export function scriptLines(text: string): ScriptLine[] {
  const normal = text.replace(/^\uFEFF/, "").replaceAll("\r\n", "\n");
  const lines = [...logicalLines(normal.replace(BLOCK_COMMENT, (block) => block.replace(/[^\n]+/g, "")))];
  const result: ScriptLine[] = [];
  /** The closing quotes to wait for while inside a multi-line string of commands, such as TOML's `run = """`. */
  let valueEnd: string | undefined;
  let next = 0;
  const takeWhile = (test: (text: string) => boolean): string[] => {
    const first = next;
    while (next < lines.length && test(lines[next]!.text)) next++;
    return lines.slice(first, next).map((each) => each.text.trim());
  };
  while (next < lines.length) {
    const { text: whole, line } = lines[next++]!;
    const [, indent = "", marker = "", key, rest = ""] = LINE.exec(whole.trimEnd())!;
    const isProse = PROSE_KEYS.has(key ?? "");
    let value = LINE_COMMENT.test(rest) ? "" : rest;
    // YAML joins the lines of a block that starts with `>`.
    if (isProse || /^>[-+]?$/.test(value)) {
      const column = indent.length + (key === undefined ? 0 : marker.length);
      value = takeWhile((each) => each.trim() === "" || each.search(/\S/) > column).join(" ");
    }
    const quote = /["']/.exec(rest.replace(CLOSED, ""))?.[0];
    if (valueEnd !== undefined && value.includes(valueEnd)) valueEnd = undefined;
    else if (quote && key !== undefined && !isProse && TRIPLE_QUOTE.test(value)) valueEnd = value.slice(0, 3);
    else if (quote && value !== "" && !isProse) {
      // The lines up to the closing quote are a string, such as a message or a docstring.
      takeWhile((each) => !each.includes(quote));
      next++;
    }
    result.push({
      line,
      isIndented: indent !== "",
      isItem: marker !== "",
      key,
      command: isProse ? "" : asShell(value),
    });
  }
  return result;
}

function asShell(value: string): string {
  const [, double, single] = QUOTED.exec(value) ?? [];
  const script = double?.replace(/\\(["\\])/g, "$1") ?? single ?? value;
  return script.replace(/\$?\{\{[^{}]*\}\}/g, "$$TEMPLATE");
}
