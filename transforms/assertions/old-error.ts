// Comments that name the error which the old form gave.
import type { Collection } from "stringer-migrate";

const OLD_ERROR =
  /\b(?:an?|the) ["'“`]?(?:invalid array index|(?:array )?index out of bounds)["'”`]? (?:compiler? |compile-time |compilation |build )?error\b(?: here\b)?/gi;

export function rewordComments(comments: Collection<"comment">): void {
  comments.replaceWith(({ text }) => (reword(text) === text ? undefined : reword(text)), { formatted: true });
}

export function reword(text: string): string {
  return text.replace(OLD_ERROR, (phrase) => `${/^[A-Z]/.test(phrase) ? "A" : "a"} compiler error here`);
}
