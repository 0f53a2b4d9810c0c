// Parses declarations. `parseDeclaration` is the parser's entry point; cursor.ts describes its layers.
import type { Span } from "../../../base/text/text.js";
import { TYPE_NODES } from "../node-types.js";
import type { SourceFile } from "../source-file.js";
import { SyntaxNode, walk } from "../syntax-node.js";
import { attachComments } from "./comments.js";
import { END, NAME, Unexpected } from "./cursor.js";
import { StatementParser } from "./statements.js";

/** Parses one top-level declaration and returns its tree, or the offset of its first syntax error. */
export function parseDeclaration(file: SourceFile, span: Span, isPattern = false): SyntaxNode | number {
  try {
    return new DeclarationParser(file, span, isPattern).declaration();
  } catch (error) {
    if (error instanceof Unexpected) return error.offset;
    throw error;
  }
}

class DeclarationParser extends StatementParser {
  declaration(): SyntaxNode {
    const { start } = this;
    let node: SyntaxNode;
    if (this.accept("package")) node = this.node("package_clause", start, [this.name("package_identifier")]);
    else node = this.at("func") ? this.function() : this.specs();
    this.accept(";");
    this.expect(END);
    const comments = this.comments.map((span) => new SyntaxNode(this.file, "comment", span.start, span.end));
    attachComments(node, comments);
    this.file.leaveUndecided(this.undecided);
    return node;
  }

  protected specs(): SyntaxNode {
    const { start, token: keyword } = this;
    if (keyword !== "import" && keyword !== "const" && keyword !== "var" && keyword !== "type") this.fail();
    this.advance();
    const spec = (): SyntaxNode => {
      if (keyword === "const") return this.valueSpec("const_spec");
      const placeholder = this.placeholder(";", ")");
      return (
        placeholder ??
        (keyword === "var" ? this.valueSpec("var_spec") : keyword === "type" ? this.typeSpec() : this.importSpec())
      );
    };
    const opener = this.at("(") ? this.start : undefined;
    let parts = opener === undefined ? [spec()] : this.list("(", ";", ")", spec);
    if (opener !== undefined && (keyword === "import" || keyword === "var"))
      parts = [this.node(`${keyword}_spec_list`, opener, parts)];
    return this.node(`${keyword}_declaration`, start, parts);
  }

  private importSpec(): SyntaxNode {
    const { start } = this;
    let name: SyntaxNode | undefined;
    if (this.at(".")) name = this.leaf("dot");
    else if (this.at(NAME)) name = this.leaf(this.scanner.text === "_" ? "blank_identifier" : "package_identifier");
    const path = this.placeholder(";", ")") ?? (this.atString() ? this.stringLiteral() : this.fail());
    return this.node("import_spec", start, [name?.in("name"), path.in("path")]);
  }

  private valueSpec(kind: "const_spec" | "var_spec"): SyntaxNode {
    const { start } = this;
    const names = this.names("identifier");
    const isBare = kind === "const_spec" && (this.at(";") || this.at(")"));
    const type = isBare || this.at("=") ? undefined : this.type().in("type");
    return this.node(kind, start, [...names, type, this.accept("=") ? this.expressionList().in("value") : undefined]);
  }

  private typeSpec(): SyntaxNode {
    const { start } = this;
    const name = this.name("type_identifier").in("name");
    const parameters =
      this.at("[") && this.looksLike(() => this.readsAsParameters()) ? this.typeParameters() : undefined;
    const kind = this.accept("=") ? "type_alias" : "type_spec";
    return this.node(kind, start, [name, parameters, this.type().in("type")]);
  }

  /**
   * Reports whether the `[` after a type's name opens type parameters rather than an array length.
   * `type T[P *C] …` declares an array, unless a comma follows or something in the brackets can only be a type.
   */
  private readsAsParameters(): boolean {
    this.advance();
    if (!this.at(NAME)) return false;
    if (this.atSequence()) return true;
    const next = this.peek();
    if (next.text !== "*" && next.text !== "(")
      return next.isName || /^(?:[,~[]|<-|chan|func|interface|map|struct)$/.test(next.text);
    const length = this.expression();
    let isConstraint = this.at(",");
    const visit = (node: SyntaxNode): boolean => {
      isConstraint ||= TYPE_NODES.has(node.type) || node.text === "~";
      const isOutermostCall = node.start === length.start || node.type === "argument_list";
      return isOutermostCall || /^(?:binary|unary|parenthesized)_expression$/.test(node.type);
    };
    walk(length, visit);
    return isConstraint;
  }

  private function(): SyntaxNode {
    const { start } = this;
    this.advance();
    const receiver = this.at("(")
      ? this.parameters()
      : this.atSequence() && this.peek().isName
        ? this.leaf("run")
        : undefined;
    const name = this.name(receiver ? "field_identifier" : "identifier").in("name");
    const generics = this.at("[") ? this.typeParameters() : this.atSequence() ? this.leaf("run") : undefined;
    const parts = [receiver?.in("receiver"), name, generics?.in("type_parameters"), ...this.signature()];
    const body = this.at("{") ? this.block().in("body") : undefined;
    return this.node(receiver ? "method_declaration" : "function_declaration", start, [...parts, body]);
  }
}
