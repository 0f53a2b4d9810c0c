// The node types and their fields. The names are those of tree-sitter-go, and scripts are written against them.

const EXPRESSIONS = [
  "binary_expression",
  "call_expression",
  "composite_literal",
  "false",
  "float_literal",
  "func_literal",
  "identifier",
  "imaginary_literal",
  "index_expression",
  "int_literal",
  "interpreted_string_literal",
  "iota",
  "nil",
  "parenthesized_expression",
  "raw_string_literal",
  "rune_literal",
  "selector_expression",
  "slice_expression",
  "true",
  "type_assertion_expression",
  "type_conversion_expression",
  "type_instantiation_expression",
  "unary_expression",
] as const;
const NAMED_TYPES = ["type_identifier", "qualified_type", "generic_type"] as const;
const LITERAL_TYPES = [
  ...NAMED_TYPES,
  "array_type",
  "implicit_length_array_type",
  "slice_type",
  "map_type",
  "struct_type",
] as const;
/** Node types that the parser accepts before a composite literal's `{`, even if they are no type, as in `a.b.c{}`. */
const NON_TYPE_NAMES = ["selector_expression", "index_expression", "type_instantiation_expression"] as const;
const BARE_TYPES = [
  ...LITERAL_TYPES,
  "channel_type",
  "function_type",
  "interface_type",
  "negated_type",
  "pointer_type",
] as const;
const TYPES = [...BARE_TYPES, "parenthesized_type"] as const;
/** The node types allowed as an operand. As in go/parser they include types, for code such as `struct{ T }.M`. */
const OPERANDS = [...EXPRESSIONS, ...TYPES] as const;
const SIMPLE_STATEMENTS = [
  "assignment_statement",
  "dec_statement",
  "expression_statement",
  "inc_statement",
  "send_statement",
  "short_var_declaration",
] as const;
const STRINGS = ["interpreted_string_literal", "raw_string_literal"] as const;

const SIGNATURE = { parameters: ["parameter_list"], "result?": [...BARE_TYPES, "parameter_list"] } as const;
const FUNCTION = { ...SIGNATURE, "type_parameters?": ["type_parameter_list"], "body?": ["block"] } as const;
const VALUE_SPEC = { name: ["identifier"], "type?": TYPES, "value?": ["expression_list"] } as const;
const TYPE_SPEC = { name: ["type_identifier"], "type_parameters?": ["type_parameter_list"], type: TYPES } as const;
const RECEIVING = { "left?": ["expression_list"], right: OPERANDS } as const;

/** For each node type, the types that each field can hold. A `?` marks a field that may be missing. */
export const SHAPES = {
  source_file: {},
  comment: {},
  operator: {},
  run: {},
  ERROR: {},

  package_clause: {},
  import_declaration: {},
  import_spec_list: {},
  import_spec: { "name?": ["blank_identifier", "dot", "package_identifier"], path: STRINGS },
  const_declaration: {},
  const_spec: VALUE_SPEC,
  var_declaration: {},
  var_spec_list: {},
  var_spec: VALUE_SPEC,
  type_declaration: {},
  type_spec: TYPE_SPEC,
  type_alias: TYPE_SPEC,
  function_declaration: { ...FUNCTION, name: ["identifier"] },
  method_declaration: { ...FUNCTION, receiver: ["parameter_list"], name: ["field_identifier"] },
  parameter_list: {},
  parameter_declaration: { "name?": ["identifier"], type: TYPES },
  variadic_parameter_declaration: { "name?": ["identifier"], type: TYPES },
  type_parameter_list: {},
  type_parameter_declaration: { name: ["identifier"], type: ["type_constraint"] },
  type_constraint: {},

  array_type: { length: OPERANDS, element: TYPES },
  implicit_length_array_type: { element: TYPES },
  slice_type: { element: TYPES },
  map_type: { key: TYPES, value: TYPES },
  channel_type: { value: TYPES },
  function_type: SIGNATURE,
  pointer_type: {},
  negated_type: {},
  parenthesized_type: {},
  qualified_type: { package: ["package_identifier"], name: ["type_identifier"] },
  generic_type: { type: ["negated_type", "qualified_type", "type_identifier"], type_arguments: ["type_arguments"] },
  type_arguments: {},
  type_elem: {},
  struct_type: {},
  field_declaration_list: {},
  field_declaration: { "name?": ["field_identifier"], type: TYPES, "tag?": STRINGS },
  interface_type: {},
  method_elem: { ...SIGNATURE, name: ["field_identifier"] },

  block: {},
  statement_list: {},
  empty_statement: {},
  expression_statement: {},
  send_statement: { channel: OPERANDS, value: OPERANDS },
  inc_statement: {},
  dec_statement: {},
  assignment_statement: { left: ["expression_list"], operator: ["operator"], right: ["expression_list"] },
  short_var_declaration: { left: ["expression_list"], right: ["expression_list"] },
  labeled_statement: { label: ["label_name"] },
  fallthrough_statement: {},
  break_statement: {},
  continue_statement: {},
  goto_statement: {},
  return_statement: {},
  go_statement: {},
  defer_statement: {},
  if_statement: {
    "initializer?": SIMPLE_STATEMENTS,
    condition: OPERANDS,
    consequence: ["block"],
    "alternative?": ["block", "if_statement"],
  },
  for_statement: { body: ["block"] },
  for_clause: { "initializer?": SIMPLE_STATEMENTS, "condition?": OPERANDS, "update?": SIMPLE_STATEMENTS },
  range_clause: RECEIVING,
  expression_switch_statement: { "initializer?": SIMPLE_STATEMENTS, "value?": OPERANDS },
  expression_case: { value: ["expression_list"] },
  default_case: {},
  type_switch_statement: { "initializer?": SIMPLE_STATEMENTS, "alias?": ["expression_list"], value: OPERANDS },
  type_case: { type: TYPES },
  select_statement: {},
  communication_case: { communication: ["receive_statement", "send_statement"] },
  receive_statement: RECEIVING,

  expression_list: {},
  binary_expression: { left: OPERANDS, operator: ["operator"], right: OPERANDS },
  unary_expression: { operator: ["operator"], operand: OPERANDS },
  parenthesized_expression: {},
  call_expression: { function: OPERANDS, "type_arguments?": ["type_arguments"], arguments: ["argument_list"] },
  argument_list: {},
  variadic_argument: {},
  selector_expression: { operand: OPERANDS, field: ["field_identifier"] },
  index_expression: { operand: OPERANDS, index: OPERANDS },
  slice_expression: { operand: OPERANDS, "start?": OPERANDS, "end?": OPERANDS, "capacity?": OPERANDS },
  type_assertion_expression: { operand: OPERANDS, type: TYPES },
  type_conversion_expression: { type: TYPES, operand: OPERANDS },
  type_instantiation_expression: { type: OPERANDS },
  composite_literal: { type: [...LITERAL_TYPES, ...NON_TYPE_NAMES], body: ["literal_value"] },
  literal_value: {},
  literal_element: {},
  keyed_element: { key: ["literal_element"], value: ["literal_element"] },
  func_literal: { ...SIGNATURE, body: ["block"] },

  identifier: {},
  type_identifier: {},
  field_identifier: {},
  package_identifier: {},
  blank_identifier: {},
  label_name: {},
  dot: {},
  true: {},
  false: {},
  nil: {},
  iota: {},
  int_literal: {},
  float_literal: {},
  imaginary_literal: {},
  rune_literal: {},
  raw_string_literal: {},
  raw_string_literal_content: {},
  interpreted_string_literal: {},
  interpreted_string_literal_content: {},
  escape_sequence: {},
} as const;

