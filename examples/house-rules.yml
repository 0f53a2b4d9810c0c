# Rules that only report. In CI: stringer-migrate -t house-rules.yml --strict
# To allow one place, mark it // stringer-migrate:ignore.

- rewrite: os.Exit($_)
  from: os
  notInside:
    - func main() { $$$_ }
    - func TestMain($_) { $$$_ }
  message: os.Exit skips deferred calls; return an error, and exit in main
  code: no-exit

- rewrite: http.$F($$$_)
  from: net/http
  where: F~^(Get|Head|Post|PostForm)$
  message: http.$F has no timeout and no context; use a client of your own
  code: no-default-client

- rewrite: time.Sleep($_)
  from: [time, testing]
  inside: func $NAME($_ *testing.T) { $$$_ }
  notInside: synctest.Test($$$_)
  message: $NAME sleeps; wait for the event, or from Go 1.25 use testing/synctest
  code: no-sleep

- query: |
    (for_statement body: (block (statement_list (defer_statement) @match)))
  message: this runs when the function returns, and not at the end of the iteration
  code: defer-in-loop
