// Builds the command's parser and help from the table of options.
import { Command, InvalidArgumentError, Option } from "commander";
import type { WrittenRule } from "../codemod/rules/rule-api.js";
import { OPTION_GROUPS } from "../options/table.js";
import { packageVersion } from "./version.js";

const EXAMPLES = `
Examples:
  stringer-migrate                            preview this folder's migration
  stringer-migrate --verify --pin-with go -w  compile it, keep it, and write it
  stringer-migrate --to map ./internal/...    preview the map form in a subtree
  stringer-migrate --check --strict           in CI: fail on old assertions
  stringer-migrate --audit --check --strict   in CI: fail on weak ones too
  stringer-migrate --audit --no-migrate       only find stale and weak ones
  stringer-migrate --explain one-sided        learn what a finding means
  stringer-migrate -r 'f($X) -> g($X, nil)'   preview a refactor
  stringer-migrate -t rules.yml               preview a file of rules
  stringer-migrate -t rename.ts -w            run a script of your own
  stringer-migrate - --stdin-filename a.go    filter an editor's text

The exit status is 0 when the run is done, 1 when --check or --strict fails,
and 2 after an error, when nothing is written.`;

/** Returns the parser. As it parses, it adds each transform and rule to `steps`, in the order given. */
export function defineCommand(steps: (string | WrittenRule)[]): Command {
  const parsers: Record<string, (value: string, earlier: never) => unknown> = {
    rewrite: (rewrite) => steps.push({ rewrite }),
    query: (query) => steps.push({ query }),
    transform: (name) => steps.push(name),
    option: addOption,
    jobs: parseJobs,
  };
  const program = new Command("stringer-migrate")
    .description(
      "Rewrites Go's one-element-array compile-time assertions. With no options it shows a diff and writes nothing. An option marked * can be repeated.",
    )
    .argument("[paths...]", "files, folders and the module's import paths (default: .); - is standard input");

  for (const [heading, specs] of Object.entries(OPTION_GROUPS)) {
    program.optionsGroup(heading);
    for (const spec of specs) {
      const option = new Option(spec.flags, spec.help).default(spec.default).conflicts([...(spec.conflicts ?? [])]);
      const parser = parsers[spec.name] ?? (spec.isRepeatable ? append : undefined);
      if (parser) option.argParser(parser as (value: string, earlier: unknown) => unknown);
      if (spec.choices) option.choices(spec.choices);
      program.addOption(option);
    }
  }
  return program
    .version(packageVersion(), "--version", "print the version")
    .helpOption("-h, --help", "print this help")
    .addHelpText("after", EXAMPLES);
}

function append(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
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
