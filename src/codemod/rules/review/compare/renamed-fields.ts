// Finds embedded fields whose name changes with their type. After `sync.Mutex -> sync.RWMutex`, the field of `struct{
// sync.Mutex }` is called `RWMutex`, which matters to selectors and encoders.
import { embeddedIdentifier, embeddedName } from "../../../../go/semantics/types/structs.js";
import type { SyntaxNode } from "../../../../go/syntax/syntax-node.js";
import { namesOfMember } from "../../../query/written-types.js";
import type { Difference, FileVersions } from "./versions.js";

export function renamedFields(versions: FileVersions): Difference[] {
  return versions.nodes.flatMap((now) => {
    const old = now.type === "field_declaration_list" ? versions.oldNodeAt(now.start) : undefined;
    if (old?.type !== "field_declaration_list") return [];
    const lost = embeddedOnlyIn(old, now);
    const gained = embeddedOnlyIn(now, old).slice(0, lost.length);
    return gained.map((type, index) => ({
      match: versions.matchAt(embeddedIdentifier(type)),
      message: `the embedded field ${embeddedName(lost[index]!)} is now called ${embeddedName(type)}`,
    }));
  });
}

function embeddedOnlyIn(list: SyntaxNode, other: SyntaxNode): SyntaxNode[] {
  const names = new Set(other.children.flatMap(namesOfMember));
  const embedded = list.children.filter((field) => !field.field("name")).map((field) => field.field("type")!);
  return embedded.filter((type) => !names.has(embeddedName(type)));
}
