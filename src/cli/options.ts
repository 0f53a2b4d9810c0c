import { readFileSync } from "node:fs";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { MigrateError } from "../base/errors.js";
import { installedFile } from "../base/installation.js";
import { DEFAULT_FORM, FORM_NAMES } from "../codemod/form-names.js";
import type { WrittenRule } from "../codemod/rules/rule-api.js";
import type { RunOptions } from "../run/run-api.js";
import { pointerForOption } from "./pointers.js";
import { withRuleFlags, type RuleFlags } from "./rule-flags.js";

export interface CliOptions extends RunOptions {
  readonly paths: readonly string[];
  readonly format: "diff" | "json" | "sarif";
  readonly interactive?: boolean;
  readonly list?: boolean;
  readonly check?: boolean;
  readonly strict?: boolean;
  readonly quiet?: boolean;
  readonly stdinFilename?: string;
}

/** As the parser gives them. */
interface Flags extends Omit<CliOptions, "paths">, Omit<RuleFlags, "imports"> {
  readonly option?: Record<string, string>;
  readonly import?: string[];
  readonly target?: string[];
}

export type ParsedArguments =
  { readonly kind: "run"; readonly options: CliOptions } | { readonly kind: "print"; readonly text: string };

const EXAMPLES = `
Examples:
  stringer-migrate                            preview the migration of this folder
  stringer-migrate --verify --pin-with go -w  compile it, make it last, and write it
  stringer-migrate --to map ./internal/...    preview the map form for one subtree
  stringer-migrate --check --strict           in CI: fail on old assertions, or ones that check nothing
  stringer-migrate --audit --check --strict   in CI: fail on weak assertions too
  stringer-migrate -r 'f($X) -> g($X, nil)'   preview a refactor
  stringer-migrate -t rules.yml               preview a file of rules
  stringer-migrate -t rename.ts -w            run a transform of your own
  stringer-migrate - --stdin-filename a.go    filter standard input, for an editor

Exit status: 0 done; 1 from --check or --strict; 2 an error, and nothing written.`;

export function packageVersion(): string {
  return (JSON.parse(readFileSync(installedFile("package.json"), "utf8")) as { version: string }).version;
}

