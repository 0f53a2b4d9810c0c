// Reads a YAML or JSON file that a user wrote, such as a rule file, and makes errors that point at a line in it.
import fs from "node:fs";
import path from "node:path";
import { isAlias, LineCounter, parseDocument, type Document, type Node, type YAMLError } from "yaml";
import { causeOf, MigrateError } from "../errors.js";
import { decodeText } from "../text/decode.js";

/** The phrases to use in error messages about a YAML file, which differ for a rule file and a configuration file. */
export interface YamlWording {
  /** How error messages name the file's contents, such as "the rules" in "cannot load the rules". */
  readonly contents: string;
  /** What the file is, such as "a rule file". */
  readonly kind: string;
  /** Completes the error for a second YAML document, as in "a rule file is" + "one list of rules". */
  readonly shape: string;
  /** Advice on which YAML values need quotes, which is appended to syntax errors. */
  readonly quoting: string;
}

export class YamlFile {
  readonly text: string;
  /** The parsed file. Every scalar in it is text, so that `nil`, `true` and `1.0` stay as they were written. */
  readonly document: Document;
  readonly isJson: boolean;
  private readonly lines = new LineCounter();

  /** Reads and parses the file. Throws if it cannot be read or decoded, but not for a syntax error. */
  constructor(
    readonly name: string,
    cwd: string,
    private readonly wording: YamlWording,
  ) {
    const failure = (cause: string): MigrateError =>
      new MigrateError(`cannot load ${wording.contents}: ${cause}`, name);
    let text: string | undefined;
    try {
      text = decodeText(fs.readFileSync(path.resolve(cwd, name)));
    } catch (error) {
      throw failure(causeOf(error));
    }
    if (text === undefined) throw failure("the file is not valid UTF-8 or UTF-16");
    this.text = text;
    this.isJson = /\.json$/i.test(name);
    this.document = parseDocument(text, { schema: "failsafe", lineCounter: this.lines, prettyErrors: false });
  }

  /** Returns the file's first syntax error, or undefined if it has none. */
  syntaxError(): MigrateError | undefined {
    const problem = this.document.errors[0] ?? this.document.warnings[0];
    return problem && (this.pastingError() ?? this.explained(problem));
  }

  /** Returns an error if the file shows signs of pasted text, for which the parser's own error would be unclear. */
  pastingError(): MigrateError | undefined {
    const { contents, kind } = this.wording;
    const signs: [RegExp, string][] = [
      [/^```/m, `this is Markdown's fence around ${contents}; remove it`],
      [/(?<=^[ -]*(?:\w+:)?)\u00a0/m, "this is a no-break space; write an ordinary one"],
      [/^\/\//m, `${kind} cannot have a // comment; YAML has # for that`],
    ];
    for (const [sign, message] of signs) {
      const found = sign.exec(this.text);
      if (found) return this.errorAt(found.index, message);
    }
    return undefined;
  }

  resolved(node: Node): Node {
    if (!isAlias(node)) return node;
    const target = node.resolve(this.document);
    if (!target) throw this.errorIn(node, `*${node.source} names no anchor; ${this.wording.quoting}`);
    return target;
  }

  lineAt(offset: number): number {
    return this.lines.linePos(offset).line;
  }

  errorIn(node: Node | null | undefined, message: string): MigrateError {
    return this.errorAt(node?.range?.[0] ?? 0, message);
  }

  private errorAt(offset: number, message: string): MigrateError {
    const { line, col: column } = this.lines.linePos(offset);
    return new MigrateError(message, this.name, { line: Math.max(line, 1), column: Math.max(column, 1) });
  }

  private explained({ code, message, pos: [offset] }: YAMLError): MigrateError {
    const { kind, shape, quoting } = this.wording;
    if (code === "MULTIPLE_DOCS") return this.errorAt(offset, `${kind} is ${shape}; remove this ---`);
    if (this.isJson || code === "DUPLICATE_KEY") return this.errorAt(offset, `this cannot be read: ${message}`);
    const tab = /(?<=^[ -]*)\t/m.exec(this.text);
    const isTabNear = tab && Math.abs(this.lineAt(tab.index) - this.lineAt(offset)) <= 1;
    if (code === "TAB_AS_INDENT" || isTabNear)
      return this.errorAt(isTabNear ? tab.index : offset, "YAML does not allow a tab as indentation; use spaces");
    return this.errorAt(offset, `this cannot be read: ${message}; ${quoting}`);
  }
}
