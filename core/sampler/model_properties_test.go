package sampler_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"maps"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/internal/fixture"
)

// sumsByStratum returns each row's sum within each stratum of the columns.
func sumsByStratum(c cells, labels []int32) map[[2]int]float64 {
	found := map[[2]int]float64{}
	for i, row := range c {
		for j, value := range row {
			if value > 0 && labels != nil {
				found[[2]int{i, int(labels[j])}] += value
			} else if value > 0 {
				found[[2]int{i}] += value
			}
		}
	}
	return found
}

func checkFixedCells(t *rapid.T, data *matrix.Data, observed, null cells) {
	for i, row := range null {
		for j, value := range row {
			if (data.Fixed != nil && data.Fixed.Matrix.Has(i, j) || data.IsOneMode() && i == j) && value != observed[i][j] {
				t.Fatalf("the fixed cell (%d, %d) changed", i, j)
			}
			if data.Graph == matrix.Undirected && value != null[j][i] {
				t.Fatalf("the cell (%d, %d) differs from its mirror", i, j)
			}
		}
	}
}

func TestNullsKeepWhatTheirModelSays(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		data, options := fixture.AnyModel(t)
		task, s := fixture.Task(t, 1), newSampler(t, data, options)
		o, kind := options.Resolve(task)
		bounds, observed := kind.Fit(task, model.Fitted{Data: data}, o).Bounds, matrix.NewView(s.Data())
		s.Each(task, sampler.Selection{Count: 2}, func(*work.Task) sampler.Visitor {
			return func(task *work.Task, _ int, null model.Null) {
				view := null.View(task)
				if !reflect.DeepEqual(fixture.CellsOf(task, view, matrix.Rows),
					fixture.CellsOf(task, view, matrix.Cols).Transposed()) {
					t.Fatal("the rows and the columns disagree")
				}
				checkFixedCells(t, s.Data(), fixture.CellsOf(task, observed, matrix.Rows), fixture.CellsOf(task, view, matrix.Rows))
				for side := range matrix.Side(2) {
					got, want := fixture.CellsOf(task, view, side), fixture.CellsOf(task, observed, side)
					labels := o.Labels(side.Other())
					totals := fixture.MarginsOf(view.Lines(task, side)).Rows
					switch {
					case !slices.Equal(view.Totals(task, side), totals):
						t.Fatalf("%+v: wrong totals", o)
					case (kind.KeepsFill || kind.Counts) && sum(sums(got)) != sum(sums(want)):
						t.Fatalf("%+v changed the grand total", o)
					case kind.Totals[side] &&
						!maps.Equal(sumsByStratum(presences(got), labels), sumsByStratum(presences(want), labels)):
						t.Fatalf("%+v changed the presences of a %s", o, side)
					case kind.Sums(o.Abundances)[side] && !maps.Equal(sumsByStratum(got, labels), sumsByStratum(want, labels)):
						t.Fatalf("%+v changed the sum of a %s", o, side)
					case view.Presences() > bounds.Presences || slices.Max(slices.Concat(got...)) > bounds.Largest:
						t.Fatalf("%+v went beyond %+v", o, bounds)
					}
				}
			}
		})
	})
}

func TestNullsOfEveryModelDependOnlyOnTheirNumber(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		data, options := fixture.AnyModel(t)
		task, s := fixture.Task(t, 1), newSampler(t, data, options)
		restored := sampler.Restore(task, s.Save(task))
		inOrder := drawCells(t, s, 1, sampler.Selection{Count: 3})
		picked := drawCells(t, restored, 3, sampler.Selection{Count: 2, Numbers: []int64{2, 0}})
		if !reflect.DeepEqual(picked, []cells{inOrder[2], inOrder[0]}) ||
			!reflect.DeepEqual(restored.Options(), s.Options()) {
			t.Fatalf("%+v changed", options)
		}
	})
}

