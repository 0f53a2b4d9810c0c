// Parses types, signatures and type parameters.
import { words } from "../../../base/text/text.js";
import type { SyntaxNode } from "../syntax-node.js";
import { Cursor, NAME, type Parts } from "./cursor.js";

/** One entry of a parameter list. A lone name is held as `type` until the rest of the list shows which it is. */
interface ParameterEntry {
  readonly start: number;
  readonly name: SyntaxNode | undefined;
  readonly isVariadic: boolean;
  readonly type: SyntaxNode;
}

const STARTS_TYPE = words(`${NAME} * [ ( <- chan func interface map struct`);

export abstract class TypeParser extends Cursor {
  protected abstract expression(): SyntaxNode;
  protected abstract stringLiteral(): SyntaxNode;

  protected type(): SyntaxNode {
    const { start, token } = this;
    if (token === NAME) return this.typeName();
    if (!STARTS_TYPE.has(token) && token !== "~") this.fail();
    this.advance();
    switch (token) {
      case "*":
        return this.node("pointer_type", start, [this.type()]);
      case "~":
        return this.node("negated_type", start, [this.type()]);
      case "(":
        return this.node("parenthesized_type", start, [this.typeBefore(")")]);
      case "[":
        return this.arrayOrSlice(start);
      case "map":
        this.expect("[");
        return this.node("map_type", start, [this.typeBefore("]").in("key"), this.type().in("value")]);
      case "func":
        return this.node("function_type", start, this.signature());
      case "struct":
        return this.node("struct_type", start, [this.fieldList()]);
      case "interface": {
        const elements = this.list("{", ";", "}", () => this.interfaceElement());
        return this.node("interface_type", start, elements);
      }
      default:
        // An arrow belongs to the leftmost `chan` that it can.
        if (token === "<-") this.expect("chan");
        else this.accept("<-");
        return this.node("channel_type", start, [this.type().in("value")]);
    }
  }

  protected typeBefore(closer: string): SyntaxNode {
    const type = this.type();
    this.expect(closer);
    return type;
  }

  protected signature(): Parts {
    const parameters = this.parameters().in("parameters");
    const result = this.at("(") ? this.parameters() : STARTS_TYPE.has(this.token) ? this.type() : undefined;
    return [parameters, result?.in("result")];
  }

  protected parameters(): SyntaxNode {
    const { start } = this;
    const entries = this.list("(", ",", ")", () => this.parameterEntry());
    const isNamed = entries.some(({ name }) => name);
    const parameters: SyntaxNode[] = [];
    let names: SyntaxNode[] = [];
    for (const { start, name, isVariadic, type } of entries) {
      const isPlaceholder = this.isPattern && this.source[start] === "$";
      const isWhole = isPlaceholder && (this.source[start + 1] === "$" || type === entries.at(-1)!.type);
      if (isNamed && !name && !isWhole) {
        if (isVariadic || type.type !== "type_identifier") this.fail(start);
        names.push(type.adopt([], "identifier").in("name"));
        continue;
      }
      const kind = isVariadic ? "variadic_parameter_declaration" : "parameter_declaration";
      parameters.push(this.node(kind, names[0]?.start ?? start, [...names, name, type.in("type")], type.end));
      names = [];
    }
    if (names[0]) this.fail(names[0].start);
    return this.node("parameter_list", start, parameters);
  }

  protected typeParameters(): SyntaxNode {
    const { start } = this;
    const parameters = this.list("[", ",", "]", () => {
      const placeholder = this.atSequence() ? this.placeholder(",", "]") : this.placeholder("]");
      if (placeholder) return placeholder;
      const names = this.names("identifier");
      return this.around("type_parameter_declaration", [...names, this.union("type_constraint").in("type")]);
    });
    if (parameters.length === 0) this.fail(start);
    return this.node("type_parameter_list", start, parameters).in("type_parameters");
  }

  private typeName(): SyntaxNode {
    let type = this.leaf("type_identifier");
    if (this.accept(".")) {
      const qualifier = type.adopt([], "package_identifier").in("package");
      type = this.around("qualified_type", [qualifier, this.name("type_identifier").in("name")]);
    }
    if (!this.at("[")) return type;
    const { start } = this;
    const types = this.list("[", ",", "]", () => this.union("type_elem"));
    if (types.length === 0) this.fail(start);
    const list = this.node("type_arguments", start, types).in("type_arguments");
    return this.around("generic_type", [type.in("type"), list]);
  }

  private union(kind: "type_elem" | "type_constraint"): SyntaxNode {
    const terms = [this.type()];
    while (this.accept("|")) terms.push(this.type());
    return this.around(kind, terms);
  }

  private arrayOrSlice(start: number): SyntaxNode {
    const isImplicit = this.accept("...");
    const length = isImplicit || this.at("]") ? undefined : this.nested(() => this.expression()).in("length");
    this.expect("]");
    const kind = length ? "array_type" : isImplicit ? "implicit_length_array_type" : "slice_type";
    return this.node(kind, start, [length, this.type().in("element")]);
  }

  private parameterEntry(): ParameterEntry {
    const { start } = this;
    const name = this.atNameBeforeType() ? this.leaf("identifier").in("name") : undefined;
    return { start, name, isVariadic: this.accept("..."), type: this.type() };
  }

  /** Reports whether the current token is a name that a type follows: true in `a [n]T`, and false in `a[T]`. */
  private atNameBeforeType(): boolean {
    if (!this.at(NAME)) return false;
    const { text, isName } = this.peek();
    if (text !== "[") return isName || text === "..." || STARTS_TYPE.has(text);
    return this.looksLike(() => {
      this.advance();
      const next = this.peek();
      return next.isName || STARTS_TYPE.has(next.text);
    });
  }

  private fieldList(): SyntaxNode {
    const { start } = this;
    const fields = this.list("{", ";", "}", () => this.field());
    return this.node("field_declaration_list", start, fields);
  }

  private field(): SyntaxNode {
    const { start } = this;
    const names = this.atNameBeforeType() || this.peek().text === "," ? this.names("field_identifier") : [];
    if (names.length === 0) this.accept("*");
    if (names.length === 0 && !this.at(NAME)) this.fail();
    const type = this.type().in("type");
    const tag = (this.atString() ? this.stringLiteral() : this.placeholder(";", "}"))?.in("tag");
    return this.node("field_declaration", start, [...names, type, tag]);
  }

  private interfaceElement(): SyntaxNode {
    const { start } = this;
    if (!this.at(NAME) || this.peek().text !== "(") return this.union("type_elem");
    return this.node("method_elem", start, [this.leaf("field_identifier").in("name"), ...this.signature()]);
  }
}
