package sampler_test

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"baberuth/core/base/kernel"
	"baberuth/core/matrix"
	"baberuth/core/matrix/galeryser"
	"baberuth/core/model"
	"baberuth/core/model/margins"
	"baberuth/core/sampler"
	"baberuth/internal/fixture"
)

// richClub has a few rows and columns that are far richer than the rest, and meet each other.
func richClub(t *testing.T) *matrix.Data {
	return fixture.FromCells(t, 400, 500, func(i, j int) bool {
		return (i+1)*(j+1)*(1+(7*i+13*j)%5) < 200 || j == i || j == 499-i/2
	})
}

// withStream returns a sampler with that stream version, and the saved state that it was restored
// from.
func withStream(t *testing.T, data *matrix.Data, options sampler.Options, version byte) (*sampler.Sampler, []byte) {
	task := fixture.Task(t, 1)
	state := newSampler(t, data, options).Save(task)
	body := state[:len(state)-crc32.Size]
	body[len("baberuth")+1] = version
	state = binary.LittleEndian.AppendUint32(body, crc32.ChecksumIEEE(body))
	s := sampler.Restore(task, state)
	return s, state
}

// inGroups is just large enough for its rows to pair within groups.
func inGroups(t *testing.T) *matrix.Data {
	return fixture.FromCells(t, 1025, 16_500, func(i, j int) bool { return (31*i*i+17*j*j+7*i*j)%10007%3 == 0 })
}

// Streams 1 and 2 differ only in how very rich lines are paired, and in whether lines pair
// within groups.
func TestEachStreamVersionKeepsItsNulls(t *testing.T) {
	for data, checksums := range map[*matrix.Data][]uint32{richClub(t): {3207108279, 1343098917},
		inGroups(t): {706509776, 113092417}} {
		for n, want := range checksums {
			s, saved := withStream(t, data, sampler.Options{Seed: 3, Steps: 9}, byte(n+1))
			for _, threads := range []int{1, 3} {
				null := drawSelection(t, s, threads, sampler.Selection{Count: 1})[0]
				if got := crc32.ChecksumIEEE([]byte(null)); got != want {
					t.Errorf("stream %d, %d threads: the null's checksum is %d, want %d", n+1, threads, got, want)
				}
			}
			if !slices.Equal(s.Save(fixture.Task(t, 1)), saved) {
				t.Errorf("stream %d: saving again changed the state", n+1)
			}
		}
	}
}

func TestRichRowsPairedByRankAgreeWithExactDraws(t *testing.T) {
	data := fixture.FromCells(t, 70, 70, func(i, j int) bool { return min(i, j) < 2 && i+j < 12 || j == i })
	s := newSampler(t, data, sampler.Options{})
	if uniform, _ := withStream(t, data, s.Options(), 1); draw(t, s, 1)[0] == draw(t, uniform, 1)[0] {
		t.Fatal("no row is rich enough to be paired by rank")
	}
	compareSamples(t, "rich rows", s, newSampler(t, data, sampler.Options{Method: margins.Exact}), 3000)
}

func TestPairingByRankMixesVeryRichLinesSooner(t *testing.T) {
	task, totals := fixture.Task(t, 1), make([]int, 5000)
	for i := range totals {
		totals[i] = int(300 / math.Sqrt(float64(i+1)))
	}
	data := matrix.NewData(task,
		galeryser.Build(task, matrix.Margins{Rows: totals, Cols: totals}, matrix.Descending(task, totals), nil))
	overlap := func(steps int, version byte) float64 {
		s, _ := withStream(t, data, sampler.Options{Steps: steps}, version)
		overlaps, _ := overlapsAndCheckerboards(t, s, 8)
		return stat.Mean(overlaps, nil)
	}
	mixed := overlap(100, 2)
	if byRank, uniform := overlap(8, 2)-mixed, overlap(8, 1)-mixed; byRank > uniform/2 {
		t.Errorf("the nulls share %.0f presences too many with the data, and %.0f with uniform partners", byRank, uniform)
	}
}

