package analysis_test

import (
	"fmt"

	"baberuth/core/analysis"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
	"baberuth/core/sampler"
	"baberuth/core/summary"
)

// This tests the C-score of a matrix against 999 nulls with the same margins.
func Example() {
	_, err := work.Run(work.Host{}, func(t *work.Task) {
		// Four sites have the species 0, 1 and 2, and the other four have 3, 4 and 5.
		sites := matrix.NewLists(t, []int{3, 3, 3, 3, 3, 3, 3, 3}, 6)
		for site := range 4 {
			sites.SetRow(site, []uint32{0, 1, 2})
			sites.SetRow(4+site, []uint32{3, 4, 5})
		}
		data := matrix.NewData(t, sites)

		test, _ := analysis.NewTest(t, data, record.Record{record.Of("test", "null_test"), record.Of("statistic", "c_score")})
		s := sampler.New(t, data, sampler.Options{Seed: 1})
		test.Run(t, s, summary.Range{Count: 999})
		test.Tabulate(t, s, func(table record.Record) {
			fmt.Println("observed:", table.Numbers(t, "observed")[0])
			fmt.Println(table.Texts(t, "note")[0])
		})
	})
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// observed: 9.6
	// higher than in the nulls: species co-occur less than expected (segregation)
}
