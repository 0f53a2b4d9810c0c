import type { Span } from "../../base/text/text.js";
import { checkNodeCount } from "./limits.js";
import { unquote } from "./literals.js";
import { Scanner, type TokenKind } from "./scanner.js";

/** A top-level declaration, found without parsing it. */
export interface Declaration extends Span {
  /** The first token: `func`, `const` and so on, or anything at all in a file that is not Go. */
  readonly keyword: string;
  readonly names: readonly string[];
  /** The greatest depth to which brackets nest in the declaration. */
  readonly depth: number;
}

export interface Outline {
  readonly declarations: readonly Declaration[];
  /** The comments outside every declaration. */
  readonly comments: readonly Span[];
}

export interface Import {
  /** The import's explicit name, which may be `.` or `_`. Undefined if it has none. */
  readonly name: string | undefined;
  readonly path: string;
}

export interface Header {
  readonly packageName: string | undefined;
  readonly comments: readonly string[];
  /** How many of `comments` are leading `//` lines above a blank line. Only those can be `+build` lines. */
  readonly detached: number;
}

const BLANK_LINE_BELOW = /\r?\n[ \t\r]*\n/y;
const DECLARATION_START = /^(?:func|type|var|const|import)\b/gm;

/**
 * Lazily splits a file into its top-level declarations and the comments between them. Each declaration is later parsed
 * alone, so that only the needed ones are parsed, and a syntax error affects only its own declaration.
 */
export function* outline(source: string): Generator<Declaration | Span, void> {
  const unclosed = yield* scan(source, 0);
  // After an unclosed bracket, rely on gofmt's layout: a declaration starts with a keyword in the first column.
  for (let start = unclosed ?? source.length; start < source.length;) {
    DECLARATION_START.lastIndex = start + 1;
    const limit = DECLARATION_START.exec(source)?.index ?? source.length;
    const broken = yield* scan(source.slice(0, limit), start);
    if (broken !== undefined) {
      const end = broken + source.slice(broken, limit).trimEnd().length;
      yield { keyword: "", names: [], depth: 0, start: broken, end };
    }
    start = limit;
  }
}

/** Yields declarations and comments. Stops at a declaration whose brackets never close, and returns its start. */
function* scan(source: string, from: number): Generator<Declaration | Span, number | undefined> {
  const scanner = new Scanner(source, from);
  for (let kind = scanner.next(); kind; kind = scanner.next()) {
    const { start, end } = scanner;
    if (kind === "comment") yield { start, end };
    else if (kind !== "terminator") {
      const declaration = scanDeclaration(scanner, kind);
      if (!declaration) return start;
      yield declaration;
      // Step back, to see the comments that follow it on its last line.
      scanner.end = declaration.end;
    }
  }
  return undefined;
}

function scanDeclaration(scanner: Scanner, first: TokenKind): Declaration | undefined {
  const { start, text: keyword } = scanner;
  const hasSpecs = keyword === "const" || keyword === "var" || keyword === "type";
  const names: string[] = [];
  let { end } = scanner;
  let depth = 0;
  let kind = first === "keyword" ? scanner.nextCode() : first;
  let inGroup = hasSpecs && scanner.text === "(";
  if (inGroup) kind = scanner.nextCode();
  let expects: "name" | "comma" | "nothing" = hasSpecs || keyword === "func" ? "name" : "nothing";

  for (; kind && (inGroup || kind !== "terminator"); kind = scanner.nextCode()) {
    if (kind === "terminator") expects = "name";
    else if (expects === "name" && kind === "name") {
      checkNodeCount(names.push(scanner.text));
      expects = "comma";
    } else expects = expects === "comma" && scanner.text === "," ? "name" : "nothing";

    if (scanner.atOpener()) {
      const inner = scanner.skipBrackets();
      if (inner === undefined) return undefined;
      depth = Math.max(depth, inner);
    } else if (kind === "operator" && scanner.text === ")") inGroup = false;
    end = scanner.end;
  }
  return inGroup ? undefined : { keyword, names, depth, start, end };
}

/** Returns the first package clause that is not at the top, or import that follows another kind of declaration. */
export function misplacedDeclaration(declarations: readonly Declaration[]): Declaration | undefined {
  return declarations.find(({ keyword }, index) => {
    const previous = declarations[index - 1]?.keyword ?? "package";
    return keyword === "package" ? index > 0 : keyword === "import" && previous !== "package" && previous !== "import";
  });
}

export function readHeader(source: string): Header {
  const scanner = new Scanner(source);
  const comments: string[] = [];
  let detached = 0;
  let areLines = true;
  while (scanner.next() === "comment") {
    comments.push(scanner.text);
    checkNodeCount(comments.length);
    areLines &&= scanner.text.startsWith("//");
    BLANK_LINE_BELOW.lastIndex = scanner.end;
    if (areLines && BLANK_LINE_BELOW.test(source)) detached = comments.length;
  }
  const found = scanner.text === "package" && scanner.nextCode() === "name";
  return { packageName: found ? scanner.text : undefined, comments, detached };
}

/** Returns the "…" of a `// Code generated … DO NOT EDIT.` line above the package clause, or undefined. */
export function generatedBy(header: Header): string | undefined {
  return /^\/\/ Code generated (.*) DO NOT EDIT\.$/m.exec(header.comments.join("\n"))?.[1];
}

export function readImports(source: string, declarations: readonly Declaration[]): Import[] {
  const imports: Import[] = [];
  for (const { keyword, start, end } of declarations) {
    if (keyword !== "import") continue;
    const scanner = new Scanner(source.slice(0, end), start);
    let name: string | undefined;
    for (let kind = scanner.nextCode(); kind; kind = scanner.nextCode()) {
      if (kind === "string") imports.push({ name, path: unquote(scanner.text) ?? "" });
      name = kind === "name" || scanner.text === "." ? scanner.text : undefined;
    }
  }
  return imports;
}