func TestHardCasesKeepTheirNullsWhenSavedOrGivenTheirSteps(t *testing.T) {
	designs := structuredMasks(1)
	for want, data := range map[uint32]*matrix.Data{
		3493047911: caseOf(t, twoMainlands).data, 678612383: designs["ranges around a lake"].Build(t),
		2229299512: designs["sparse ring"].Build(t), 2010664608: designs["undirected ring of 6"].Build(t),
	} {
		task, options := fixture.Task(t, 1), defaultsFor(data, 3)
		s := newSampler(t, data, options)
		options.Steps = s.Options().Steps
		for _, again := range []*sampler.Sampler{sampler.Restore(task, s.Save(task)), newSampler(t, data, options)} {
			if draw(t, again, 1)[0] != draw(t, s, 1)[0] || again.Options().StreamVersion != 3 {
				t.Errorf("%v: stream %d gives another null", data.Shape(), again.Options().StreamVersion)
			}
		}
		options.Steps = 9
		fixture.EachTier(t, func(tier kernel.Tier) {
			for _, threads := range []int{1, 3} {
				null := drawSelection(t, newSampler(t, data, options), threads, sampler.Selection{Count: 1})[0]
				if got := crc32.ChecksumIEEE([]byte(null)); got != want {
					t.Errorf("%v, %d threads: the null's checksum is %d, want %d", tier, threads, got, want)
				}
			}
		})
	}
}

// The second group has lonely lines too, but mixes well enough without extra trades.
func TestEachPoolKeepsItsOwnStream(t *testing.T) {
	groups := []*matrix.Data{
		caseOf(t, twoMainlands).data,
		caseOf(t, fixture.Corner{Islands: 301, Common: 163, Mainlands: 1, Endemics: 3, Strays: 2}).data,
	}
	const sites, species = 302, 166
	both := fixture.FromCells(t, 2*sites, species, func(i, j int) bool { return groups[i/sites].Matrix.Has(i%sites, j) })
	of := append(make([]int32, sites), slices.Repeat([]int32{1}, sites)...)
	task, s := fixture.Task(t, 1), newSampler(t, both, sampler.Options{Pools: model.Pools{Of: of}})
	want := draw(t, newSampler(t, groups[0], sampler.Options{}), 1)[0] + " " +
		draw(t, newSampler(t, groups[1], sampler.Options{}), 1)[0]
	if got := draw(t, sampler.Restore(task, s.Save(task)), 1)[0]; got != want ||
		!slices.Equal(s.Options().Pools.Streams, []int{3, 2}) {
		t.Errorf("streams %v; the same nulls: %t", s.Options().Pools.Streams, got == want)
	}
}

// This matrix is kept as bits, but traded as lists.
func TestALargeSparseMatrixKeepsItsNulls(t *testing.T) {
	data := fixture.FromCells(t, 6000, 3000, func(i, j int) bool { return (31*i*i+17*j*j+7*i*j)%10007 < 20+i*j%200*(i%2) })
	s := newSampler(t, data, sampler.Options{Seed: 3, Steps: 5})
	fixture.EachTier(t, func(tier kernel.Tier) {
		for _, threads := range []int{1, 3} {
			null := drawSelection(t, s, threads, sampler.Selection{Count: 1})[0]
			if got := crc32.ChecksumIEEE([]byte(null)); got != 4173416826 || data.Margins.Layout() != matrix.PackedBits {
				t.Errorf("%v, %d threads: the null's checksum is %d", tier, threads, got)
			}
		}
	})
}

// The narrow strata are mostly twins, and the others are of so many kinds that they store no pairings.
func TestManyStrataKeepTheirNulls(t *testing.T) {
	for height, want := range map[int]uint32{2: 204921789, 3: 2985644753} {
		data, strata := fixture.Random(t, 1000*height, 21, 0.4, 1), make([]int32, 1000*height)
		for i := range strata {
			strata[i] = int32(i / height)
		}
		null := drawSelection(t, newSampler(t, data, sampler.Options{Strata: strata}), 2, sampler.Selection{Count: 3})[2]
		if got := crc32.ChecksumIEEE([]byte(null)); got != want {
			t.Errorf("strata of %d rows: the null's checksum is %d, want %d", height, got, want)
		}
	}
}
