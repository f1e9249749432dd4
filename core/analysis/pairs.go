package analysis

import (
	"baberuth/core/record"
	"baberuth/core/room"
	"baberuth/core/statistics"
	"baberuth/core/summary"
	"baberuth/core/work"
)

// pairTest tallies the sites that each pair of species shares.
var pairTest = design{
	options: []string{"adjust"},
	plan: func(t *work.Task, test *Test, given record.Record) record.Record {
		adjust := work.Must(summary.ParseAdjustment(given.Text(t, "adjust", "BH")))(t)
		pairs, partBytes := test.study.Count(statistics.PerSpeciesPair), float64(8*summary.TallyFields*given.Number(t, "parts", 0))
		room.Pairs.Check(t, float64(pairs), summary.TallyBytes+partBytes)
		test.gauge, test.summary = PairTallies(t, test.study, work.Make[float64](t, summary.TallyFields*pairs), adjust)
		return nil
	},
	rows: func(t *work.Task, study statistics.Study) record.Record {
		first, second := SpeciesPairs(t, study)
		return record.Record{record.Of("species_1", first...), record.Of("species_2", second...)}
	},
}

// PairTallies returns the gauge of shared sites, and its summary over those sums.
func PairTallies(t *work.Task, study statistics.Study, sums []float64, adjust summary.Adjustment) (*Gauge, *summary.Tallies) {
	gauge := NewGauge(t, study, statistics.PerSpeciesPair, statistics.SharedSites)
	return gauge, &summary.Tallies{Observed: gauge.Observe(t), Sums: sums, Adjust: adjust, Noun: "pair"}
}

// SpeciesPairs returns the positions of the two species of each pair.
func SpeciesPairs(t *work.Task, study statistics.Study) (first, second []int32) {
	species, pairs := int32(len(study.Data.Margins.Totals(study.Species))), study.Count(statistics.PerSpeciesPair)
	first, second = work.Make[int32](t, pairs)[:0], work.Make[int32](t, pairs)[:0]
	for i := range species {
		for j := i + 1; j < species; j++ {
			first, second = append(first, i), append(second, j)
		}
		t.Spend(int(species))
	}
	return first, second
}
