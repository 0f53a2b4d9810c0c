// Code as a message quotes it.
import { bytesOf, quote } from "./literals.js";
import { tokenize, type Token } from "./scanner.js";

/** Code on one line and with no comments, which means what it did. */
export function oneLine(code: string): string {
  const tokens = tokenize(code).filter(({ kind }) => kind !== "comment");
  let line = "";
  let reached = 0;
  for (const [index, token] of tokens.entries()) {
    const next = tokens[index + 1];
    const endsList = next === undefined || /^[)}]$/.test(next.text);
    const isImplied = token.start === token.end;
    const isLastComma = token.text === "," && endsList && code.slice(token.end, next?.start).includes("\n");
    if ((isImplied && endsList) || isLastComma) continue;
    const gap = code.slice(reached, token.start);
    const isInBrackets = gap.includes("\n") && (/[([.]$/.test(line) || token.text === ")");
    if (line !== "" && gap !== "" && !isImplied && !isInBrackets) line += " ";
    line += isImplied ? ";" : spelt(token);
    reached = token.end;
  }
  return line;
}

/** A raw string may hold line ends. */
function spelt({ text }: Token): string {
  return text.startsWith("`") && /\p{Cc}/u.test(text) ? quote(bytesOf(text).toString()) : text;
}
