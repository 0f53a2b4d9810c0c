// The generators that are known by name, and how they differ.

export interface KnownGenerator {
  /** The endings of the files that the generator may write without `-output`, after its first type in lower case. */
  readonly outputSuffixes: readonly string[];
  /** Whether the generator includes a constant that gets its type from a conversion, as in `A = T(1)`. */
  readonly includesConversions: boolean;
  /** Whether the guard has only the first of several constants with the same value. */
  readonly keepsOneNamePerValue: boolean;
  /** Whether every current version writes a guard, so that an output without one is out of date. */
  readonly alwaysWritesGuard: boolean;
}

export const KNOWN_GENERATORS: Readonly<Record<string, KnownGenerator>> = {
  stringer: {
    outputSuffixes: ["_string.go", "_string_test.go"],
    includesConversions: true,
    keepsOneNamePerValue: false,
    alwaysWritesGuard: true,
  },
  enumer: {
    outputSuffixes: ["_enumer.go"],
    includesConversions: false,
    keepsOneNamePerValue: true,
    // Some forks write none.
    alwaysWritesGuard: false,
  },
};

export const GENERATOR_NAMES: readonly string[] = Object.keys(KNOWN_GENERATORS);
