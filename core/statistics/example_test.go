package statistics_test

import (
	"fmt"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/statistics"
)

// printer is a sink that prints each value.
type printer struct{}

func (printer) Put(offset int, indices []uint32, values []float64) {
	for n, index := range indices {
		fmt.Printf("pair %d: %.2f\n", offset+int(index), values[n])
	}
}

// This computes Jaccard's dissimilarity for the pairs of sites (0,1), (0,2) and (1,2).
func Example() {
	_, err := work.Run(work.Host{}, func(t *work.Task) {
		// The rows are three sites, and each lists which of four species it has.
		sites := matrix.NewLists(t, []int{3, 2, 2}, 4)
		for site, species := range [][]uint32{{0, 1, 2}, {0, 1}, {2, 3}} {
			sites.SetRow(site, species)
		}
		study := statistics.Study{Data: matrix.NewData(t, sites), Species: matrix.Cols}

		jaccard := statistics.Find(t, "jaccard", statistics.PerSitePair)
		evaluator := jaccard.Bind(t, study).NewEvaluator(t)
		evaluator.Evaluate(t, statistics.NewInput(study), printer{})
	})
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// pair 0: 0.33
	// pair 1: 0.75
	// pair 2: 1.00
}
