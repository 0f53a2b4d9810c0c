// The bundled gofmt is from before Go 1.27, and rejects a method with type parameters. So `func (r R) M[T any]()` is
// formatted as `func _______[T any]()`, which is laid out the same, and the receiver and name are then put back.
import { revise, type Splice } from "../../base/text/revision.js";
import type { Span } from "../../base/text/text.js";
import { Scanner } from "../syntax/scanner.js";
import { SourceFile } from "../syntax/source-file.js";

export interface MaskedSource {
  readonly text: string;
  /** Turns the functions that stood in for generic methods back into those methods, once gofmt has run. */
  readonly unmask: (formatted: string) => string;
}

/** Rewrites each generic method as a function that gofmt accepts. Returns undefined if the source has none. */
export function maskGenericMethods(source: string): MaskedSource | undefined {
  const heads = functionsIn(source).map((declaration) => genericHead(source, declaration));
  const masks = heads.flatMap((head) => (head ? { ...head, text: "_".repeat(head.text.length) } : []));
  if (masks.length === 0) return undefined;

  const unmask = (formatted: string): string => {
    const splices = functionsIn(formatted).flatMap((declaration, index) => {
      const head = heads[index];
      if (!head) return [];
      const { start, end } = afterKeyword(formatted, declaration);
      return { start, end, text: head.text };
    });
    return revise(formatted, splices).after;
  };
  return { text: revise(source, masks).after, unmask };
}

function functionsIn(source: string): Span[] {
  return new SourceFile(source).declarations.filter(({ keyword }) => keyword === "func");
}

/** Returns the span and text of a generic method's receiver and name, `(r R) M`. Undefined for other functions. */
function genericHead(source: string, declaration: Span): Splice | undefined {
  const scanner = afterKeyword(source, declaration);
  const { start } = scanner;
  // In `func(r R)`, a name in the receiver's place would join the keyword. gofmt never writes it that way.
  if (scanner.text !== "(" || source[start - 1] !== " ") return undefined;
  scanner.skipBrackets();
  if (scanner.nextCode() !== "name" || source[scanner.end] !== "[") return undefined;
  return { start, end: scanner.end, text: source.slice(start, scanner.end) };
}

function afterKeyword(source: string, declaration: Span): Scanner {
  const scanner = new Scanner(source, declaration.start + "func".length);
  scanner.nextCode();
  return scanner;
}
