// Every way in which the checkout may differ from a release. Each is a test on one difference, whose `original`,
// `old` and `now` have go/parser's `tree` and `comments` if they are Go. A tree has no parentheses.
import { execFileSync } from "node:child_process";
import { FIRST, SECOND } from "./builds.js";

const refused = (now, cause) => cause.test(now.error ?? "");
const without = (characters, text) => text?.replace(characters, "");
const sorted = (list) => String(list?.toSorted());
const gofmt = (input) => execFileSync("gofmt", { input, encoding: "utf8" });
const isInString = (node) => /_content$|^escape_sequence$/.test(node?.type ?? "");
const isInParameters = (node) =>
  node !== undefined && (/parameter_list$/.test(node.type) || isInParameters(node.parent));
const isUnderLabel = (node) => node?.parent.type === "labeled_statement";

/** The lines that only one of two results has. For a script's answer, the line of the source comes first. */
function differingLines({ source, old, now }) {
  const olds = new Set(old.text.split("\n"));
  const news = new Set(now.text?.split("\n"));
  const lines = [...olds, ...news].filter((line) => olds.has(line) !== news.has(line));
  return lines.map((line) => line.replace(/^\/\/ (\d+):/, (_, at) => `${source.split("\n")[at - 1]} //`));
}

const isAboutBlank = (line) => / \/\/ (?:\w+, )*_[:, ]/.test(line);
const hasAmbiguousBrackets = (line) => /\][([]|\bnew\(/.test(line);

/** Results that were wrong. */
export const CORRECTED = {
  "the result was not Go": ({ old }) => old.tree === undefined,
  "a line comment swallowed the code after it": ({ release, text, old, now }) =>
    release === FIRST && text?.endsWith("// c") && old.comments.some((each) => /^\/\/ c./.test(each)) && now.tree,
  "an operand regrouped": ({ old, now }) =>
    old.tree !== now.tree && without(/[\s()]/g, old.text) === without(/[\s()]/g, now.text),
  "a statement came out from under its defer, return, assignment or header": ({ release, now }) =>
    release === FIRST && refused(now, /a second statement/),
  "a name took the type of its neighbour": ({ release, now, node }) =>
    release === FIRST && refused(now, /run together/) && isInParameters(node),
  "the code around a removed operand came to mean something else": ({ release, now }) =>
    release === FIRST && refused(now, /would mean something else/),
  "a replacement lost the line breaks, the empty lines or the last comma of what it kept": ({
    release,
    title,
    old,
    now,
  }) =>
    release === FIRST &&
    /^(?:add an argument|a first statement)$/.test(title) &&
    without(/[\s,]/g, old.text) === without(/[\s,]/g, now.text),
  "a label was parted from its statement, or left without one": ({ release, node, now }) =>
    release === FIRST && isUnderLabel(node) && now.tree,
  "a doc comment or a directive was parted from its declaration": ({ release, kind, node, old, now }) =>
    release === FIRST &&
    old.tree === now.tree &&
    (kind === "remove" || kind === "before") &&
    /_declaration$|_spec$|^method_elem$/.test(node.type),
  "an empty replacement left an empty line, an empty group or a doc comment": ({ release, text, old, now }) =>
    release === FIRST && text === "" && (old.tree === now.tree || /^(?:var|const|type|import) \(\)$/m.test(old.text)),
  "an empty replacement lost its line's comment": ({ release, kind, text, old, now }) =>
    release === SECOND && kind === "replaceWith" && text === "" && now.comments?.length > old.comments.length,
  "a name lost the space after its type parameters": ({ text, node, old, now }) =>
    text === "" && node.type === "type_parameter_list" && without(/ /g, old.text) === without(/ /g, now.text),
  "text in a string was taken for code": ({ kind, node, text, now }) =>
    isInString(node) && !kind.startsWith("insert") && now.text?.includes(text),
  "slashes in a string were taken for a comment": ({ release, title, old, original }) =>
    release === SECOND && title === "rewrite strings" && sorted(old.comments) !== sorted(original.comments),
  "a declared blank was unknown, or one that declares nothing was taken for another": (difference) =>
    /^(?:resolve|references)$/.test(difference.title) && differingLines(difference).every(isAboutBlank),
  "type arguments were read as values, values as types, or a call as a conversion": (difference) =>
    /^(?:resolve|rename fields)$/.test(difference.title) &&
    differingLines(difference).every((line) => isAboutBlank(line) || hasAmbiguousBrackets(line)),
  "an inserted comment was joined to the line above, and left an empty one": ({ release, kind, text, old, now }) =>
    release === SECOND && kind === "insertAfter" && text === "// c" && old.tree === now.tree,
  "a number or a type literal was given a field, which cannot compile": ({ text, node }) =>
    text === ".F" && /^(?:float|imaginary)_literal$|^(?:\w*array|slice|map|channel|function)_type$/.test(node.type),
  "a formatted file was left one pass of gofmt short": ({ source, old, now }) =>
    gofmt(old.text) === now.text && gofmt(source) === source,
};

/** The releases disagree on these, and the checkout sides with one of them. docs/upgrading.md has those that matter. */
export const DECIDED = {
  "a line comment inside a line goes to its end": ({ release, text, old, now }) =>
    release === FIRST && text === "// c" && old.tree === now.tree && now.text.includes(text),
  "a comment before a loop stays under its label": ({ release, text, node, old, now }) =>
    release === SECOND && text === "/* c */ " && isUnderLabel(node) && old.tree === now.tree,
};
