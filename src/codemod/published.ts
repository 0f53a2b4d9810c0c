// Checks at compile time that the implementation has the public types. Those say which type of node each field holds,
// which the classes cannot know, so the comparison treats every node and collection as being of any node type.
import type { Node } from "../go/syntax/public-node.js";
import type { API, Collection, J } from "./transform-api.js";

/** The shape that an implementation of the public type `T` must have. */
type Implementation<T> = T extends Node
  ? ImplementedMembers<Node>
  : T extends Collection
    ? ImplementedMembers<Collection>
    : T extends RegExp | ReadonlySet<string>
      ? T
      : T extends (...args: never) => infer Result
        ? (...args: ImplementedMembers<Parameters<T>>) => Implementation<Result>
        : ImplementedMembers<T>;

type ImplementedMembers<T> = { [K in keyof T]: Implementation<T[K]> };

/** The type of `api.j`'s implementation. `J` is matched with both overloads, since `infer` alone sees only the last. */
type ImplementedJ = J extends { (...args: infer First): infer Root; (...args: infer Second): infer Nodes }
  ? (...args: ImplementedMembers<First> | ImplementedMembers<Second>) => Implementation<Root | Nodes>
  : never;

type ImplementedAPI = { [K in keyof API]: K extends "j" | "jscodeshift" ? ImplementedJ : Implementation<API[K]> };

/** Casts the implementation to the public `API` type. A call fails to compile if a public member is missing. */
export function published(api: ImplementedAPI): API {
  return api as unknown as API;
}