export function parseArguments(args: readonly string[]): ParsedArguments {
  let text = "";
  const steps: (string | WrittenRule)[] = [];
  const writeOut = (piece: string): void => {
    text += piece;
  };
  const program = define(steps).configureOutput({ writeOut, outputError() {} });
  try {
    program.exitOverride().parse(withTwoDashes(args, program), { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return { kind: "print", text };
    const problem = error.message.replace(/^error: /, "").replaceAll("\n", " ");
    const pointer = error.code === "commander.unknownOption" ? pointerForOption(args) : undefined;
    throw new MigrateError(pointer ?? `${problem}; see stringer-migrate --help`);
  }
  const {
    option,
    target: targets,
    import: imports,
    from,
    where,
    inside,
    notInside,
    since,
    ...flags
  } = program.opts<Flags>();
  const transforms = withRuleFlags(steps, { from, imports, where, inside, notInside, since });
  const options = {
    ...flags,
    transforms: transforms.length > 0 ? transforms : undefined,
    options: option,
    targets,
    paths: program.args.length > 0 ? program.args : ["."],
  };
  if (options.list && options.format !== "diff")
    throw new MigrateError(`--list cannot be used with --format ${options.format}`);
  checkFilter(options);
  return { kind: "run", options };
}

/** Go's own commands take long options with one dash. */
function withTwoDashes(args: readonly string[], program: Command): string[] {
  const result: string[] = [];
  for (let at = 0; at < args.length; at++) {
    const arg = args[at]!;
    if (arg === "--") return [...result, ...args.slice(at)];
    const isLong = (name: string): boolean => name === "--help" || program.options.some(({ long }) => long === name);
    const word = isLong(`-${arg.split("=")[0]}`) ? `-${arg}` : arg;
    const takesValue = program.options.some(
      ({ long, short, required }) => required && (word === long || word === short),
    );
    result.push(word, ...(takesValue ? args.slice(++at, at + 1) : []));
  }
  return result;
}

/** `steps` collects the transforms and the rules, in the order in which they are given. */
function define(steps: (string | WrittenRule)[]): Command {
  const append = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  const program = new Command("stringer-migrate")
    .description(
      "Rewrites Go's one-element-array compile-time assertions. With no options it shows a diff and writes nothing.",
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
    .option("--strict", "exit 1 if there is a finding other than kept-array");

  program
    .optionsGroup("Assertions:")
    .addOption(new Option("--to <form>", `the form to write, ${DEFAULT_FORM} unless given`).choices(FORM_NAMES))
    .option("--audit", "also report assertions that check less than they claim")
    .option("--fix", "with --audit, make weak assertions check what they claim, where that holds")
    .option(
      "--target <goos/goarch>",
      "with --audit or init-checks, test assertions there; with --verify, compile for it; or first-class; repeatable",
      append,
    )
    .addOption(
      new Option(
        "--pin-with <kind>",
        "keep generated files migrated, by a Go program in the module or by this command",
      ).choices(["go", "command"]),
    )
    .option("--pin", "the same, with the kind that the module has, or else command")
    .option("--unpin", "remove pins, and the files that only they needed, in place of the migration");

  program
    .optionsGroup("Rules (each but --since is repeatable):")
    .option("-r, --rewrite <rule>", "run 'PATTERN -> REPLACEMENT', or search for 'PATTERN'", (rewrite) =>
      steps.push({ rewrite }),
    )
    .option("--query <query>", "search with a tree-sitter query; each @match is a finding", (query) =>
      steps.push({ query }),
    )
    .option("--from <[name=]path>", "a package that a pattern names, under any import name", append)
    .option("--import <[name=]path>", "a package that a replacement names", append)
    .option(
      "--where <condition>",
      "only where this holds: NAME=TYPE, NAME~REGEXP, 'X is constant', 'B uses I' and the like",
      append,
    )
    .option("--inside <pattern>", "only inside a match of this, whose captures may be used", append)
    .option("--not-inside <pattern>", "only outside every match of this", append)
    .option("--since <version>", "only in files whose Go is at least this, such as 1.22");

  program
    .optionsGroup("Scripts and rule files:")
    .option(
      "-t, --transform <name|file>",
      "run a script, a .yml or .json file of rules, or a built-in such as convert, init-checks or equality-idioms, in place of the migration; repeatable",
      (name) => steps.push(name),
    )
    .option("--option <key=value>", "pass an option to transforms; repeatable", addOption);

  program
    .optionsGroup("Files:")
    .option("--exclude <glob>", "skip matching files and folders; repeatable", append)
    .option("--include-generated", "edit generated files beyond their guards")
    .option("--stdin-filename <path>", "where standard input belongs, so that its package can be read");

  program
    .optionsGroup("Output:")
    .addOption(
      new Option("--format <format>", "what goes to standard output")
        .choices(["diff", "json", "sarif"])
        .default("diff"),
    )
    .addOption(
      new Option("-l, --list", "print the names of the files that change, in place of the diff").conflicts(
        "interactive",
      ),
    )
    .option("-q, --quiet", "print no diff and no summary");

  return program
    .optionsGroup("Other:")
    .option("-j, --jobs <n>", "the most threads to work on", parseJobs)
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

function checkFilter(options: CliOptions): void {
  if (!options.paths.includes("-")) {
    if (options.stdinFilename !== undefined) throw new MigrateError("--stdin-filename goes with the path -");
    return;
  }
  if (options.paths.length > 1) throw new MigrateError("the path - cannot be combined with other paths");
  const flag = (["write", "interactive", "pin", "pinWith", "unpin"] as const).find((name) => options[name]);
  if (flag)
    throw new MigrateError(`--${flag.replace("With", "-with")} needs files, and cannot be used with standard input`);
  if (options.verify && options.stdinFilename === undefined)
    throw new MigrateError("--verify on standard input needs --stdin-filename");
}
