# The nearest that ast-grep comes to examples/pkg-errors.yml. These rules take every `errors` for github.com/pkg/errors,
# do not ask whether the results change the tested variable, and leave imports as they are. Without a change of import,
# the rule for `New`, `Is`, `As` and `Unwrap` has nothing to write, so it only reports.
id: cause
language: go
rule:
  pattern:
    context: "func _() { _ = errors.Cause }"
    selector: selector_expression
message: errors.Cause does not see through %w
---
id: standard
language: go
rule:
  pattern:
    context: "func _() { _ = errors.$F }"
    selector: selector_expression
constraints:
  F: { regex: ^(New|Is|As|Unwrap)$ }
message: import errors for this
---
id: errorf
language: go
rule:
  pattern:
    context: "func _() { _ = errors.Errorf($FORMAT, $$$ARGS) }"
    selector: call_expression
constraints:
  FORMAT: { regex: '^"([^"%\\]|\\[nt"]|%[-+#0-9. ]*[a-vx-zA-Z%])*"$' }
fix: fmt.Errorf($FORMAT, $$$ARGS)
---
id: wrap
language: go
rule:
  pattern:
    context: "func _() { _ = errors.$F($ERR, $TEXT) }"
    selector: call_expression
  inside:
    kind: return_statement
    stopBy: end
    not: { regex: \bfunc\b }
    inside:
      kind: if_statement
      stopBy: { not: { any: [{ kind: statement_list }, { kind: block }] } }
      has: { field: condition, pattern: $ERR != nil }
constraints:
  F: { regex: ^(Wrap|WithMessage)$ }
fix: 'fmt.Errorf("%s: %w", $TEXT, $ERR)'
---
id: wrapf
language: go
rule:
  pattern:
    context: "func _() { _ = errors.$F($ERR, $FORMAT, $$$ARGS) }"
    selector: call_expression
  inside:
    kind: return_statement
    stopBy: end
    not: { regex: \bfunc\b }
    inside:
      kind: if_statement
      stopBy: { not: { any: [{ kind: statement_list }, { kind: block }] } }
      has: { field: condition, pattern: $ERR != nil }
constraints:
  F: { regex: ^(Wrapf|WithMessagef)$ }
fix: 'fmt.Errorf("%s: %w", fmt.Sprintf($FORMAT, $$$ARGS), $ERR)'
---
id: with-stack
language: go
rule:
  pattern:
    context: "func _() { _ = errors.WithStack($ERR) }"
    selector: call_expression
  inside: { kind: expression_list, inside: { kind: return_statement } }
fix: $ERR
---
id: left
language: go
rule:
  pattern:
    context: "func _() { _ = errors.$F }"
    selector: selector_expression
constraints:
  F: { not: { regex: ^(Cause|New|Is|As|Unwrap)$ } }
message: errors.$F may be left to do by hand
