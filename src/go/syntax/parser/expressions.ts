import { words } from "../../../base/text/text.js";
import { numberType, stringSegments } from "../literals.js";
import { TYPE_NODES } from "../node-types.js";
import type { NodeType } from "../public-node.js";
import { SyntaxNode } from "../syntax-node.js";
import { isUndecided } from "../type-or-value.js";
import { asType, couldBeType, hasBrackets, isNameNode } from "./as-type.js";
import { NAME, NUMBER, STRING } from "./cursor.js";
import { TypeParser } from "./types.js";

const LEVELS = ["||", "&&", "== != < <= > >=", "+ - | ^", "* / % << >> & &^"];
const PRECEDENCE = new Map(LEVELS.flatMap((level, index) => level.split(" ").map((each) => [each, index + 1])));
const UNARY = words("+ - ! ^ * & <- ~");
const OWN_NODE_TYPE = words("true false nil iota");
const LITERAL_TYPES = words("array_type implicit_length_array_type slice_type map_type struct_type");

export abstract class ExpressionParser extends TypeParser {
  protected abstract block(): SyntaxNode;

  protected expression(lowest = 1): SyntaxNode {
    let left = this.unary();
    for (;;) {
      const level = PRECEDENCE.get(this.token) ?? 0;
      if (level < lowest) return left;
      const operator = this.leaf("operator").in("operator");
      left = this.around("binary_expression", [left.in("left"), operator, this.expression(level + 1).in("right")]);
    }
  }

  protected expressions(): SyntaxNode[] {
    const expressions = [this.expression()];
    while (this.accept(",")) expressions.push(this.expression());
    return expressions;
  }

  protected expressionList(): SyntaxNode {
    return this.around("expression_list", this.expressions());
  }

  protected stringLiteral(): SyntaxNode {
    const { file, start } = this;
    const { text } = this.scanner;
    if (text[0] === "'") return this.leaf("rune_literal");
    let end = start + 1;
    const segment = (type: NodeType, length: number): SyntaxNode => {
      end += length;
      return new SyntaxNode(file, type, end - length, end);
    };
    if (text[0] === "`")
      return this.leaf("raw_string_literal").adopt([segment("raw_string_literal_content", text.length - 2)]);
    const segments = stringSegments(text).map((each) =>
      segment(each[0] === "\\" ? "escape_sequence" : "interpreted_string_literal_content", each.length),
    );
    return this.leaf("interpreted_string_literal").adopt(segments);
  }

  private unary(): SyntaxNode {
    if (!UNARY.has(this.token)) return this.primary();
    // A loop avoids recursion, since the limit on nesting counts only brackets and `- - - x` has none.
    const operators: SyntaxNode[] = [];
    while (UNARY.has(this.token) && !this.atChannelType()) operators.push(this.leaf("operator").in("operator"));
    return operators.reduceRight((operand, operator) => {
      const isType = TYPE_NODES.has(operand.type) && /^[*~]$/.test(operator.text);
      if (isType) return this.node(operator.text === "*" ? "pointer_type" : "negated_type", operator.start, [operand]);
      return this.around("unary_expression", [operator, operand.in("operand")]);
    }, this.primary());
  }

  /** Reports whether the current token starts the type `<-chan T`. `<-chan T(c)` receives from a conversion instead. */
  private atChannelType(): boolean {
    return this.at("<-") && this.peek().text === "chan" && this.looksLike(() => this.type() && !this.at("("));
  }

  private primary(): SyntaxNode {
    for (let node = this.operand(); ;) {
      if (this.accept(".")) node = this.selectorOrAssertion(node);
      else if (this.at("(")) node = this.call(node);
      else if (this.accept("[")) node = this.indexOrSlice(node);
      else if (this.at("{") && this.takesLiteral(node))
        node = this.around("composite_literal", [
          (couldBeType(node) ? asType(node) : node).in("type"),
          this.literalValue().in("body"),
        ]);
      else return node;
    }
  }

