// Holds the implementation to the public types. Those say which type of node each field holds, which the classes
// cannot know, so the two are compared with every node and collection taken as one of any type.
import type { Node } from "../go/syntax/public-node.js";
import type { API, Collection, J } from "./transform-api.js";

/** What may stand for a public type. */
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

/** Inference sees only a function's last signature, unless it is asked for both. */
type Opener = J extends { (...args: infer First): infer Root; (...args: infer Second): infer Nodes }
  ? (...args: Members<First> | Members<Second>) => Implementation<Root | Nodes>
  : never;

type Unpublished = { [K in keyof API]: K extends "j" | "jscodeshift" ? Opener : Implementation<API[K]> };

/** A call compiles only if all that a transform can reach from the argument has each public member, with its signature. */
export function published(api: Unpublished): API {
  return api as unknown as API;
}
