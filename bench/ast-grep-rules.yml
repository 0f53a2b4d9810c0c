id: stringer
language: go
rule:
  pattern: _ = x[$A-$B]
  inside:
    kind: function_declaration
    stopBy: end
    has: { field: name, regex: "^_$" }
fix: var _ [0]struct{} = [$A - $B]struct{}{}
---
id: inline
language: go
rule:
  pattern: var _ = [1]struct{}{}[$A-$B]
fix: var _ [0]struct{} = [$A - $B]struct{}{}
