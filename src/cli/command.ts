// The command's options, and their help.
import { Command, InvalidArgumentError, Option } from "commander";
import { DEFAULT_FORM, FORM_NAMES } from "../codemod/form-names.js";
import type { WrittenRule } from "../codemod/rules/rule-api.js";
import { packageVersion } from "./version.js";

const EXAMPLES = `
Examples:
  stringer-migrate                            preview this folder's migration
  stringer-migrate --verify --pin-with go -w  compile it, keep it, and write it
  stringer-migrate --to map ./internal/...    preview the map form in a subtree
  stringer-migrate --check --strict           in CI: fail on old assertions
  stringer-migrate --audit --check --strict   in CI: fail on weak ones too
  stringer-migrate --explain one-sided        learn what a finding means
  stringer-migrate -r 'f($X) -> g($X, nil)'   preview a refactor
  stringer-migrate -t rules.yml               preview a file of rules
  stringer-migrate -t rename.ts -w            run a script of your own
  stringer-migrate - --stdin-filename a.go    filter an editor's text

The exit status is 0 when the run is done, 1 when --check or --strict fails,
and 2 after an error, when nothing is written.`;

/** What --tree and --explain would pass over in silence. */
const ONLY_FOR_A_RUN = [
  "write",
  "interactive",
  "verify",
  "check",
  "strict",
  "audit",
  "fix",
  "pin",
  "pinWith",
  "unpin",
  "transform",
  "query",
  "format",
  "list",
];

/** `steps` collects the transforms and the rules, in the order in which they are given. */
export function defineCommand(steps: (string | WrittenRule)[]): Command {
  const append = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  const program = new Command("stringer-migrate")
    .description(
      "Rewrites Go's one-element-array compile-time assertions. With no options it shows a diff and writes nothing. An option marked * can be repeated.",
    )
    .argument("[paths...]", "files, folders and the module's import paths (default: .); - is standard input");

  program
    .optionsGroup("Writing and checking:")
    .option("-w, --write", "print the diff, then write")
    .addOption(
      new Option("-i, --interactive", "on a terminal, show each file's diff and ask before writing it").conflicts(
        "quiet",
      ),
    )
    .option("--verify", "have the Go compiler judge the result before anything is written")
    .addOption(
      new Option("--check", "write nothing; exit 1 if a file would change").conflicts(["write", "interactive"]),
    )
    .option("--strict", "exit 1 if there is a finding other than kept-array")
    .option("--disable <code>", "drop the findings with this code *", append);

  program
    .optionsGroup("Assertions:")
    .addOption(new Option("--to <form>", `write this form, which is ${DEFAULT_FORM} unless given`).choices(FORM_NAMES))
    .option("--audit", "also report assertions that check less than they claim")
    .option("--fix", "with --audit, make weak assertions check what they claim, where that holds")
    .option(
      "--target <goos/goarch>",
      "audit, verify or run init-checks for this target; first-class names Go's main ports *",
      append,
    )
    .addOption(
      new Option(
        "--pin-with <kind>",
        "keep generated files migrated, with a go:generate line (a pin) that runs a Go program in the module, or this command",
      ).choices(["go", "command"]),
    )
    .option("--pin", "pin with the kind that the module has already, or else with command")
    .option("--unpin", "remove pins, and the files that only they needed, in place of the migration");

  program
    .optionsGroup("Rules:")
    .option("-r, --rewrite <rule>", "run 'PATTERN -> REPLACEMENT', or search for 'PATTERN' *", (rewrite) =>
      steps.push({ rewrite }),
    )
    .option("--query <query>", "search with a tree-sitter query; each @match is a finding *", (query) =>
      steps.push({ query }),
    )
    .option("--from <[name=]path>", "name a package of the pattern, which then matches under any import name *", append)
    .option("--import <[name=]path>", "name a package of the replacement *", append)
    .option(
      "--where <condition>",
      "match only where this holds, as in NAME=TYPE, NAME~REGEXP, 'X is constant' or 'B uses I' *",
      append,
    )
    .option(
      "--inside <pattern>",
      "match only inside a match of this pattern, whose captures the rule may use *",
      append,
    )
    .option("--not-inside <pattern>", "match only outside this pattern's matches *", append)
    .option("--since <version>", "match only in files whose Go is at least this version, such as 1.22")
    .addOption(
      new Option("--tree", "print the files' syntax trees and stop; with -r, print the pattern's").conflicts(
        ONLY_FOR_A_RUN,
      ),
    );

  program
    .optionsGroup("Scripts and rule files:")
    .option(
      "-t, --transform <name|file>",
      "in place of the migration, run a script, a .yml or .json file of rules, or a built-in: convert, init-checks or equality-idioms *",
      (name) => steps.push(name),
    )
    .option("--option <key=value>", "pass an option to transforms *", addOption);

  program
    .optionsGroup("Files:")
    .option("--exclude <glob>", "skip matching files and folders *", append)
    .option(
      "--include-generated",
      "edit any code in generated files, and not only the assertions that guard their constants",
    )
    .option("--stdin-filename <path>", "say where standard input belongs, so that its package can be read");

  program
    .optionsGroup("Output:")
    .addOption(
      new Option("--format <format>", "choose what goes to standard output")
        .choices(["diff", "json", "sarif", "github"])
        .default("diff"),
    )
    .addOption(
      new Option("-l, --list", "print the names of the files that change, in place of the diff").conflicts(
        "interactive",
      ),
    )
    .addOption(
      new Option("--color <when>", "choose when to use colour").choices(["auto", "always", "never"]).default("auto"),
    )
    .option("-q, --quiet", "print no diff and no summary");

  return program
    .optionsGroup("Other:")
    .addOption(
      new Option("--explain <code>", "say what a finding's code means, with an example, and stop").conflicts(
        ONLY_FOR_A_RUN,
      ),
    )
    .option("-j, --jobs <n>", "work on at most this many threads", parseJobs)
    .version(packageVersion(), "--version", "print the version")
    .helpOption("-h, --help", "print this help")
    .addHelpText("after", EXAMPLES);
}

function addOption(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, key, value] = /^([^=]+)=([^]*)$/.exec(text) ?? [];
  if (key === undefined) throw new InvalidArgumentError("Write it as KEY=VALUE");
  if (key === "to" || key === "includeGenerated")
    throw new InvalidArgumentError("That key is set by --to or --include-generated");
  return { ...earlier, [key]: value! };
}

function parseJobs(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number from 1 up");
  return Number(text);
}
