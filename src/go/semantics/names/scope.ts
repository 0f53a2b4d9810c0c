// Finds the local declaration that a name refers to, by Go's block scopes. Package-level names are in names.ts.
import { FUNCTIONS } from "../../syntax/node-types.js";
import { codeTokens } from "../../syntax/scanner.js";
import { walk, type SyntaxNode } from "../../syntax/syntax-node.js";

/** A declaring identifier, and the offset from which it is in scope. */
interface Local {
  readonly identifier: SyntaxNode;
  readonly from: number;
}

/** For each type of node that opens a scope, the function that lists what it declares. */
const SCOPES = new Map<string, (block: SyntaxNode) => Local[]>([
  ["statement_list", (list) => [...declaredOutside(list), ...list.children.flatMap(declaredBy)]],
  ["function_declaration", localsOfFunction],
  ["method_declaration", localsOfFunction],
  ["func_literal", localsOfFunction],
  ["type_spec", localsOfType],
  ["type_alias", localsOfType],
  ["if_statement", localsOfHeader],
  ["expression_switch_statement", localsOfHeader],
  ["type_switch_statement", localsOfHeader],
  ["for_statement", localsOfLoop],
  ["communication_case", (clause) => declaredBy(clause.field("communication"))],
]);

/** Returns the local identifier that declares `name` as seen from `at`, or undefined if the name is not local. */
export function lookupLocal(name: string, at: SyntaxNode): SyntaxNode | undefined {
  // A type switch's variable is in scope only in the bodies of its clauses, so no table has it where it is declared.
  if (at.parent?.role === "alias" && name === at.text) return at;
  const key = keyOf(name, at);
  for (let block: SyntaxNode | undefined = at; block?.parent; block = block.outer) {
    const local = SCOPES.has(block.type) ? at.file.memoize(tableOf, block)?.get(key) : undefined;
    if (local && (at.start >= local.from || at === local.identifier)) return local.identifier;
  }
  return undefined;
}

export function specsOf(declaration: SyntaxNode): readonly SyntaxNode[] {
  const [first] = declaration.children;
  return first?.type.endsWith("_spec_list") ? first.children : declaration.children;
}

export function typeParametersOf(declaration: SyntaxNode): SyntaxNode[] {
  const names = declaration.field("type_parameters")?.children.flatMap((parameter) => parameter.fields("name")) ?? [];
  const receiver = declaration.field("receiver");
  if (receiver) {
    walk(receiver, (node) => {
      if (node.type === "type_identifier" && node.parent!.type === "type_elem") names.push(node);
      return true;
    });
  }
  return names;
}

export function inGenericCode(at: SyntaxNode): boolean {
  for (let node = at.outer; node?.parent; node = node.outer) {
    const declares = FUNCTIONS.has(node.type) || node.type === "type_spec" || node.type === "type_alias";
    if (declares && typeParametersOf(node).length > 0) return true;
  }
  return false;
}

/** Returns a name's key in a scope's table. Each `_` gets a key of its own, since no other code can refer to it. */
function keyOf(name: string, at: SyntaxNode): string {
  return name === "_" ? `_ at ${at.start}` : name;
}

function tableOf(block: SyntaxNode): Map<string, Local> | undefined {
  const locals = SCOPES.get(block.type)!(block);
  if (locals.length === 0) return undefined;
  // `:=` assigns to a name that its own block already has, so the first declaration wins.
  return new Map(locals.reverse().map((local) => [keyOf(local.identifier.text, local.identifier), local]));
}

function localsOfFunction(fn: SyntaxNode): Local[] {
  return [...localsOfType(fn), ...parametersOf(fn)];
}

function localsOfType(declaration: SyntaxNode): Local[] {
  return from(declaration.start, typeParametersOf(declaration));
}

function localsOfHeader(header: SyntaxNode): Local[] {
  return declaredBy(header.field("initializer"));
}

function localsOfLoop({ children: [clause] }: SyntaxNode): Local[] {
  return clause!.type === "for_clause" ? localsOfHeader(clause!) : declaredBy(clause);
}

/** Returns the names declared outside a statement list but in its block: parameters, or a case's variables. */
function declaredOutside(list: SyntaxNode): Local[] {
  const parent = list.parent!;
  const outer = parent.parent!;
  if (FUNCTIONS.has(outer.type)) return parametersOf(outer);
  if (parent.type === "communication_case") return declaredBy(parent.field("communication"));
  return outer.type === "type_switch_statement" ? switchVariable(outer) : [];
}

function parametersOf(fn: SyntaxNode): Local[] {
  const lists = fn.children.filter((child) => child.type === "parameter_list");
  const names = lists.flatMap((list) => list.children.flatMap((parameter) => parameter.fields("name")));
  return from(fn.field("body")?.start ?? fn.end, names);
}

function switchVariable(statement: SyntaxNode): Local[] {
  return from(statement.field("value")!.end, statement.field("alias")?.children ?? []);
}

function declaredBy(statement: SyntaxNode | undefined): Local[] {
  while (statement?.type === "labeled_statement") statement = statement.children[1];
  switch (statement?.type) {
    case "const_declaration":
    case "var_declaration":
      return specsOf(statement).flatMap((spec) => from(spec.end, spec.fields("name")));
    case "type_declaration":
      return statement.children.flatMap((spec) => from(spec.start, spec.fields("name")));
    case "short_var_declaration":
      return from(statement.end, statement.field("left")!.children);
    case "range_clause":
    case "receive_statement": {
      const left = statement.field("left");
      const [operator] = left ? codeTokens(statement.file.source, { start: left.end, end: statement.end }) : [];
      return operator?.text === ":=" ? from(statement.end, left!.children) : [];
    }
    default:
      return [];
  }
}

function from(offset: number, identifiers: readonly SyntaxNode[]): Local[] {
  return identifiers.map((identifier) => ({ identifier, from: offset }));
}
