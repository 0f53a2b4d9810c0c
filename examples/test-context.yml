# Has tests use t.Context(), which needs Go 1.24: stringer-migrate -t test-context.yml
#
# That context is cancelled when its test ends, just before the cleanups run. So a call is rewritten only in a test
# that stores nothing, and does nothing with its context but pass it on. The others are reported. A rule cannot see
# whether a function that is given the context stores it for other tests, so run them afterwards.

- rewrite: ctx := context.$F() -> ctx := t.Context()
  since: 1.24
  from: [context, testing]
  inside: &test func $NAME(t *testing.T) { $$$BODY }
  where: &safe
    - &empty F~^(Background|TODO)$
    - NAME~^Test
    # No cleanup, and nothing that outlives the test or looks at how the context ends.
    - BODY!~\b(Cleanup|AfterFunc|Once\w*|[oO]nce|go|Done|Err)\b
    # Whatever is handed t may add a cleanup. Testify's assertions and subtests do not.
    - BODY!~(?<!(assert|require)\.\w+\(|func\()\bt\b(?!\.)|func\(t (?!\*testing\.T\))
    # Outside its strings the test sends nothing, and assigns to nothing but err and _.
    - BODY!~(?m)^([^"\n]|"([^"\\\n]|\\.)*")*?((?<![:=!<>]|(^|\bif)\s*(err|_) )=(?!=)|\S <- )
    # ctx is only declared, or passed as a first argument.
    - BODY!~\bctx\b(?!(, \w+)? :=| context\.Context|(?<=\w\(\s*ctx)[,)])

- rewrite: $CALL(context.$F(), $$$ARGS) -> $CALL(t.Context(), $$$ARGS)
  since: 1.24
  from: [context, testing]
  inside: *test
  where: *safe

- rewrite: context.$F()
  since: 1.24
  from: [context, testing]
  inside: func $_($T *testing.$KIND, $$$_) $$$_ { $$$_ }
  where: [*empty, "KIND~^[TB]$", T!~^_$]
  message: use $T.Context() here, unless a cleanup or another test needs this context
  code: test-context
