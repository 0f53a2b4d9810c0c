// web-tree-sitter with the published Go grammar. Only tree-sitter's thread loads this.
import { readFileSync } from "node:fs";
import { CaptureQuantifier, Language, Parser, Query, type QueryCapture } from "web-tree-sitter";
import { installedFile } from "../../../base/installation.js";
import { compileQuery } from "./compile.js";
import { AMBIGUOUS, ambiguousDeclarations } from "./ambiguous.js";
import type { QueryResponse, GoText, InvalidQuery, RawCapture, RawMatch, RawNode, QueryRequest } from "./messages.js";
import { parseFile, type GrammarTree } from "./parse.js";

interface ParsedFile extends GrammarTree {
  readonly source: string;
  readonly ambiguous: RawNode[][];
}

/** The most compiled queries to cache. There is a limit because a script may make a new query for each file. */
const QUERIES_KEPT = 64;

export class Engine {
  private readonly queries = new Map<string, Query>();
  /** The file that was parsed last. A file's queries come one after another, so no other is cached. */
  private last: ParsedFile | undefined;
  private ambiguousQuery: Query | undefined;

  private constructor(
    private readonly parser: Parser,
    private readonly language: Language,
  ) {}

  static async load(): Promise<Engine> {
    const wasmBinary = readFileSync(installedFile("dist/web-tree-sitter.wasm"));
    await Parser.init({ wasmBinary, printErr: () => {} });
    const language = await Language.load(readFileSync(installedFile("dist/tree-sitter-go.wasm")));
    return new Engine(new Parser().setLanguage(language), language);
  }

  answer(request: QueryRequest): QueryResponse {
    const query = this.compiled(request.query);
    if (!(query instanceof Query)) return query;
    if (!request.text) return { kind: "results", matches: [], unread: [], ambiguous: [] };

    const { tree, unread, ambiguous } = this.parsed(request.text);
    const repeated = query.captureQuantifiers.map((quantifiers) =>
      query.captureNames.filter((_, index) => repeats(quantifiers[index]!)),
    );
    const matches = query.matches(tree.rootNode).map(({ captures, patternIndex }): RawMatch => {
      return { pattern: patternIndex, captures: captures.map(rawCapture), repeated: repeated[patternIndex]! };
    });
    if (query.didExceedMatchLimit()) return { kind: "failure", message: "the query has too many partial matches" };
    return { kind: "results", matches, unread, ambiguous };
  }

  private compiled(text: string): Query | InvalidQuery {
    const known = this.queries.get(text);
    if (known) return known;
    if (this.queries.size === QUERIES_KEPT) {
      for (const old of this.queries.values()) old.delete();
      this.queries.clear();
    }
    const query = compileQuery(this.language, text);
    if (query instanceof Query) this.queries.set(text, query);
    return query;
  }

  private parsed(text: GoText): ParsedFile {
    if (this.last?.source === text.source) return this.last;
    this.last?.tree.delete();
    const parsed = parseFile(this.parser, text);
    this.ambiguousQuery ??= new Query(this.language, AMBIGUOUS);
    this.last = { ...parsed, source: text.source, ambiguous: ambiguousDeclarations(parsed.tree, this.ambiguousQuery) };
    return this.last;
  }
}

function repeats(quantifier: CaptureQuantifier): boolean {
  return quantifier === CaptureQuantifier.ZeroOrMore || quantifier === CaptureQuantifier.OneOrMore;
}

function rawCapture({ name, node }: QueryCapture): RawCapture {
  const type = node.isNamed ? node.type : JSON.stringify(node.type);
  return { name, type, start: node.startIndex, end: node.endIndex };
}
