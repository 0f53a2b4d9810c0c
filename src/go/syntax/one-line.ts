import { bytesOf, quote } from "./literals.js";
import { tokenize, type Token } from "./scanner.js";

/** Returns Go code on one line, without comments and with the same meaning, for quoting in a message. */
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
    line += isImplied ? ";" : formatToken(token);
    reached = token.end;
  }
  return line;
}

/** Returns a token's text. A raw string with line ends or other control characters becomes an interpreted one. */
function formatToken({ text }: Token): string {
  return text.startsWith("`") && /\p{Cc}/u.test(text) ? quote(bytesOf(text).toString()) : text;
}
