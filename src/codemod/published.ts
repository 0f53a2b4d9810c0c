// Checks at compile time that the implementation has the public types. Those say which type of node each field holds,
// which the classes cannot know, so the comparison treats every node and collection as being of any node type.
import type { Node } from "../go/syntax/public-node.js";
import type { API, Collection, J } from "./transform-api.js";

/** The shape that an implementation of the public type `T` must have. */
type Implementation<T> = T extends Node
  ? Members<Node>
  : T extends Collection
    ? Members<Collection>
    : T extends RegExp | ReadonlySet<string>
      ? T
      : T extends (...args: never) => infer Result
        ? (...args: Members<Parameters<T>>) => Implementation<Result>
        : Members<T>;

type Members<T> = { [K in keyof T]: Implementation<T[K]> };

/** The shape that `j` must have. Both overloads are listed, since inference would see only the last. */
type Opener = J extends { (...args: infer First): infer Root; (...args: infer Second): infer Nodes }
  ? (...args: Members<First> | Members<Second>) => Implementation<Root | Nodes>
  : never;

type Unpublished = { [K in keyof API]: K extends "j" | "jscodeshift" ? Opener : Implementation<API[K]> };

/** Casts the implementation to `API`. A call compiles only if all that it exposes has every public member. */
export function published(api: Unpublished): API {
  return api as unknown as API;
}
