import { firstIndex, words } from "../../../base/text/text.js";
import type { NodeType } from "../public-node.js";
import type { SyntaxNode } from "../syntax-node.js";
import { isNameNode } from "./as-type.js";
import { END, NAME, type Parts } from "./cursor.js";
import { ExpressionParser } from "./expressions.js";

const ASSIGNMENTS = words("= += -= *= /= %= &= |= ^= <<= >>= &^=");
const ENDS_STATEMENTS = words(`} case default ${END}`);

export abstract class StatementParser extends ExpressionParser {
  /** Parses a `const`, `var` or `type` declaration. */
  protected abstract specs(): SyntaxNode;

  protected block(): SyntaxNode {
    const { start, inHeader } = this;
    this.inHeader = false;
    this.expect("{");
    const statements = this.statementList();
    this.inHeader = inHeader;
    this.expect("}");
    return this.node("block", start, [statements]);
  }

  private statementList(): SyntaxNode | undefined {
    const statements: SyntaxNode[] = [];
    while (!ENDS_STATEMENTS.has(this.token)) {
      const statement = this.statement();
      statements.push(statement);
      const needsNoTerminator = statement.type === "empty_statement" || this.source[statement.end - 1] === ";";
      if (!needsNoTerminator && !this.at("}")) this.expect(";");
    }
    if (statements.length === 0) return undefined;
    return this.node("statement_list", statements[0]!.start, statements, this.endOfList(statements.at(-1)!));
  }

  /** Returns where a statement list ends: after its last statement's semicolon, or the comments on the same line. */
  private endOfList(last: SyntaxNode): number {
    if (this.passed > last.end) return this.passed;
    if (this.source[last.end - 1] === ":") return last.end;
    const following = this.comments.slice(firstIndex(this.comments, ({ start }) => start >= last.end));
    let { end } = last;
    for (const next of [...following, this.scanner]) {
      if (this.source.slice(end, next.start).includes("\n")) return end;
      end = next.end;
    }
    return last.end;
  }

  private statement(): SyntaxNode {
    const { start, token } = this;
    switch (token) {
      case "const":
      case "var":
      case "type":
        return this.specs();
      case "{":
        return this.block();
      case ";":
        return this.leaf("empty_statement");
      case "if":
        return this.ifStatement();
      case "for":
        return this.forStatement();
      case "switch":
        return this.switchStatement();
      case "select":
        this.advance();
        return this.node("select_statement", start, this.clauses("communication_case"));
      case "fallthrough":
        return this.leaf("fallthrough_statement");
      case "return":
        this.advance();
        return this.node("return_statement", start, this.at(";") || this.at("}") ? [] : [this.expressionList()]);
      case "break":
      case "continue":
      case "goto":
        this.advance();
        return this.node(`${token}_statement`, start, this.at(NAME) ? [this.leaf("label_name")] : []);
      case "go":
      case "defer": {
        this.advance();
        const call = this.expression();
        const isCall = call.type === "call_expression" || call.type === "type_conversion_expression";
        if (!isCall && !(this.isPattern && call.text.startsWith("$"))) this.fail(call.start);
        return this.node(`${token}_statement`, start, [call]);
      }
      default:
        return this.simpleStatement("labels");
    }
  }

  private simpleStatement(also?: "labels" | "range"): SyntaxNode {
    const { start } = this;
    const isRange = (): boolean => also === "range" && this.accept("range");
    if (isRange()) return this.node("range_clause", start, [this.expression().in("right")]);
    const expressions = this.expressions();
    if (this.at(":=") || ASSIGNMENTS.has(this.token)) {
      const left = this.around("expression_list", expressions).in("left");
      const operator = this.leaf("operator").in("operator");
      if (/^:?=$/.test(operator.text) && isRange())
        return this.around("range_clause", [left, this.expression().in("right")]);
      const right = this.expressionList().in("right");
      return operator.text === ":="
        ? this.around("short_var_declaration", [left, right])
        : this.around("assignment_statement", [left, operator, right]);
    }
    const [only] = expressions as [SyntaxNode];
    if (expressions.length > 1) this.fail();
    if (also === "labels" && isNameNode(only) && this.accept(":")) {
      const label = only.adopt([], "label_name").in("label");
      return this.node("labeled_statement", start, [label, this.at("}") ? undefined : this.statement()]);
    }
    if (this.accept("<-")) return this.around("send_statement", [only.in("channel"), this.expression().in("value")]);
    if (this.accept("++")) return this.node("inc_statement", start, expressions);
    if (this.accept("--")) return this.node("dec_statement", start, expressions);
    return this.around("expression_statement", expressions);
  }

