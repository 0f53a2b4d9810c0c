// The keys of the configuration file. Users keep these files, so a key is never removed, and never changes its meaning.
import { OPTIONS, type OptionSpec } from "./table.js";

export const CONFIG_FILE = ".stringer-migrate.yml";

/** Maps each key of the configuration file to the long name of the command-line option that it sets. */
const OPTION_NAMES = {
  to: "to",
  pinWith: "pin-with",
  pinProgram: "pin-program",
  audit: "audit",
  migrate: "no-migrate",
  targets: "target",
  exclude: "exclude",
  enable: "enable",
  disable: "disable",
};

export type ConfigKey = keyof typeof OPTION_NAMES;

/** Maps each configuration file key to its option. A repeatable option takes a list, and a plain flag true or false. */
export const CONFIG_KEYS: ReadonlyMap<string, OptionSpec> = new Map(
  Object.entries(OPTION_NAMES).map(([key, name]) => [key, OPTIONS.find((spec) => spec.name === name)!]),
);
