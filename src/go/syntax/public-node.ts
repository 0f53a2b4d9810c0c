import type { Position, Span } from "../../base/text/text.js";
import type { Fields } from "./node-types.js";

/**
 * The type of a syntax node. Besides Go's syntax there are three: `operator` for the `operator` fields, `run` for the
 * sequence that a `$$$NAME` captured, and `ERROR` for a top-level declaration that does not parse.
 */
export type NodeType = keyof Fields;

/** The field names of a node type. */
export type FieldName<T extends NodeType> = T extends NodeType ? keyof Fields[T] & string : never;

/** The node types that a field can hold. */
export type FieldType<T extends NodeType, F extends string> = T extends NodeType
  ? F extends keyof Fields[T]
    ? Extract<Fields[T][F], NodeType>
    : never
  : never;

type MayLack<T extends NodeType, F extends string> = T extends NodeType
  ? Fields[T] extends Record<F, string>
    ? never
    : undefined
  : never;

/** A node of the syntax tree. It always describes the source as it was parsed, whatever edits are pending. */
export interface Node<out T extends NodeType = NodeType> extends Span, Position {
  readonly type: T;
  readonly text: string;
  readonly parent: Node | undefined;
  /** The named children, without comments. */
  readonly children: readonly Node[];
  /** Returns the child in a field, or the first if the field holds several. */
  field<S extends NodeType, F extends FieldName<S>>(this: Node<S>, name: F): Node<FieldType<S, F>> | MayLack<S, F>;
  /** Returns all the children in a field, such as the names in `var a, b int`. */
  fields<S extends NodeType, F extends FieldName<S>>(this: Node<S>, name: F): Node<FieldType<S, F>>[];
  /** Reports whether the node has one of the given types, and narrows it for TypeScript. */
  is<S extends NodeType>(...types: S[]): this is Node<S>;
}