  /** Parses the statements between `if`, `for` or `switch` and its block. An omitted statement is undefined. */
  private header(also?: "range"): Parts {
    const { inHeader } = this;
    const statements: (SyntaxNode | undefined)[] = [];
    this.advance();
    this.inHeader = true;
    do statements.push(this.at(";") || this.at("{") ? undefined : this.simpleStatement(also));
    while (this.accept(";"));
    this.inHeader = inHeader;
    return statements;
  }

  private condition(statement: SyntaxNode | undefined): SyntaxNode {
    return statement?.type === "expression_statement" ? statement.parts[0]! : this.fail(statement?.start);
  }

  /** Parses an `if` statement. Uses a loop, since generated code has `else if` chains too long for recursion. */
  private ifStatement(): SyntaxNode {
    const chain: { start: number; parts: Parts }[] = [];
    let last: SyntaxNode | undefined;
    while (!last) {
      const { start } = this;
      const header = this.header();
      if (header.length > 2) this.fail();
      const condition = this.condition(header.at(-1)).in("condition");
      chain.push({ start, parts: [header.at(-2)?.in("initializer"), condition, this.block().in("consequence")] });
      if (!this.accept("else")) break;
      if (!this.at("if")) last = this.placeholder(";", "}", "") ?? this.block();
    }
    for (const { start, parts } of chain.reverse())
      last = this.node("if_statement", start, [...parts, last?.in("alternative")]);
    return last!;
  }

  private forStatement(): SyntaxNode {
    const { start } = this;
    const header = this.header("range");
    const [first, second, third] = header;
    let clause = first;
    if (header.length === 3 && !header.some((each) => each?.type === "range_clause")) {
      const parts = [first?.in("initializer"), second && this.condition(second).in("condition"), third?.in("update")];
      clause = this.node("for_clause", first?.start ?? this.file.tokenAfter(start + "for".length), parts);
    } else if (header.length > 1) this.fail();
    else if (first && first.type !== "range_clause") clause = this.condition(first);
    return this.node("for_statement", start, [clause, this.block().in("body")]);
  }

  private switchStatement(): SyntaxNode {
    const { start } = this;
    const header = this.header();
    if (header.length > 2) this.fail();
    const initializer = header.at(-2)?.in("initializer");
    const tag = header.at(-1);
    const [alias, values] = tag?.type === "short_var_declaration" ? tag.parts : [undefined, tag];
    const guard = values?.parts.length === 1 ? values.parts[0]! : undefined;
    if (guard?.type === "type_assertion_expression" && guard.parts[1]!.text === "type") {
      const parts = [initializer, alias?.in("alias"), guard.parts[0]!.in("value"), ...this.clauses("type_case")];
      return this.node("type_switch_statement", start, parts);
    }
    const value = tag && this.condition(tag).in("value");
    return this.node("expression_switch_statement", start, [initializer, value, ...this.clauses("expression_case")]);
  }

  private clauses(kind: NodeType): SyntaxNode[] {
    const clauses: SyntaxNode[] = [];
    this.expect("{");
    while (!this.at("}")) {
      const placeholder = this.placeholder(";", "}", "case", "default");
      clauses.push(placeholder ?? this.nested(() => this.clause(kind)));
      if (placeholder) this.accept(";");
    }
    this.advance();
    return clauses;
  }

  private clause(kind: NodeType): SyntaxNode {
    const { start } = this;
    const isDefault = this.accept("default");
    if (!isDefault) this.expect("case");
    const head = isDefault ? [] : this.caseHead(kind);
    this.expect(":");
    const { passed } = this;
    const statements = this.statementList();
    return this.node(isDefault ? "default_case" : kind, start, [...head, statements], statements?.end ?? passed);
  }

  private caseHead(kind: NodeType): SyntaxNode[] {
    if (kind === "expression_case") return [this.expressionList().in("value")];
    if (kind === "type_case") {
      const types = [this.type().in("type")];
      while (this.accept(",")) types.push(this.type().in("type"));
      return types;
    }
    const statement = this.simpleStatement();
    if (statement.type === "send_statement") return [statement.in("communication")];
    const left = statement.parts[0]!;
    const right = statement.parts.at(-1)!;
    const parts = left === right ? [right.in("right")] : [left, right.parts[0]!.in("right")];
    if (parts.at(-1)!.end !== statement.end) this.fail(statement.start);
    return [this.around("receive_statement", parts).in("communication")];
  }
}
