// A code's explanation, as Markdown that also reads well in a terminal.
import path from "node:path";
import type { Example, Explanation } from "../../transforms/audits/explanation.js";
import { asShellWord } from "../base/text.js";

const WIDTH = 80;
const LANGUAGES: Readonly<Record<string, string>> = { ".go": "go", ".mjs": "js" };

export function explain({ code, summary, reason, help, example }: Explanation): string {
  const { args, failing, mended, mendedArgs } = example;
  const parts = [`## ${code}`, wrapped(summary), ...filesOf(failing), commandOf(args), wrapped(reason), wrapped(help)];
  parts.push("Mended:", ...filesOf(mended));
  if (mendedArgs) parts.push(commandOf(mendedArgs));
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

function wrapped(paragraph: string): string {
  const lines: string[] = [];
  for (const word of paragraph.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < WIDTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines.join("\n");
}
