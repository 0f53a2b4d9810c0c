/**
 * Escapes the text that GitHub Actions would take for a command on either stream: `::` at the start of a line, after
 * any white space, and `##[` anywhere.
 */
export function withoutWorkflowCommands(text: string): string {
  return text.replace(/^((?:[^\S\r\n]|[\x85\p{Cf}])*):(?=:)/gmu, "$1\\x3a").replaceAll("##[", "##\\x5b");
}
