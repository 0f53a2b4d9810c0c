// A transform in one line: `PATTERN -> REPLACEMENT`, or a pattern alone to search for.
import { MigrateError } from "../../base/errors.js";
import { revise } from "../../base/revision.js";
import { words } from "../../base/text.js";
import { isPredeclaredType } from "../../go/syntax/predeclared.js";
import type { Node } from "../../go/syntax/public-node.js";
import { tokenize } from "../../go/syntax/scanner.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import { NodeCollection } from "../collection.js";
import { sourceOf } from "../document.js";
import { checkImportPath } from "../edit/imports/imports.js";
import { newTextOf } from "../edit/edit.js";
import type { FindingCode } from "../findings.js";
import { compilePattern, hintOf, placeholderOf } from "../query/pattern.js";
import type { Collection, Transform } from "../transform-api.js";

export interface RewriteRule {
  /** `PATTERN -> REPLACEMENT`, or a pattern alone to report each match. */
  readonly rewrite: string;
  /** The paths of the packages that the replacement names. */
  readonly imports?: readonly string[] | undefined;
  /** Each is `NAME=TYPE`: only where that capture has the type, or implements the interface. */
  readonly where?: readonly string[] | undefined;
}

const MAX_EXCERPT = 120;
/** Calling these does nothing but give a value. */
const PURE = words("len cap min max real imag complex");

export function ruleTransform({ rewrite, imports = [], where = [] }: RewriteRule): Transform {
  const [pattern, template] = splitAtArrow(rewrite).map(withNamesForBlanks) as [string, string?];
  const hint = hintOf(compilePattern(splitAtArrow(rewrite)[0]!));
  const [captured, used] = [countPlaceholders(pattern), countPlaceholders(template ?? "")];
  for (const name of used.keys()) {
    if (!captured.has(name))
      throw new MigrateError(
        `the replacement uses $${name.replace(/^_\d+_$/, "_")}, which the pattern does not capture`,
      );
  }
  imports.forEach(checkImportPath);
  const conditions = where.map(conditionOf);
  for (const { name } of conditions)
    if (!captured.has(name)) throw new MigrateError(`--where names $${name}, which the pattern does not capture`);

  const transform: Transform = ({ source }, { j, report, stats }) => {
    const root = j(source);
    const document = NodeCollection.documentOf(root);
    const hasType = (node: Node, type: string): boolean | undefined =>
      node.type === "run"
        ? node.children.every((member) => hasType(member, type))
        : document.session.types.of(document.edits.file, "--where").ask("satisfies", node, type);
    const matches = root
      .match(pattern)
      .filter(
        (node, captures) =>
          !root.isIgnored(node) && conditions.every(({ name, type }) => hasType(captures[name]!, type)),
      );
    if (template === undefined) {
      matches.forEach((node) => report(excerptOf(node.text), node, "match" satisfies FindingCode));
      return undefined;
    }
    const leave = (node: Node, reason: string): void =>
      report(`this match is left as it is: ${reason}`, node, "cannot-edit" satisfies FindingCode);
    const safe = matches.filter((node, captures) => {
      const name = [...captured].find(
        ([name, count]) => used.get(name) !== count && hasEffect(captures[name]!, root),
      )?.[0];
      if (name !== undefined)
        leave(
          node,
          `the replacement would ${(used.get(name) ?? 0) > captured.get(name)! ? "repeat" : "drop"} the call or receive in ${excerptOf(captures[name]!.text)}`,
        );
      return name === undefined;
    });
    if (safe.replaceWith(template).size() === 0) return undefined;
    for (const path of imports) root.addImport(path);
    // The file compiled, so an import that is unused now was left so by the edits.
    for (const path of [...imports, ...new SourceFile(source).imports.map((each) => each.path)])
      root.removeImportIfUnused(path);
    let refused = 0;
    const result = sourceOf(document, ({ edit, reason }) => {
      refused++;
      leave(
        edit.node as unknown as Node,
        edit.kind === "remove" ? reason : `${excerptOf(newTextOf(edit))} cannot stand here, since ${reason}`,
      );
    });
    if (refused === safe.size()) return undefined;
    stats("rewrites", safe.size() - refused);
    return result;
  };
  transform.needsTypes = conditions.length > 0;
  transform.prefilter = (bytes) => hint.texts.every((text) => bytes.includes(text));
  return transform;
}

/** The conditions among some that are about a rule's captures. */
export function conditionsFor(rule: string, where: readonly string[]): string[] {
  const captured = countPlaceholders(splitAtArrow(rule)[0]!);
  return where.filter((each) => captured.has(conditionOf(each).name));
}

function conditionOf(text: string): { name: string; type: string } {
  const [, name, type] = /^\s*\$*(\w+)\s*=\s*(\S[^]*)$/.exec(text) ?? [];
  if (name === undefined) throw new MigrateError(`--where takes NAME=TYPE, not ${JSON.stringify(text)}`);
  return { name, type: type!.trim() };
}

/** Go has no `->`, so one outside strings and comments can only be the arrow. */
function splitAtArrow(rule: string): string[] {
  const arrows = tokenize(rule).filter(({ kind, start }) => kind === "operator" && rule.startsWith("->", start));
  if (arrows.length > 1) throw new MigrateError(`the rule ${JSON.stringify(rule)} has more than one ->`);
  return arrows[0] ? [rule.slice(0, arrows[0].start).trim(), rule.slice(arrows[0].start + 2).trim()] : [rule];
}

/** What `$_` matches must be looked at too. */
function withNamesForBlanks(code: string): string {
  const blanks = tokenize(code).filter((token) => placeholderOf(token)?.name === "_");
  return revise(
    code,
    blanks.map(({ start, end, text }, index) => ({ start, end, text: `${text.replace("_", "")}_${index}_` })),
  ).after;
}

function countPlaceholders(code: string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { name } of tokenize(code).flatMap((token) => placeholderOf(token) ?? []))
    counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

/** Whether evaluating some code calls a function or receives from a channel. */
function hasEffect(capture: Node, root: Collection): boolean {
  const pending = [capture];
  for (const node of pending) {
    if (node.is("unary_expression") && node.field("operator").text === "<-") return true;
    if (node.is("call_expression") && !isConversionOrPure(node, root)) return true;
    if (node.type !== "func_literal") for (const child of node.children) pending.push(child);
  }
  return false;
}

function isConversionOrPure(call: Node<"call_expression">, root: Collection): boolean {
  let callee: Node = call.field("function");
  while (callee.is("parenthesized_expression", "unary_expression")) callee = callee.children[0]!;
  const { kind } = root.resolve(callee);
  return (
    kind === "type" ||
    (kind === "predeclared" && (PURE.has(callee.text) || isPredeclaredType(callee.text) || callee.text.includes(".")))
  );
}

function excerptOf(text: string): string {
  const line = text.replace(/\s*\n\s*/g, " ");
  return line.length > MAX_EXCERPT ? `${line.slice(0, MAX_EXCERPT)}…` : line;
}
