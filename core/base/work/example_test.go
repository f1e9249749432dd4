package work_test

import (
	"fmt"

	"baberuth/core/base/work"
)

// A computation claims its memory, and fills it on two threads.
func Example() {
	_, err := work.Run(work.Host{Threads: 2}, func(t *work.Task) {
		const costEach = 2 // a rough guess, in nanoseconds
		squares := work.Make[int](t, 1_000_000)
		t.Each(len(squares), work.Grain(costEach), func(t *work.Task, _, low, high int) {
			for i := low; i < high; i++ {
				squares[i] = i * i
			}
			t.Spend(costEach * (high - low)) // an interrupt would end the loop here
		})
		fmt.Println(squares[:5], squares[999_999])
	})
	fmt.Println(err)
	// Output:
	// [0 1 4 9 16] 999998000001
	// <nil>
}
