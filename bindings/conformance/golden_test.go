// Package conformance holds the cases that Go, C, R and Python must agree on.
//
// The golden files pin the random stream. Each row gives a matrix (by the parameters of the formula
// in golden.data), a sampler's options and the number of a null, and then the checksum of that null.
//
// In golden.csv, a row that sets the steps is a promise to every saved sampler, and must never
// change within a stream version. A row with 0 steps also pins calibration, which must agree across
// machines but may be improved.
//
// golden_models.csv covers every model and form of abundances, with values on the presences.
// golden_masks.csv adds graphs and fixed cells; its column `fixed` is the approximate percentage of
// cells that are fixed. golden_probabilities.csv adds odds that lie within `digits` powers of two from 1, in
// a given `stream`. No row of these three files may ever change.
package conformance

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"flag"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/internal/fixture"
)

var update = flag.Bool("update", false, "rewrite the checksums in the golden files")

// golden is a row of a golden file, by column name. A column that the file lacks reads as 0.
type golden map[string]string

func (g golden) number(name string) int {
	number, _ := strconv.Atoi(g[name])
	return number
}

// data builds the row's matrix. The formulas are arbitrary hashes of a cell's position, simple
// enough to repeat in the tests of the other languages. A larger modulus makes the matrix sparser,
// and a larger slope fills it more towards the bottom right.
func (g golden) data(t *testing.T) *matrix.Data {
	rows, cols := g.number("rows"), g.number("cols")
	modulus, slope, largest := g.number("modulus"), g.number("slope"), max(1, g.number("largest"))
	var values []float64
	data := fixture.FromCells(t, rows, cols, func(i, j int) bool {
		if g["model"] == "undirected" {
			i, j = min(i, j), max(i, j)
		}
		present := (31*i*i+17*j*j+7*i*j+i+3*j)%10007%modulus <= slope*(i+j)/(rows+cols)
		if present {
			values = append(values, float64(1+(37*i+11*j)%largest))
		}
		return present
	})
	data.Values = values
	if share := g.number("fixed"); share > 0 {
		data.Fixed = fixture.FromCells(t, rows, cols, func(i, j int) bool { return (13*i*i+29*j*j+5*i*j+j)%9973%100 < share })
	}
	if digits := g.number("digits"); digits > 0 {
		data = fixture.WithProbabilities(data, func(i, j int) float64 {
			return 1 / (1 + math.Ldexp(1, (11*i*i+23*j*j+3*i*j+i)%9967%(2*digits+1)-digits))
		})
	}
	return data
}

func (g golden) options() record.Record {
	options := record.Record{record.Of("method", g["method"]), record.Of("model", cmp.Or(g["model"], "margins"))}
	for _, name := range []string{"seed", "steps"} {
		options = append(options, record.Of(name, int64(g.number(name))))
	}
	for name, lines := range map[string]string{"strata": "rows", "column_strata": "cols"} {
		if count := g.number(name); count > 0 {
			labels := make([]int32, g.number(lines))
			for i := range labels {
				labels[i] = int32(i % count)
			}
			options = append(options, record.Of(name, labels...))
		}
	}
	if flag, err := strconv.ParseBool(cmp.Or(g["abundances"], "false")); err == nil {
		return append(options, record.Of("abundances", flag))
	}
	return append(options, record.Of("abundances", g["abundances"]))
}

// checksumModulus is the largest prime below 2^16. It keeps the terms of a checksum small.
const checksumModulus = 65521

// checksum draws the row's null, and sums its cells with weights that depend on their positions.
func (g golden) checksum(t *testing.T, threads int) (sum int) {
	task := fixture.Task(t, threads)
	data := g.data(t)
	var s *sampler.Sampler
	if stream := g.number("stream"); stream == 0 {
		s = sampler.Open(task, model.Fitted{Data: data}, g.options())
	} else {
		options := sampler.ReadOptions(task, model.Options{StreamVersion: stream}, g.options(), data.Shape())
		s = sampler.New(task, data, options)
	}
	s.Each(task, sampler.Selection{First: g.number("number"), Count: 1}, func(*work.Task) sampler.Visitor {
		return func(t *work.Task, _ int, null model.Null) {
			for cell, value := range slices.Concat(fixture.CellsOf(t, null.View(t), matrix.Rows)...) {
				sum += int(value) * (cell % checksumModulus * (cell % checksumModulus) % checksumModulus)
			}
		}
	})
	return sum
}

func TestGoldenDraws(t *testing.T) {
	checkFile(t, "golden.csv")
	checkFile(t, "golden_models.csv")
	checkFile(t, "golden_masks.csv")
	checkFile(t, "golden_probabilities.csv")
}

func checkFile(t *testing.T, path string) {
	file, err := os.Open(path)
	fixture.Must(t, err)
	records, err := csv.NewReader(file).ReadAll()
	fixture.Must(t, errors.Join(err, file.Close()))
	fixture.EachTier(t, func(tier kernel.Tier) {
		for _, row := range records[1:] {
			g := golden{}
			for column, name := range records[0] {
				g[name] = row[column]
			}
			for _, threads := range []int{1, 2, 7} {
				if got := strconv.Itoa(g.checksum(t, threads)); *update {
					row[len(row)-1] = got
				} else if got != g["checksum"] {
					t.Errorf("%v on %v with %d threads: %s", row, tier, threads, got)
				}
			}
		}
	})
	if *update {
		var text bytes.Buffer
		fixture.Must(t, csv.NewWriter(&text).WriteAll(records))
		fixture.Must(t, os.WriteFile(path, text.Bytes(), 0o644))
	}
}

// These graphs are large enough that edge switching looks cells up in a hash table. They are too
// large to build cell by cell with the formula of the golden files.
func TestGoldenDrawsOfLargeGraphs(t *testing.T) {
	for graph, want := range map[matrix.Graph]int{matrix.Directed: 434559591, matrix.Undirected: 865285071} {
		task, sum := fixture.Task(t, 2), 0
		s := sampler.New(task, fixture.HeavyTailedGraph(t, 9000, 14_000, 0.5, graph), sampler.Options{
			Model: model.DefaultFor(graph), Seed: 1, Steps: 3,
		})
		s.Each(task, sampler.Selection{Count: 1}, func(*work.Task) sampler.Visitor {
			return func(t *work.Task, _ int, null model.Null) {
				for n, j := range null.View(t).Lists(t, matrix.Rows).Items() {
					sum += n * int(j) % checksumModulus
				}
			}
		})
		if sum != want {
			t.Errorf("%s: %d", matrix.GraphNames[graph], sum)
		}
	}
}
