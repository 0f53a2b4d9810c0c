# Writes `for i := 0; i < n; i++` with range, which needs Go 1.22: stringer-migrate -t range-int.yml
#
# From that version each turn has its own i in both forms. But range takes its bound once, ignores what the body does
# to i, and gives i the type of the bound. A named constant may be 'z' or 1e3, so those are left to range-int.ts.

# A number.
- rewrite: &counted for $I := 0; $I < $N; $I++ { $$$B } -> for $I := range $N { $$$B }
  since: 1.22
  where: [&digits N~^\d+$, B uses I, B does not change I]
- rewrite: &repeated for $I := 0; $I < $N; $I++ { $$$B } -> for range $N { $$$B }
  since: 1.22
  where: [*digits, B does not use I]

# A variable that stays put. It is compared with i, so it is an int.
- rewrite: *counted
  since: 1.22
  where: [N is not constant, N does not use I, B does not change N, B uses I, B does not change I]
- rewrite: *repeated
  since: 1.22
  where: [N is not constant, N does not use I, B does not change N, B does not use I]

# The length of a slice. That of a map or a channel changes with no assignment.
- rewrite: for $I := 0; $I < len($S); $I++ { $$$B } -> for $I := range $S { $$$B }
  since: 1.22
  where: [B does not change S, B uses I, B does not change I, S is slice]
- rewrite: for $I := 0; $I < len($S); $I++ { $$$B } -> for range $S { $$$B }
  since: 1.22
  where: [B does not change S, B does not use I, S is slice]
