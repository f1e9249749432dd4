module baberuth

go 1.24.0

require (
	github.com/mattn/go-pointer v0.0.1
	github.com/pbnjay/memory v0.0.0-20210728143218-7b4eea64cf58
	go.uber.org/automaxprocs v1.6.0
	golang.org/x/sys v0.41.0
	golang.org/x/text v0.34.0
	gonum.org/v1/gonum v0.17.0
	pgregory.net/rapid v1.2.0
)
