/** Matches the colon by which setup-go's problem matcher knows a compiler's message, in `a.go:1:2: ` or `a.go: `. */
const COLON_AFTER_PLACE = /(?<=\.go(?::\d+:\d+)?):(?=(?:\p{Cc}\[\d+m)* )/gu;

/**
 * Escapes the text that GitHub Actions would act on in either stream: `::` at the start of a line, after any white
 * space, and `##[` anywhere. `a.go:1:2: text` becomes `a.go:1:2 - text`, or setup-go would annotate it a second time.
 */
export function withoutWorkflowCommands(text: string): string {
  const withoutCommands = text
    .replace(/^((?:[^\S\r\n]|[\x85\p{Cf}])*):(?=:)/gmu, "$1\\x3a")
    .replaceAll("##[", "##\\x5b");
  return withoutCommands.replace(COLON_AFTER_PLACE, " -");
}
