// Comments that name the error which the old form gave.
import type { Collection, J, Node } from "stringer-migrate";
import type { Site } from "./sites.js";

const OLD_ERROR =
  /\b(?:an?|the) ["'“`]?(?:invalid array index|(?:array )?index out of bounds)["'”`]? (?:compiler? |compile-time |compilation |build )?error\b(?: here\b)?/gi;

/** Rewords those that are not part of a site, whose own edit carries its comments along. */
export function rewordComments(comments: Collection<"comment">, sites: readonly Site[] = []): void {
  comments
    .filter(
      ({ text, start }) =>
        reword(text) !== text && !sites.some(({ holder }) => holder.start < start && start < holder.end),
    )
    .replaceWith(({ text }) => reword(text), { formatted: true });
}

/** The comments in a declaration and directly above it. */
export function commentsOf(declaration: Node, j: J): Collection<"comment"> {
  return j([...j(declaration).commentsAbove().nodes(), ...j(declaration).find("comment").nodes()]);
}

export function reword(text: string): string {
  return text.replace(OLD_ERROR, (phrase) => `${/^[A-Z]/.test(phrase) ? "A" : "a"} compiler error here`);
}
