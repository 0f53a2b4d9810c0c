import { isQualifier, type DeclaredKind, type Entity } from "../../go/semantics/names/names.js";
import { lookupLocal } from "../../go/semantics/names/scope.js";
import { keyKindOf } from "../../go/semantics/types/literal-keys.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { Session } from "../session.js";
import type { Binding } from "../transform-api.js";
import { declarationsWith, NAME_TYPE, namesIn } from "./name-index.js";

const DECLARES: Readonly<Record<string, DeclaredKind | undefined>> = {
  const_spec: "constant",
  var_spec: "variable",
  type_spec: "type",
  type_alias: "type",
  function_declaration: "function",
};

export function lookup(name: string, at: SyntaxNode, session: Session): Binding {
  const blank = name === "_" ? packageLevelBlank(at) : undefined;
  return agreed(blank ? [blank] : session.names.lookup(name, at), name, at);
}

/** Returns the entity that a package-level `_` declares, which no scope lookup finds. Undefined for other nodes. */
function packageLevelBlank(node: SyntaxNode): Entity | undefined {
  const kind = node.text === "_" && node.role === "name" ? DECLARES[node.parent!.type] : undefined;
  if (!kind || lookupLocal("_", node)) return undefined;
  return { kind, local: false, file: node.file, identifier: () => node };
}

export function resolveName(node: SyntaxNode, session: Session): Binding {
  const isSelected = node.role === "field" || node.parent?.type === "qualified_type";
  const qualified = isSelected && !isQualifier(node) ? node.parent! : node;
  if (qualified.type === "selector_expression" || qualified.type === "qualified_type") {
    const [qualifier, name] = qualified.children as [SyntaxNode, SyntaxNode];
    const base = NAME_TYPE.test(qualifier.type) ? resolveName(qualifier, session) : undefined;
    if (base?.kind === "package") return agreed(session.names.member(base.path, name.text, node.file), name.text, node);
  } else if (NAME_TYPE.test(node.type) && keyKindOf(node, session.names) !== "field")
    return lookup(node.text, node, session);
  return { kind: "unknown", reason: `${node.text} is not a name in any scope` };
}

export function references(name: SyntaxNode, session: Session): SyntaxNode[] {
  const { text, file } = name;
  const local = lookupLocal(text, name);
  if (!local) session.watchAll(file);
  const declarations = local ? [file.declarationAt(local.start)!] : declarationsWith(text, file);
  const names = declarations.flatMap((declaration) => file.memoize(namesIn, declaration).get(local ?? text) ?? []);
  return names.filter((node) => {
    if (node.parent!.type === "qualified_type" && !isQualifier(node)) return false;
    if (keyKindOf(node, session.names) === "field") return false;
    // Outside every local scope, a name in a `name` field is a declaration: of this name, or of an unused parameter.
    const declares = local ? node === local : node.role === "name" || node.parent!.type === "package_clause";
    return !declares;
  });
}

/** Returns the binding that a name's declarations in all builds agree on, or an "unknown" one. */
function agreed(entities: readonly Entity[], name: string, at: SyntaxNode): Binding {
  const entity = entities.find(({ kind }) => kind === "unknown") ?? entities[0]!;
  if (entity.kind === "unknown" || entity.kind === "package") return entity;
  if (entities.some(({ kind }) => kind !== entity.kind)) {
    return { kind: "unknown", reason: `what ${name} means depends on which of the package's files are built` };
  }
  if (entity.kind === "predeclared") return { kind: "predeclared" };
  const node = entity.file === at.file ? entity.identifier() : undefined;
  return { kind: entity.kind, local: entity.local, node } as Binding;
}
