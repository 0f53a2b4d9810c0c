# Has tests use t.Context(), which needs Go 1.24: stringer-migrate -t test-context.yml
#
# That context is cancelled when its test ends, just before the cleanups run. So a call is rewritten only where nothing
# in sight can keep the context for later, or tell it from the old one. The others are reported.

- rewrite: context.$F() -> t.Context()
  from: [context, testing]
  inside: func $NAME(t *testing.T) { $$$BODY }
  where:
    - &empty F~^(Background|TODO)$
    - NAME~^Test
    # No cleanup, and nothing that outlives the test or looks at how the context ends.
    - &unkept BODY!~\b(Cleanup|AfterFunc|Do|Once\w*|go|Done|Err)\b|[!=]=\s*(ctx|context\.)|\bctx\s*[!=]=
    # Whatever is handed t may add a cleanup. Testify's assertions and subtests do not.
    - BODY!~(?<!(assert|require)\.\w+\(|func\()\bt\b(?!\.)|func\(t (?!\*testing\.T\))
  notInside: &escaping
    - $$$_ = $$$_
    - $_ == $_
    - $_ != $_
    - $_ <- $_

- rewrite: context.$F() -> b.Context()
  from: [context, testing]
  inside: func $NAME(b *testing.B) { $$$BODY }
  where:
    - *empty
    - NAME~^Benchmark
    - *unkept
    - BODY!~(?<!(assert|require)\.\w+\(|func\()\bb\b(?!\.)|func\(b (?!\*testing\.B\))
  notInside: *escaping

- rewrite: context.$F()
  from: [context, testing]
  inside: func $_($T *testing.$KIND) { $$$_ }
  where: [*empty, "KIND~^[TB]$"]
  message: use $T.Context() here, unless a cleanup or another test needs this context
  code: test-context
