// What a user accepts or declines as a whole: a file, or a generated file with its pin and the program that runs.
import { byPath } from "../../base/files/files.js";
import type { Change } from "../outcome.js";

/** In path order. A pin program is part of every decision that relies on it, and its deletion comes last. */
export function decisionsOf(changes: readonly Change[]): Change[][] {
  const byFile = new Map(changes.map((change) => [change.file, change]));
  const taken = new Set(changes.flatMap(({ program }) => program ?? []));
  const decisions: Change[][] = [];
  const inOrder = [...changes.filter(({ freedBy }) => !freedBy), ...changes.filter(({ freedBy }) => freedBy)];
  for (const first of inOrder) {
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

/** Whether every change that a change waits for is among the accepted ones. */
export function isFreed({ freedBy = [] }: Change, accepted: readonly Change[]): boolean {
  const files = new Set(freedBy.length > 0 ? accepted.map(({ file }) => file) : []);
  return freedBy.every((file) => files.has(file));
}
