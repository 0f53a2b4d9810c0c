const MAX_LENGTH = 120;
/** How many characters of a long text are read. This is enough to fill an excerpt, whatever the indentation. */
const MAX_READ = 4096;

export function excerptOf(text: string): string {
  const line = text.slice(0, MAX_READ).replace(/\s*\n\s*/g, " ");
  return line.length > MAX_LENGTH || text.length > MAX_READ ? `${line.slice(0, MAX_LENGTH)}…` : line;
}