type ElementOf<L> = L extends readonly (infer T)[] ? T : never;
type FieldsOf<S> = { [K in keyof S as K extends `${string}?` ? never : K]: ElementOf<S[K]> } & {
  [K in keyof S as K extends `${infer Name}?` ? Name : never]?: ElementOf<S[K]>;
};

export type Fields = { [T in keyof typeof SHAPES]: FieldsOf<(typeof SHAPES)[T]> };

export const FIELDS: Readonly<Record<string, readonly string[]>> = Object.fromEntries(
  Object.entries(SHAPES).map(([type, shape]) => [type, Object.keys(shape).map((name) => name.replace("?", ""))]),
);

export const TYPE_NODES: ReadonlySet<string> = new Set(TYPES);

/** The node types of all expressions and types, which Go's grammar does not keep apart. */
export const TERMS: ReadonlySet<string> = new Set(OPERANDS);

export const FUNCTIONS: ReadonlySet<string> = new Set(["function_declaration", "method_declaration", "func_literal"]);

export const SPEC_TYPES: ReadonlySet<string> = new Set([
  "import_spec",
  "const_spec",
  "var_spec",
  "type_spec",
  "type_alias",
]);
export const STATEMENTS: ReadonlySet<string> = new Set([
  ...Object.keys(SHAPES).filter((type) => type.endsWith("_statement") && type !== "receive_statement"),
  ...["block", "short_var_declaration", "const_declaration", "var_declaration", "type_declaration"],
]);

/** Maps a node type to the keyword that every node of that type contains, if there is one. */
export const KEYWORDS: Readonly<Record<string, string | undefined>> = Object.fromEntries(
  Object.entries({
    break: "break_statement",
    case: "communication_case expression_case type_case",
    chan: "channel_type",
    const: "const_declaration",
    continue: "continue_statement",
    default: "default_case",
    defer: "defer_statement",
    fallthrough: "fallthrough_statement",
    for: "for_statement",
    func: "func_literal function_declaration function_type method_declaration",
    go: "go_statement",
    goto: "goto_statement",
    if: "if_statement",
    import: "import_declaration",
    interface: "interface_type",
    map: "map_type",
    package: "package_clause",
    range: "range_clause",
    return: "return_statement",
    select: "select_statement",
    struct: "struct_type",
    switch: "expression_switch_statement type_switch_statement",
    type: "type_declaration",
    var: "var_declaration",
  }).flatMap(([word, types]) => types.split(" ").map((type) => [type, word])),
);

/** Maps some node types that have no keyword to text that every node of that type contains. */
export const SIGNS: Readonly<Record<string, string | undefined>> = { comment: "/", short_var_declaration: ":=" };