func TestAbundancesLeaveThePresencesAsTheyWere(t *testing.T) {
	data := cells{{0.1, 0, 2.5, 0}, {0, 1e-300, 7, 1}, {3, 0, 0, 1e15}}
	for _, name := range []string{"margins", "rows", "fill", "column_labels"} {
		task := fixture.Task(t, 1)
		valued := newSampler(t, data.Load(t), sampler.Options{Model: name, Abundances: model.Natural})
		restored := sampler.Restore(task, valued.Save(task))
		plain := drawCells(t, newSampler(t, data.Load(t), sampler.Options{Model: name}), 1, sampler.Selection{Count: 20})
		for i, null := range drawCells(t, restored, 1, sampler.Selection{Count: 20}) {
			sorted := func(c cells) []float64 { return slices.Sorted(slices.Values(slices.Concat(c...))) }
			if !reflect.DeepEqual(presences(null), plain[i]) || !slices.Equal(sorted(null), sorted(data)) {
				t.Fatalf("%s: %v is not the data's values on %v", name, null, plain[i])
			}
		}
	}
}

func TestFrozenModelsSaySo(t *testing.T) {
	for _, c := range [][3]string{
		{"rows", "11 00", "10 00"}, {"columns", "10 10", "10 00"}, {"fill", "11 11", "11 00"}, {"fill", "00 00", "10 00"},
		{"rows_weighted", "110 000 110", "110 100"}, {"row_labels", "120 120", "120 210"}, {"row_labels", "10 10", "10 00"},
		{"table", "30 50", "30 05"}, {"vazquez", "310 120", "31 02"},
	} {
		for i, text := range c[1:] {
			options := sampler.Options{Model: c[0], Abundances: model.Natural}
			_, notices := build(t, fixture.ParseCells(text).Load(t), options)
			if (len(notices) == 1 && notices[0].Topic == fault.Frozen) != (i == 0) {
				t.Errorf("%s on %q: %v", c[0], text, notices)
			}
		}
	}
}

func TestUnknownNamesInASavedSamplerMeanALaterRelease(t *testing.T) {
	state := newSampler(t, fixture.Parse(t, allTwos), sampler.Options{Model: "fill"}).Save(fixture.Task(t, 1))
	state = bytes.Replace(state[:len(state)-crc32.Size], []byte("fill"), []byte("next"), 1)
	_, err := restore(binary.LittleEndian.AppendUint32(state, crc32.ChecksumIEEE(state)))
	if err == nil || !strings.Contains(err.Error(), "later release") {
		t.Errorf("got %v", err)
	}
}

// The matrix has 10^10 cells, and with strata 10^9 submatrices, of which 20,000 have a presence.
func TestMemoryFollowsThePresences(t *testing.T) {
	const side, step = 100_000, 5
	task, totals, labels := fixture.Task(t, 1), make([]int, side), make([]int32, side)
	for i := range side {
		totals[i], labels[i] = max(0, 1-i%step), int32(i/3)
	}
	lists := matrix.NewLists(task, totals, side)
	for i := 0; i < side; i += step {
		lists.SetRow(i, []uint32{uint32(i * 7 % side)})
	}
	data := matrix.NewData(task, lists)
	data.Values = slices.Repeat([]float64{3}, side/step)
	for _, c := range modelCases {
		for _, strata := range [][]int32{nil, labels} {
			if c.model == "vazquez" && strata == nil { // it refuses so many isolated links
				continue
			}
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			options, shown := c.options(), 0
			options.Strata, options.ColumnStrata = strata, strata
			newSampler(t, data, options).Each(task, sampler.Selection{Count: 1}, func(*work.Task) sampler.Visitor {
				return func(t *work.Task, _ int, null model.Null) { shown = null.View(t).Presences() }
			})
			runtime.ReadMemStats(&after)
			if after.TotalAlloc-before.TotalAlloc > 1000*side || shown < side/step {
				t.Errorf("%v took %d bytes for %d presences", c, after.TotalAlloc-before.TotalAlloc, shown)
			}
		}
	}
}
