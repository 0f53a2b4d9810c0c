const MAX_LENGTH = 120;
/** Enough of a long text to fill an excerpt, whatever its indentation. */
const MAX_READ = 4096;

/** Code as a finding quotes it: on one line, and short. */
export function excerptOf(text: string): string {
  const line = text.slice(0, MAX_READ).replace(/\s*\n\s*/g, " ");
  return line.length > MAX_LENGTH || text.length > MAX_READ ? `${line.slice(0, MAX_LENGTH)}…` : line;
}
