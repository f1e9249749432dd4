// Package conformance holds what Go, C, R and Python must agree on.
//
// Each row of golden.csv describes a matrix by a formula, a sampler and a null's
// number, and gives that null's checksum. A row with steps is a promise to every
// saved sampler, and must never change within a stream version. A row with 0 steps
// also pins calibration, which must agree across machines but may be improved.
package conformance

import (
	"bytes"
	"encoding/csv"
	"errors"
	"flag"
	"os"
	"strconv"
	"testing"

	"baberuth/core/kernel"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/work"
	"baberuth/internal/fixture"
)

var update = flag.Bool("update", false, "rewrite the checksums in golden.csv")

func checksum(t *testing.T, record []string, threads int) int {
	var v [8]int // rows, cols, modulus, slope, seed, steps, strata, number
	for k := range v {
		var err error
		v[k], err = strconv.Atoi(record[k+1])
		fixture.Must(t, err)
	}
	rows, cols, modulus, slope := v[0], v[1], v[2], v[3]
	data := fixture.FromCells(t, rows, cols, func(i, j int) bool {
		return (31*i*i+17*j*j+7*i*j+i+3*j)%10007%modulus <= slope*(i+j)/(rows+cols)
	})
	options := sampler.Options{Method: record[0], Seed: uint64(v[4]), Steps: v[5]}
	for i := 0; v[6] > 0 && i < rows; i++ {
		options.Strata = append(options.Strata, int32(i%v[6]))
	}
	task, sum := fixture.Task(t, threads), 0
	s, err := sampler.New(task, data, options)
	fixture.Must(t, err)
	s.Each(task, sampler.Selection{First: v[7], Count: 1}, func(*work.Task) sampler.Visitor {
		return func(t *work.Task, _ int, null model.Null) {
			buffer := make([]uint32, cols)
			for i := range rows {
				for _, j := range null.View(t).Lines(t, matrix.Rows).Row(i, buffer) {
					cell := (i*cols + int(j)) % 65521
					sum += cell * cell % 65521
				}
			}
		}
	})
	return sum
}

func TestGoldenDraws(t *testing.T) {
	file, err := os.Open("golden.csv")
	fixture.Must(t, err)
	records, err := csv.NewReader(file).ReadAll()
	fixture.Must(t, errors.Join(err, file.Close()))
	fixture.EachTier(t, func(tier kernel.Tier) {
		for _, record := range records[1:] {
			for _, threads := range []int{1, 2, 7} {
				if got := strconv.Itoa(checksum(t, record, threads)); *update {
					record[9] = got
				} else if got != record[9] {
					t.Errorf("%v on %v with %d threads: %s", record, tier, threads, got)
				}
			}
		}
	})
	if *update {
		var text bytes.Buffer
		fixture.Must(t, csv.NewWriter(&text).WriteAll(records))
		fixture.Must(t, os.WriteFile("golden.csv", text.Bytes(), 0o644))
	}
}
