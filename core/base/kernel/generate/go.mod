module baberuth/core/base/kernel/generate

go 1.24.0

require (
	baberuth v0.0.0
	github.com/mmcloughlin/avo v0.6.0
)

require (
	golang.org/x/mod v0.33.0 // indirect
	golang.org/x/sync v0.19.0 // indirect
	golang.org/x/tools v0.42.0 // indirect
)

replace baberuth => ../../../..
