import { byPath } from "../../base/files/files.js";
import type { Change } from "../outcome.js";

/**
 * Groups changes into what a user accepts or declines as a whole: a file, or a generated file with the directive and
 * the Go program that redo its migration. The groups are in path order, except that deleting a program comes last.
 */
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

/** Reports whether a change may be made. A helper program is deleted only if every edit to its callers is accepted. */
export function isUnblocked({ freedBy = [] }: Change, accepted: readonly Change[]): boolean {
  const files = new Set(freedBy.length > 0 ? accepted.map(({ file }) => file) : []);
  return freedBy.every((file) => files.has(file));
}
