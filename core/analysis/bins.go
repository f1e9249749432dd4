package analysis

import (
	"fmt"
	"strconv"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
	"baberuth/core/question"
	"baberuth/core/statistics"
)

// binOptions give the bin of each species, or else the least size of bins that are to be cut from the tree.
var binOptions = append([]string{"bins", "bin_size"}, names.LabelFields("bins")...)

// bins divides the species. Every group of sites has the same ones, so that the groups can be compared bin by bin.
type bins struct {
	division
	areCut bool
}

// readBins returns nil if the options ask for none.
func readBins(t *work.Task, study statistics.Study, given record.Record, relatives *relatives) *bins {
	switch {
	case given.Has("bins") && given.Has("bin_size"):
		t.Fail(fault.Argument, "give `bins` or `bin_size`, not both")
	case given.Has("bins") && relatives.added != nil:
		t.Fail(fault.Argument, "`bins` labels the matrix's species, but pool = \"tree\" adds others; "+
			"give the least size of a bin, or add those species to the matrix")
	case given.Has("bins"):
		return &bins{division: readDivision(t, given, "bins", study.Species, names.ReadLines(t, given, study.Data.Shape()))}
	case !given.Has("bin_size"):
		return nil
	}
	least := given.Whole(t, "bin_size", 0)
	if least < 2 {
		t.Fail(fault.Argument, "`bins` must label the species, or be the least size of a bin, such as 24; not %d", least)
	}
	if study.Tree == nil { // each group has its own
		relatives.measure(t, &study, relatives.chosen, nil)
	}
	ofSpecies, count := study.Tree.Bins(t, least)
	b := &bins{areCut: true}
	b.of, b.members = ofSpecies, names.RowsByCode(t, ofSpecies, count, len(ofSpecies))
	for n := range count {
		b.labels = work.Append(t, b.labels, strconv.Itoa(n+1))
	}
	return b
}

// plan gives the number of each species' bin, and for the user's own labels the host's code of each.
func (b *bins) plan() record.Record {
	plan := record.Record{record.Of("bin_count", int32(len(b.labels))), record.Of("species_bins", b.of...)}
	if b.areCut {
		return plan
	}
	return append(plan, record.Of("bin_codes", b.codes...))
}

// sizes counts the species of each bin.
func (b *bins) sizes(t *work.Task) []int32 {
	sizes := work.Make[int32](t, len(b.members))
	for bin, species := range b.members {
		sizes[bin] = int32(len(species))
	}
	return sizes
}

// shares returns each bin's share of each site.
func (b *bins) shares(t *work.Task, study statistics.Study) [][]float64 {
	side := study.Species.Other()
	shares, sums := work.Make[[]float64](t, len(b.labels)), study.Data.Sums(t)[side]
	for bin := range shares {
		shares[bin] = work.Make[float64](t, len(sums))
	}
	matrix.NewView(study.Data).EachLine(t, side, work.UpTo[uint32](t, len(sums)),
		func(site int, species []uint32, counts []float64) {
			for n, k := range species {
				shares[b.of[k]][site] += counts[n] / sums[site]
			}
		})
	return shares
}

func (b *bins) cautions(t *work.Task, study statistics.Study) (cautions []string) {
	if b.areCut && study.Unrooted {
		cautions = append(cautions, question.RootCaution("the bins"))
		t.Notify(fault.Question, "%s", cautions[0])
	}
	// Four species have 24 orders, so over 2.5% of the shuffles tie with the data.
	const fewestForSelection = 5
	small := 0
	for _, species := range b.members {
		if len(species) < fewestForSelection {
			small++
		}
	}
	if small > 0 {
		cautions = append(cautions, fmt.Sprintf("selection cannot show in a bin of under %d species, as in %d of the %s",
			fewestForSelection, small, fault.Count(len(b.members), "bin")))
	}
	return cautions
}
