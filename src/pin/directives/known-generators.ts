// The generators that are known by name, and how they differ.

export interface KnownGenerator {
  /** The suffixes of the default output file's name: `_string.go` gives `kind_string.go` for `-type=Kind`. */
  readonly outputSuffixes: readonly string[];
  /** Whether the generator includes a constant that gets its type from a conversion, as in `A = T(1)`. */
  readonly includesConversions: boolean;
  /** Whether the generated `func _()` check lists only the first of several constants with the same value. */
  readonly keepsOneNamePerValue: boolean;
  /** Whether the generator always writes a `func _()` check of the constants, so that output without it is stale. */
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
