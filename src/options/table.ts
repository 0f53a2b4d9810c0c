// The command's options, as plain data. The command builds its parser and its help from this table, and pinning reads
// `//go:generate stringer-migrate …` lines with it.
import { DEFAULT_FORM, FORM_NAMES } from "../codemod/form-names.js";

export interface OptionSpec {
  /** The option as the help shows it, such as `-j, --jobs <n>`. */
  readonly flags: string;
  readonly help: string;
  readonly name: string;
  readonly letter: string | undefined;
  readonly takesValue: boolean;
  readonly isRepeatable?: boolean;
  readonly choices?: readonly string[];
  readonly default?: string;
  /** The options that cannot be given with this one, by their names in camel case. */
  readonly conflicts?: readonly string[];
}

export const FORMAT_NAMES = ["diff", "json", "sarif", "github"] as const;

/** The options that --tree and --explain reject, since they would have no effect there. */
const ONLY_FOR_A_RUN =
  "write interactive verify check strict audit fix pin pinWith pinProgram unpin transform query format list".split(" ");

export const OPTION_GROUPS: Readonly<Record<string, readonly OptionSpec[]>> = {
  "Writing and checking:": [
    option("-w, --write", "print the diff, then write"),
    option("-i, --interactive", "on a terminal, show each file's diff and ask before writing it", {
      conflicts: ["quiet"],
    }),
    option("--verify", "have the Go compiler judge the result before anything is written"),
    option("--skip-broken", "with --verify, leave each edit of a rule that does not compile, and make the others"),
    option("--check", "write nothing; exit 1 if a file would change", { conflicts: ["write", "interactive"] }),
    option("--strict", "exit 1 if there is a finding other than kept-array"),
    repeatable("--disable <code>", "drop the findings with this code"),
  ],
  "Assertions:": [
    option("--to <form>", `write this form, which is ${DEFAULT_FORM} unless given`, { choices: FORM_NAMES }),
    option("--audit", "also report assertions that check less than they claim"),
    option("--no-migrate", "with --audit, run only the audit, and leave old assertions as they are"),
    repeatable("--enable <code>", "with --audit, turn on a check that is off by default: missing-name"),
    option("--fix", "with --audit, make weak assertions check what they claim, where that holds"),
    repeatable(
      "--target <goos/goarch>",
      "audit, verify or run init-checks for this target; first-class names Go's main ports",
    ),
    option(
      "--pin-with <kind>",
      "keep generated files migrated, with a go:generate line (a pin) that runs a Go program in the module, or this command",
      { choices: ["go", "command"] },
    ),
    option("--pin-program <path>", "pin with a Go program that is kept at this path, one copy for all modules"),
    option("--pin", "pin with the kind that the module has already, or else with command"),
    option("--unpin", "remove pins, and the files that only they needed, in place of the migration"),
  ],
  "Rules:": [
    repeatable("-r, --rewrite <rule>", "run 'PATTERN -> REPLACEMENT', or search for 'PATTERN'"),
    repeatable("--query <query>", "search with a tree-sitter query; each @match is a finding"),
    repeatable("--from <[name=]path>", "name a package of the pattern, which then matches under any import name"),
    repeatable("--import <[name=]path>", "name a package of the replacement"),
    repeatable(
      "--where <condition>",
      "match only where this holds, as in NAME=TYPE, NAME~REGEXP, 'X is constant' or 'B uses I'",
    ),
    repeatable("--inside <pattern>", "match only inside a match of this pattern, whose captures the rule may use"),
    repeatable("--not-inside <pattern>", "match only outside this pattern's matches"),
    option("--since <version>", "match only in files whose Go is at least this version, such as 1.22"),
    option("--tree", "print the files' syntax trees and stop; with -r, print the pattern's", {
      conflicts: ONLY_FOR_A_RUN,
    }),
  ],
  "Scripts and rule files:": [
    repeatable(
      "-t, --transform <name|file>",
      "in place of the migration, run a script, a .yml or .json file of rules, or a built-in: convert, init-checks or equality-idioms",
    ),
    repeatable("--option <key=value>", "pass an option to transforms"),
  ],
  "Files:": [
    repeatable("--exclude <glob>", "skip matching files and folders"),
    option(
      "--include-generated",
      "edit any code in generated files, and not only the assertions that guard their constants",
    ),
    option("--stdin-filename <path>", "say where standard input belongs, so that its package can be read"),
  ],
  "Output:": [
    option("--format <format>", "choose what goes to standard output", {
      choices: FORMAT_NAMES,
      default: "diff",
    }),
    option("-l, --list", "print the names of the files that change, in place of the diff", {
      conflicts: ["interactive"],
    }),
    option("--color <when>", "choose when to use colour", { choices: ["auto", "always", "never"], default: "auto" }),
    option("-q, --quiet", "print no diff and no summary"),
  ],
  "Other:": [
    option("--explain <code>", "say what a finding's code means, with an example, and stop", {
      conflicts: ONLY_FOR_A_RUN,
    }),
    option("--config <file>", "read this configuration file, in place of the nearest .stringer-migrate.yml"),
    option("--no-config", "read no configuration file"),
    option("-j, --jobs <n>", "work on at most this many threads"),
  ],
};

export const OPTIONS: readonly OptionSpec[] = Object.values(OPTION_GROUPS).flat();

export function option(flags: string, help: string, settings: Partial<OptionSpec> = {}): OptionSpec {
  const [, letter, name] = /^(?:-(\w), )?--(\S+)/.exec(flags)!;
  return { flags, help, name: name!, letter, takesValue: flags.endsWith(">"), ...settings };
}

function repeatable(flags: string, help: string): OptionSpec {
  return option(flags, `${help} *`, { isRepeatable: true });
}
