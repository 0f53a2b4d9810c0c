// Reads the command line.
import { CommanderError } from "commander";
import { MigrateError } from "../base/errors.js";
import type { WrittenRule } from "../codemod/rules/rule-api.js";
import { longOptionIn, readArguments } from "../options/arguments.js";
import { option, OPTIONS, type FORMAT_NAMES } from "../options/table.js";
import type { RunOptions } from "../run/run-api.js";
import { defineCommand } from "./command.js";
import type { ColorChoice } from "./output.js";
import { pointerForOption } from "./pointers.js";
import { withRuleFlags, type RuleFlags } from "./rule-flags.js";

export interface CliOptions extends RunOptions {
  readonly paths: readonly string[];
  readonly format: (typeof FORMAT_NAMES)[number];
  readonly color: ColorChoice;
  readonly hasNoConfig?: boolean;
  readonly explain?: string;
  readonly tree?: boolean;
  readonly interactive?: boolean;
  readonly list?: boolean;
  readonly check?: boolean;
  readonly strict?: boolean;
  readonly quiet?: boolean;
  readonly stdinFilename?: string;
}

/** The options as commander returns them, before they are converted to `CliOptions`. */
interface Flags extends Omit<CliOptions, "paths" | "config">, Omit<RuleFlags, "imports"> {
  readonly config?: string | false;
  readonly option?: Record<string, string>;
  readonly import?: string[];
  readonly target?: string[];
}

export type ParsedArguments =
  { readonly kind: "run"; readonly options: CliOptions } | { readonly kind: "print"; readonly text: string };

export function parseArguments(args: readonly string[]): ParsedArguments {
  let text = "";
  const steps: (string | WrittenRule)[] = [];
  const writeOut = (piece: string): void => {
    text += piece;
  };
  const program = defineCommand(steps).configureOutput({ writeOut, outputError() {} });
  try {
    program.exitOverride().parse(withTwoDashes(args), { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return { kind: "print", text };
    const problem = error.message.replace(/^error: /, "").replaceAll("\n", " ");
    const pointer = error.code === "commander.unknownOption" ? pointerForOption(args) : undefined;
    throw new MigrateError(pointer ?? `${problem}; see stringer-migrate --help`);
  }
  const {
    option: transformOptions,
    target: targets,
    import: imports,
    from,
    where,
    inside,
    notInside,
    since,
    config,
    migrate,
    ...flags
  } = program.opts<Flags>();
  const transforms = withRuleFlags(steps, { from, imports, where, inside, notInside, since });
  const options = {
    ...flags,
    transforms: transforms.length > 0 ? transforms : undefined,
    options: transformOptions,
    targets,
    config: config === false ? undefined : config,
    hasNoConfig: config === false,
    // The parser gives true for an absent --no-migrate, which would override the configuration file.
    migrate: migrate ? undefined : false,
    paths: program.args.length > 0 ? program.args : ["."],
  };
  if (options.list && options.format !== "diff")
    throw new MigrateError(`--list cannot be used with --format ${options.format}`);
  checkFilter(options);
  return { kind: "run", options };
}

/** Returns the arguments with `-write` changed to `--write`, and so on, since the parser knows only the latter. */
function withTwoDashes(args: readonly string[]): string[] {
  const specs = [...OPTIONS, option("--help", ""), option("--version", "")];
  const values = readArguments(args, specs).filter(({ name, first, last }) => name === undefined || last > first);
  const isValue = new Set(values.map(({ last }) => last));
  return args.map((arg, at) => (!isValue.has(at) && longOptionIn(arg, specs) ? arg.replace(/^--?/, "--") : arg));
}

function checkFilter(options: CliOptions): void {
  if (!options.paths.includes("-")) {
    if (options.stdinFilename !== undefined) throw new MigrateError("--stdin-filename goes with the path -");
    return;
  }
  if (options.paths.length > 1) throw new MigrateError("the path - cannot be combined with other paths");
  const flag = (["write", "interactive", "pin", "pinWith", "pinProgram", "unpin"] as const).find(
    (name) => options[name],
  );
  const dashed = flag?.replace(/[A-Z]/, "-$&").toLowerCase();
  if (dashed) throw new MigrateError(`--${dashed} needs files, and cannot be used with standard input`);
  if (options.verify && options.stdinFilename === undefined)
    throw new MigrateError("--verify on standard input needs --stdin-filename");
}
