// Turns the message with which a check stops the program into a comment.
//
// panic(fmt.Sprintf("size %d is odd", size))   gives   // If this fails to compile: size %d is odd
import type { Collection, Node } from "stringer-migrate";
import { unquote } from "../../src/go/syntax/literals.js";
import { oneLine } from "../../src/go/syntax/one-line.js";
import { sidesOf } from "./bounds/bounds.js";
import { calleeOf } from "./init-checks.js";
import { withoutParentheses } from "./sites.js";

const LEAD = "If this fails to compile: ";
/** Matches the functions that only make a text or an error of their arguments. */
const FORMATTERS = /^(?:fmt\.(?:Sprint(?:f|ln)?|Errorf)|errors\.New|strconv\.(?:Itoa|Quote|Format\w+))$/;
/** Matches text that a tool would obey as a directive if a comment started with it. */
const DIRECTIVE = /^(?:\+build|nolint|lint:|stringer-migrate:|Code generated |Deprecated:)/;

/** Returns the message of `panic("…")` as `//` lines, or undefined if it is not constant or unsafe there. */
export function commentFor(stop: Node<"call_expression">, root: Collection): string[] | undefined {
  if (calleeOf(stop, root) === "os.Exit") return [];
  const text = textOfCall(stop, true, root)?.trim();
  if (text === undefined) return undefined;
  const lines = text.split(/\r?\n/).map((line) => line.trim());
  const isPlain = lines.every((line) => !DIRECTIVE.test(line) && !/[\p{Cc}\p{Cf}\uFFFD]/u.test(line));
  const message = isPlain ? lines.join("\n") : oneLine(stop.field("arguments").text).slice(1, -1);
  if (/\/\/\s*stringer-migrate:/.test(message)) return undefined;
  return text === "" ? [] : (LEAD + message).split("\n").map((line) => `// ${line}`.trimEnd());
}

/**
 * Returns the text that a call like `panic` or `fmt.Errorf` would show: its format string, or else its arguments.
 * `isWhole` is true if the call gives the whole failure message, and not just a part.
 */
function textOfCall(call: Node<"call_expression">, isWhole: boolean, root: Collection): string | undefined {
  const operands = call.field("arguments").children;
  const shown = /f$|^strconv\./.test(calleeOf(call, root)!) ? operands.slice(0, 1) : operands;
  const texts = operands.map((each) => textOf(each, isWhole && shown.length === 1 && each === shown[0], root));
  if (texts.includes(undefined)) return undefined;
  const trimmed = texts.map((text) => text!.trim());
  // The words in a format's operands would be lost otherwise.
  const quoted = trimmed.filter((_, at) => at >= shown.length && /["`]/.test(operands[at]!.text));
  return [...trimmed.slice(0, shown.length), ...quoted.map((text) => `(${text})`)].join(" ");
}

/**
 * Returns the text of part of a message, or undefined if it is not constant. A named constant is shown as `{name}`,
 * since its value may change. If `isWhole`, `part` is the whole message, and a string constant shows its value.
 */
function textOf(part: Node, isWhole: boolean, root: Collection): string | undefined {
  const node = withoutParentheses(part);
  if (node.is("interpreted_string_literal", "raw_string_literal")) return unquote(node.text);
  if (node.is("call_expression") && FORMATTERS.test(calleeOf(node, root) ?? "")) return textOfCall(node, isWhole, root);
  const joined = root.isInteger(node) ? undefined : sidesOf(node, "+")?.map((side) => textOf(side, false, root));
  if (joined) return joined.includes(undefined) ? undefined : joined.join("");
  if (root.constness(node).kind !== "constant") return undefined;
  if (node.type.endsWith("_literal")) return node.text;
  return (isWhole ? unquote(root.valueHere(node) ?? "") : undefined) ?? `{${oneLine(node.text)}}`;
}
