package galeryser_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/matrix/galeryser"
	"baberuth/internal/fixture"
)

func TestMain(m *testing.M) { fixture.RunSeeded(m) }

func TestCheckAgreesWithBruteForce(t *testing.T) {
	for code := range 1 << 12 {
		m := matrix.Margins{
			Rows: []int{code & 3, code >> 2 & 3, code >> 4 & 3}, Cols: []int{code >> 6 & 3, code >> 8 & 3, code >> 10},
		}
		err := fixture.Failure(func(task *work.Task) { galeryser.Check(task, m) })
		if (err == nil) != (len(fixture.Enumerate(m)) > 0) {
			t.Fatalf("%v: %v", m, err)
		}
	}
}

func TestCheckNamesTheCondition(t *testing.T) {
	for want, m := range map[string]matrix.Margins{
		"row #1 is negative":                       {Rows: []int{1, -1}, Cols: []int{0}},
		"column #0 is 3, which exceeds the 2 rows": {Rows: []int{1, 1}, Cols: []int{3}},
		"sum to 2 but the column totals to 1":      {Rows: []int{1, 1}, Cols: []int{1, 0}},
		"Gale-Ryser":                               {Rows: []int{2, 0}, Cols: []int{2, 0}},
		"at least one total":                       {Cols: []int{0}},
	} {
		err := fixture.Failure(func(task *work.Task) { galeryser.Check(task, m) })
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: %v", m, err)
		}
	}
}

func TestBuildHasTheMargins(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		task, m := fixture.Task(t, 1), fixture.EdgeMatrix(t).Margins
		ties := random.Stream(1)
		for _, stream := range []*random.Stream{nil, &ties} {
			if !reflect.DeepEqual(fixture.MarginsOf(galeryser.Build(task, m, matrix.Descending(task, m.Rows), stream)), m) {
				t.Fatal("wrong margins")
			}
		}
	})
}

func TestBlocksAreExactlyTheFreeCells(t *testing.T) {
	for seed := range uint64(400) {
		m := fixture.SmallMatrix(t, seed).Margins
		all, product := fixture.Enumerate(m), 1
		inBlock := make([]bool, len(all[0]))
		for _, block := range galeryser.Blocks(fixture.Task(t, 1), m) {
			product *= len(fixture.Enumerate(block.Margins))
			for _, i := range block.Rows {
				for _, j := range block.Cols {
					inBlock[int(i)*(len(m.Cols)+1)+int(j)] = true
				}
			}
		}
		for cell := range inBlock {
			free := slices.ContainsFunc(all, func(other string) bool { return other[cell] != all[0][cell] })
			if free != inBlock[cell] {
				t.Fatalf("%v: cell %d", m, cell)
			}
		}
		if product != len(all) {
			t.Fatalf("%v: the blocks make %d matrices of %d", m, product, len(all))
		}
	}
}
