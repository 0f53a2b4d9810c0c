module example.test/tools

go 1.26.0

tool (
	github.com/dmarkham/enumer
	golang.org/x/tools/cmd/stringer
)

require (
	golang.org/x/mod v0.43.0
	golang.org/x/tools v0.53.0
)

require (
	github.com/dmarkham/enumer v1.7.2 // indirect
	github.com/pascaldekloe/name v1.0.0 // indirect
	golang.org/x/sync v0.25.0 // indirect
)
