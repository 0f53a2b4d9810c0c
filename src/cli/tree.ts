import { MigrateError } from "../base/errors.js";
import { BUILT_INS } from "../built-ins.js";
import { readingsOf } from "../codemod/query/matching/readings.js";
import { parseRule } from "../codemod/rules/read/parse.js";
import type { RewriteRule } from "../codemod/rules/rule-api.js";
import type { Transform } from "../codemod/transform-api.js";
import { codeTokens } from "../go/syntax/scanner.js";
import type { SyntaxNode } from "../go/syntax/syntax-node.js";
import { discover } from "../run/discover/discover.js";
import { describeError } from "../run/outcome.js";
import { plan } from "../run/plan/plan.js";
import { prepare } from "../run/prepare/prepare.js";
import type { CliOptions } from "./options.js";
import { printable, type Output } from "./output.js";
import { textFor } from "./standard-input.js";

/** Prints the syntax trees of the files, or of the patterns if `-r` is given, as scripts and patterns see them. */
export async function printTrees(options: CliOptions, out: Output): Promise<void> {
  const rules = options.transforms?.filter((each) => typeof each === "object" && "rewrite" in each) ?? [];
  if (rules.length > 0) return out.print(rules.map((rule) => formatTree(patternNodesOf(rule))).join("\n"));

  let separator = "";
  const show: Transform = async ({ path, source }, { j }) => {
    const heading = discovery.inputs.length > 1 ? `${separator}${out.colors.bold(`${printable(path)}:`)}\n` : "";
    separator = "\n";
    await out.print(heading + formatTree(j(source).nodes() as unknown as SyntaxNode[]));
    return undefined;
  };
  const { paths, exclude = [] } = options;
  const prepared = await prepare({ paths, exclude, includeGenerated: true, transforms: [show] }, BUILT_INS);
  const discovery = await discover(prepared, await textFor(options));
  const planned = await plan(prepared, discovery, {});
  const errors = [...discovery.errors, ...planned.errors];
  if (errors.length > 0) throw new AggregateError(errors.map((error) => new MigrateError(describeError(error))));
  if (discovery.inputs.length === 0) throw new MigrateError(`no Go file was found in ${paths.join(", ")}`);
}

/** Returns the nodes of a rule's pattern. If the pattern parses in several ways, the first is used. */
function patternNodesOf(rule: RewriteRule): readonly SyntaxNode[] {
  parseRule(rule);
  const { rewrite } = rule;
  const tokens = codeTokens(rewrite);
  const arrow = tokens.findIndex(({ start }) => rewrite.startsWith("->", start));
  const last = arrow < 0 ? tokens.at(-1)! : tokens[arrow - 1]!;
  return readingsOf(rewrite.slice(tokens[0]!.start, last.end))[0]!.nodes;
}

function formatTree(roots: readonly SyntaxNode[]): string {
  const lines: string[] = [];
  // The walk is not recursive, since a long sum is a deep tree.
  const pending = roots.map((node) => ({ node, depth: 0 })).reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, depth } = next;
    const field = depth > 0 && node.role !== undefined ? `${node.role}: ` : "";
    const text = node.parts.length === 0 ? ` ${printable(JSON.stringify(node.text))}` : "";
    lines.push(`${"  ".repeat(depth)}${field}${node.type}${text}\n`);
    for (const part of node.parts.toReversed()) pending.push({ node: part, depth: depth + 1 });
  }
  return lines.join("");
}
