// Warnings about the Go files that a walk left out, where the user may count on their being looked at.
import type { Note } from "../../codemod/findings.js";
import type { Discovery } from "./walk.js";

/** A cross-build takes a linked file, so an audit that passes over one must say so. */
export function unjudgedLinks({ links, inputs }: Discovery): Note[] {
  const named = new Set(inputs.map(({ location }) => location));
  const message =
    "it is a symbolic link, so its assertions were not judged here for any target; name it to have them judged";
  return links.filter(({ location }) => !named.has(location)).map(({ path }) => ({ path, message, isWarning: true }));
}

/** A file that was added with `git add --force` is part of the project, whatever .gitignore says. */
export function ignoredWithoutGit({ maybeTracked }: Discovery): Note[] {
  const [first, ...others] = maybeTracked;
  if (!first) return [];
  const more = others.length > 0 ? ` and ${others.length} more` : "";
  const message = `.gitignore left out ${first.path}${more}, and git could not say which Go files are tracked; name a file or its ignored folder to have it looked at, or pass it to --exclude`;
  return [{ message, isWarning: true }];
}
