/**
 * GitHub Actions takes a line of either stream for a command if it starts with `::`, after any white space, or has
 * `##[` anywhere. This spells one character of each as an escape.
 */
export function withoutWorkflowCommands(text: string): string {
  return text.replace(/^((?:[^\S\r\n]|[\x85\p{Cf}])*):(?=:)/gmu, "$1\\x3a").replaceAll("##[", "##\\x5b");
}
