package record_test

import (
	"fmt"

	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

// This reads some options, and then asks for one of them as the wrong type.
func Example() {
	options := record.Record{record.Of("model", "rows"), record.Of("n", 999.0)}
	_, err := work.Run(work.Host{}, func(t *work.Task) {
		options.Allow(t, "model", "n", "seed")
		fmt.Println(options.Text(t, "model", "margins"))
		fmt.Println(options.Whole(t, "n", 100))  // converted from a float64
		fmt.Println(options.Whole(t, "seed", 1)) // absent, so the fallback
		options.Number(t, "model", 0)            // fails the task
	})
	fmt.Println(err)
	// Output:
	// rows
	// 999
	// 1
	// `model` must be one number, not text
}
