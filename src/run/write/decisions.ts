// What a user accepts or declines as a whole: a file, or a generated file with its pin and the program that runs.
import { byPath } from "../../base/files.js";
import type { Change } from "../outcome.js";

/** In path order. A pin program is part of every decision that relies on it. */
export function decisionsOf(changes: readonly Change[]): Change[][] {
  const byFile = new Map(changes.map((change) => [change.file, change]));
  const taken = new Set(changes.flatMap(({ program }) => program ?? []));
  const decisions: Change[][] = [];
  for (const first of changes) {
    if (taken.has(first.file)) continue;
    const members = new Set([first]);
    for (const { file, partners = [], program } of members) {
      taken.add(file);
      for (const other of program === undefined ? partners : [...partners, program])
        if (byFile.has(other)) members.add(byFile.get(other)!);
    }
    decisions.push([...members].sort(byPath));
  }
  return decisions;
}
