package summary_test

import (
	"fmt"

	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/core/summary"
)

// This compares an observed value of 8 with the values on nine nulls. Two of those are at least as
// large, and the data counts as one more, so the p-value is 3 / 10.
func ExampleCompare() {
	_, err := work.Run(work.Host{}, func(t *work.Task) {
		simulated := []float64{1, 2, 3, 4, 5, 6, 7, 8, 9}
		c := summary.Compare(t, statistics.Statistic{Name: "mine"}, 8, simulated, nil, summary.Greater)
		fmt.Printf("mean %g, sd %.2f, effect size %.2f, p %g\n", c.Mean, c.SD, c.SES, c.PValue)
		fmt.Println(c.Note)
	})
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// mean 5, sd 2.74, effect size 1.10, p 0.3
	// not significantly different from the nulls at the 5% level
}
