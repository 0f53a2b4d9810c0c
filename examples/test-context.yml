# Has tests use t.Context(), which needs Go 1.24: stringer-migrate -t test-context.yml
#
# That context is cancelled when its test ends, just before the cleanups run. So a call is rewritten only where nothing
# in the test can keep the context for later, or tell it from the old one. The others are reported. A rule cannot see
# whether a function that is given the context stores it for other tests, so run them afterwards.

- rewrite: context.$F() -> t.Context()
  since: 1.24
  from: [context, testing]
  inside: func $NAME(t *testing.T) { $$$BODY }
  where:
    - &empty F~^(Background|TODO)$
    - NAME~^Test
    # No cleanup, and nothing that outlives the test or looks at how the context ends.
    - BODY!~\b(Cleanup|AfterFunc|Once\w*|[oO]nce|go|Done|Err)\b
    # Whatever is handed t may add a cleanup. Testify's assertions and subtests do not.
    - BODY!~(?<!(assert|require)\.\w+\(|func\()\bt\b(?!\.)|func\(t (?!\*testing\.T\))
    # The context has no name but ctx, which is not compared, sent or assigned to anything.
    - BODY!~(?<!\bctx :)= context\.(Background|TODO)\(\)|[=-] ctx\b|\bctx [!=]=|(?<!\berr|\b_) = .*\bctx\b
  notInside:
    - $$$_ = $$$_
    - $_ == $_
    - $_ != $_
    - $_ <- $_

- rewrite: context.$F()
  since: 1.24
  from: [context, testing]
  inside: func $_($T *testing.$KIND, $$$_) $$$_ { $$$_ }
  where: [*empty, "KIND~^[TB]$", T!~^_$]
  message: use $T.Context() here, unless a cleanup or another test needs this context
  code: test-context
