module baberuth

go 1.24.0

require (
	golang.org/x/sys v0.41.0
	gonum.org/v1/gonum v0.17.0
	pgregory.net/rapid v1.2.0
)
