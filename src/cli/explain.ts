import path from "node:path";
import { MigrateError } from "../base/errors.js";
import { asShellWord } from "../base/text/text.js";
import { EXPLANATIONS, type Example, type Explanation } from "../explanations.js";
import { nearestWord } from "../base/text/nearest-word.js";

const WIDTH = 80;
const LANGUAGES: Readonly<Record<string, string>> = { ".go": "go", ".mjs": "js" };

export function explainCode(code: string): string {
  const explanation = EXPLANATIONS.get(code);
  if (explanation) return explain(explanation);
  const meant = nearestWord(code, EXPLANATIONS.keys());
  const hint = meant ? `did you mean ${meant}?` : "a rule's or a script's own code has only its message.";
  const list = wrapped(`The codes are ${[...EXPLANATIONS.keys()].sort().join(", ")}.`, WIDTH - "    ".length);
  throw new MigrateError(`${JSON.stringify(code)} is not a built-in code; ${hint}\n${list}`);
}

/** Formats a code's explanation as Markdown that also reads well in a terminal. */
export function explain({ code, summary, reason, help, example }: Explanation): string {
  const { args, failing, fixed, fixedArgs } = example;
  const parts = [`## ${code}`, wrapped(summary), ...filesOf(failing), commandOf(args), wrapped(reason), wrapped(help)];
  parts.push("Mended:", ...filesOf(fixed));
  if (fixedArgs) parts.push(commandOf(fixedArgs));
  return `${parts.join("\n\n")}\n`;
}

function filesOf(files: Example["failing"]): string[] {
  return Object.entries(files).map(([name, text]) => fenced(LANGUAGES[path.extname(name)]!, `// ${name}\n${text}`));
}

function commandOf(args: readonly string[]): string {
  return fenced("sh", ["stringer-migrate", ...args.map(asShellWord)].join(" "));
}

function fenced(language: string, text: string): string {
  return `\`\`\`${language}\n${text}\n\`\`\``;
}

/** Wraps a paragraph at `width` columns. Code between backticks stays on one line. */
function wrapped(paragraph: string, width = WIDTH): string {
  const lines: string[] = [];
  for (const word of paragraph.match(/(?:`[^`]*`|\S)+/g) ?? []) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines.join("\n");
}
