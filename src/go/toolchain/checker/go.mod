module stringer-migrate/checker

go 1.22
