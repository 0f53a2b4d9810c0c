# Leaves github.com/pkg/errors for the standard library: stringer-migrate -t pkg-errors.yml
#
# Each error keeps its message, stays nil where it was, and still unwraps for errors.Is and errors.As. What goes is the
# stack trace, and the chain that errors.Cause follows. So settle each pkg-errors-cause finding before you write.
# Wrapping came with Go 1.13, so an older module is only told what is left.

- rewrite: errors.Cause
  from: &old github.com/pkg/errors
  message: errors.Cause does not see through %w; use errors.Is or errors.As
  code: pkg-errors-cause

- rewrite: errors.$F -> errors.$F
  since: 1.13
  from: *old
  imports: errors
  where: F~^(New|Is|As|Unwrap)$

# Only fmt.Errorf knows %w, so the format must be in sight.
- rewrite: errors.Errorf($FORMAT, $$$ARGS) -> fmt.Errorf($FORMAT, $$$ARGS)
  from: *old
  imports: fmt
  where: FORMAT~^"([^"%\\]|\\[nt"]|%[-+#0-9. ]*[a-vx-zA-Z%])*"$

# Wrap and its kin give nil for nil, and fmt.Errorf does not. These rules take only a variable that has just been tested.
- rewrite: |
    errors.$F($ERR, $TEXT) -> fmt.Errorf("%s: %w", $TEXT, $ERR)
  since: 1.13
  from: *old
  imports: fmt
  inside: &tested
    - if $$$_; $ERR != nil { return $$$RESULTS }
    - return $$$RESULTS
  where:
    - F~^(Wrap|WithMessage)$
    - &variable RESULTS does not change ERR
    - &direct RESULTS!~\bfunc\b

- rewrite: |
    errors.$F($ERR, $FORMAT, $$$ARGS) -> fmt.Errorf("%s: %w", fmt.Sprintf($FORMAT, $$$ARGS), $ERR)
  since: 1.13
  from: *old
  imports: fmt
  inside: *tested
  where: [F~^(Wrapf|WithMessagef)$, *variable, *direct]

- rewrite: return $$$OTHERS, errors.WithStack($ERR) -> return $$$OTHERS, $ERR
  from: *old

- rewrite: errors.$F
  from: *old
  where: F!~^Cause$
  message: errors.$F is left to do by hand; mind that Wrap, WithMessage and WithStack give nil for nil
  code: pkg-errors
