// The bundled gofmt is from before Go 1.27, and rejects a method with type parameters. Such a method is laid out as a
// function is, so gofmt is shown a function whose name is as long as the method's receiver and name together.
import { revise, type Splice } from "../../base/text/revision.js";
import type { Span } from "../../base/text/text.js";
import { Scanner } from "../syntax/scanner.js";
import { SourceFile } from "../syntax/source-file.js";

export interface MaskedSource {
  readonly text: string;
  /** Puts the receivers and names back into the formatted text, as they were written. */
  readonly unmask: (formatted: string) => string;
}

/** Nothing if the text has no generic method. */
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

/** The receiver and name of a method that has type parameters. */
function genericHead(source: string, declaration: Span): Splice | undefined {
  const scanner = afterKeyword(source, declaration);
  const { start } = scanner;
  // A name cannot take the place of the receiver in `func(r R)`, which gofmt never leaves.
  if (scanner.text !== "(" || source[start - 1] !== " ") return undefined;
  scanner.skipBrackets();
  if (scanner.nextCode() !== "name" || source[scanner.end] !== "[") return undefined;
  return { start, end: scanner.end, text: source.slice(start, scanner.end) };
}

/** A scanner at the token after `func`. */
function afterKeyword(source: string, declaration: Span): Scanner {
  const scanner = new Scanner(source, declaration.start + "func".length);
  scanner.nextCode();
  return scanner;
}
