package matrix_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"baberuth/core/base/kernel"
	"baberuth/core/matrix"
	"baberuth/internal/fixture"
)

func TestMain(m *testing.M) { fixture.RunSeeded(m) }

func TestLayoutsAgreeWithTheCells(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		task, data := fixture.Task(t, 3), fixture.EdgeMatrix(t)
		rows, cols := data.Matrix.Dims()
		if !reflect.DeepEqual(data.Margins, fixture.MarginsOf(data.Matrix)) {
			t.Fatal("wrong margins")
		}
		want := fixture.Format(fixture.FromCells(t, cols, rows, func(i, j int) bool { return data.Matrix.Has(j, i) }).Matrix)
		for _, layout := range []matrix.Layout{matrix.PackedBits, matrix.IndexLists} {
			m, flipped := fixture.InLayout(task, data, layout), data.Margins.Transposed().New(task, layout)
			m.TransposeTo(task, flipped)
			if fixture.Format(flipped) != want {
				t.Fatalf("layout %d: wrong transpose", layout)
			}
			if m.Overlap(task, m) != data.Margins.Presences() {
				t.Fatalf("layout %d: wrong overlap", layout)
			}
		}
	})
}

func TestLargeListsTransposeThroughBands(t *testing.T) {
	checkLargeTranspose(t, 3, 90_000, 50_000, 19)
	checkLargeTranspose(t, 3, 600_000, 500_000, 1) // so sparse that parts and bands are limited by their rows
	checkLargeTranspose(t, 3, 9, 2_000_000, 200_000)
}

func TestLargeListsTransposeDirectlyOnOneThread(t *testing.T) {
	fixture.EachTier(t, func(kernel.Tier) { checkLargeTranspose(t, 1, 20_000, 50_000, 19) })
}

func checkLargeTranspose(t *testing.T, threads, height, width, richest int) {
	task, r := fixture.Task(t, threads), rand.New(rand.NewPCG(1, 2))
	rows, cols, totals := make([][]uint32, height), make([][]uint32, width), make([]int, height)
	for i := range rows {
		for range r.IntN(richest + 1) {
			rows[i] = append(rows[i], uint32(r.IntN(1+r.IntN(len(cols)))))
		}
		slices.Sort(rows[i])
		rows[i] = slices.Compact(rows[i])
		totals[i] = len(rows[i])
		for _, j := range rows[i] {
			cols[j] = append(cols[j], uint32(i))
		}
	}
	lists := matrix.NewLists(task, totals, len(cols))
	for i, row := range rows {
		lists.SetRow(i, row)
	}
	flipped := matrix.NewData(task, lists).Margins.Transposed().New(task, matrix.IndexLists)
	// Transpose there and back twice, since the two matrices then share a buffer.
	for trip := range 4 {
		from, to, want := matrix.Matrix(lists), flipped, cols
		if trip%2 == 1 {
			from, to, want = to, from, rows
		}
		for i := range want {
			clear(to.Row(i, nil))
		}
		from.TransposeTo(task, to)
		for i := range want {
			if !slices.Equal(to.Row(i, nil), want[i]) {
				t.Fatalf("trip %d: line %d is wrong", trip, i)
			}
		}
	}
}

func TestMoveKeepsARowInOrder(t *testing.T) {
	for _, layout := range []matrix.Layout{matrix.PackedBits, matrix.IndexLists} {
		m := fixture.InLayout(fixture.Task(t, 1), fixture.Parse(t, "011010"), layout)
		m.Move(0, 1, 5)
		m.Move(0, 4, 0)
		if got := m.Row(0, make([]uint32, 6)); !slices.Equal(got, []uint32{0, 2, 5}) {
			t.Errorf("layout %d: %v", layout, got)
		}
	}
}