  private operand(): SyntaxNode {
    const { start } = this;
    switch (this.token) {
      case NAME: {
        const { text } = this.scanner;
        return this.leaf(text.length <= 5 && OWN_NODE_TYPE.has(text) ? (text as NodeType) : "identifier");
      }
      case NUMBER:
        return this.leaf(numberType(this.scanner.text));
      case STRING:
        return this.stringLiteral();
      case "(": {
        const { inHeader } = this;
        this.advance();
        this.inHeader = false;
        const inner = this.expression();
        this.inHeader = inHeader;
        this.expect(")");
        const kind = TYPE_NODES.has(inner.type) ? "parenthesized_type" : "parenthesized_expression";
        return this.node(kind, start, [inner]);
      }
      case "func": {
        const type = this.type();
        return this.at("{") ? this.node("func_literal", start, [...type.parts, this.block().in("body")]) : type;
      }
      default:
        return this.type();
    }
  }

  private selectorOrAssertion(operand: SyntaxNode): SyntaxNode {
    operand.in("operand");
    if (!this.accept("("))
      return this.around("selector_expression", [operand, this.name("field_identifier").in("field")]);
    // `x.(type)` is parsed as an assertion here, and `switchStatement` takes it apart.
    const type = this.at("type") ? this.leaf("type_identifier") : this.type();
    this.expect(")");
    return this.node("type_assertion_expression", operand.start, [operand, type.in("type")]);
  }

  private call(callee: SyntaxNode): SyntaxNode {
    const { start } = this;
    const args = this.list("(", ",", ")", () => {
      const argument = this.expression();
      return this.accept("...") ? this.node("variadic_argument", argument.start, [argument]) : argument;
    });
    const misplaced = args.find(({ type }, index) => type === "variadic_argument" && index < args.length - 1);
    if (misplaced) this.fail(misplaced.start);
    if (TYPE_NODES.has(callee.type) && args.length === 1 && args[0]!.type !== "variadic_argument")
      return this.node("type_conversion_expression", callee.start, [callee.in("type"), args[0]!.in("operand")]);
    const list = this.node("argument_list", start, args).in("arguments");
    return this.queueIfUndecided(this.node("call_expression", callee.start, [callee.in("function"), list]));
  }

  private queueIfUndecided(node: SyntaxNode): SyntaxNode {
    if (isUndecided(node)) this.undecided.push(node);
    return node;
  }

  private indexOrSlice(operand: SyntaxNode): SyntaxNode {
    const { inHeader } = this;
    const { start } = operand.in("operand");
    const finish = (type: NodeType, parts: readonly (SyntaxNode | undefined)[]): SyntaxNode => {
      this.inHeader = inHeader;
      this.expect("]");
      return this.node(type, start, parts);
    };
    this.inHeader = false;
    const first = this.at(":") ? undefined : this.expression();
    if (this.accept(":")) {
      const end = this.at("]") ? undefined : this.expression().in("end");
      const capacity = this.accept(":") ? this.expression().in("capacity") : undefined;
      return finish("slice_expression", [operand, first?.in("start"), end, capacity]);
    }
    const indexes = [first!];
    while (this.accept(",") && !this.at("]")) indexes.push(this.type());
    if (indexes.length === 1) return this.queueIfUndecided(finish("index_expression", [operand, first!.in("index")]));
    if (couldBeType(first!)) asType(first!);
    return this.queueIfUndecided(finish("type_instantiation_expression", [operand.in("type"), ...indexes]));
  }

  private takesLiteral(type: SyntaxNode): boolean {
    if (LITERAL_TYPES.has(type.type)) return true;
    return !this.inHeader && (isNameNode(type) || type.type === "selector_expression" || hasBrackets(type));
  }

  private literalValue(): SyntaxNode {
    const { start } = this;
    const element = (): SyntaxNode =>
      this.around("literal_element", [this.at("{") ? this.literalValue() : this.expression()]);
    const elements = this.list("{", ",", "}", () => {
      const first = element();
      return this.accept(":") ? this.around("keyed_element", [first.in("key"), element().in("value")]) : first;
    });
    return this.node("literal_value", start, elements);
  }
}
