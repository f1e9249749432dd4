package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
)

// mostModuleNames along a side is more than other figures take, since webs often have many more animals than plants.
const mostModuleNames = 2 * mostNamed

// ReadSides reads the "side" of each line in a result of find_modules.
func ReadSides(t *work.Task, given record.Record) []matrix.Side {
	words, choices := given.Texts(t, "side"), []string{matrix.Rows.String(), matrix.Cols.String()}
	sides := work.Make[matrix.Side](t, len(words))
	for line, word := range words {
		sides[line] = matrix.Side(t.Choose("side", word, choices))
	}
	return sides
}

// ModuleFigure returns the full name of a "kind" of figure of modules.
func ModuleFigure(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "kind")
	kinds := []string{"matrix", "roles"}
	return record.Record{record.Of("kind", kinds[t.ChooseByPrefix("kind", given.Text(t, "kind", kinds[0]), kinds)])}
}

// ModuleMap returns a picture of a web, sorted by module and then by the sums of the lines. It takes the "side" and
// the "module" of each line, rows first, and the links as find_modules lists them. Module k has a box from entry
// k - 1 to entry k of "box_rows" and of "box_columns", which count the lines before each edge.
func ModuleMap(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "side", "module", "link_rows", "link_columns", "link_values")
	sides, modules, values := ReadSides(t, given), given.Wholes(t, "module"), given.Numbers(t, "link_values")
	ends := [2][]int64{given.Wholes(t, "link_rows"), given.Wholes(t, "link_columns")}
	links, rows := len(ends[matrix.Rows]), slices.Index(sides, matrix.Cols)
	if !given.Has("link_values") {
		values = slices.Repeat([]float64{1}, links)
	}
	if rows < 1 || len(modules) != len(sides) || !allBelow(modules, len(sides)+1) || links == 0 ||
		len(ends[matrix.Cols]) != links || len(values) != links || !(slices.Min(values) > 0) ||
		!allBelow(ends[matrix.Rows], rows) || !allBelow(ends[matrix.Cols], len(sides)) ||
		slices.Min(ends[matrix.Cols]) < int64(rows) {
		t.Fail(fault.Argument, "the matrix of modules needs all the lines and links that find_modules gave")
	}
	sums := work.Make[float64](t, len(sides))
	for n, value := range values {
		sums[ends[matrix.Rows][n]] += value
		sums[ends[matrix.Cols][n]] += value
	}
	down, across := byModule(t, modules[:rows], sums[:rows]), byModule(t, modules[rows:], sums[rows:])
	amounts := work.Make[float64](t, len(down.widths)*len(across.widths))
	for n, value := range values {
		amounts[down.pixelOf[ends[matrix.Rows][n]]*len(across.widths)+across.pixelOf[int(ends[matrix.Cols][n])-rows]] += value
		t.Spend(5)
	}
	caption := fmt.Sprintf("%s and %s in %s.", fault.Count(rows, "row"), fault.Count(len(sides)-rows, "column"),
		fault.Count(int(slices.Max(modules)), "module"))
	if least, most := shadeByLogarithm(amounts); len(amounts) < rows*(len(sides)-rows) {
		caption += " A pixel covers several cells, and is darker where their sum is larger."
	} else if least < most {
		caption += fmt.Sprintf(" Shades run from %.6g to %.6g, on a log scale.", least, most)
	}
	namedColumns := slices.Clone(across.named(mostModuleNames))
	for n := range namedColumns {
		namedColumns[n] += int32(rows)
	}
	return record.Record{
		record.Of("size", int32(rows), int32(len(sides)-rows)),
		record.Of("pixels", int32(len(down.widths)), int32(len(across.widths))), record.Of("shades", amounts...),
		record.Of("named_rows", down.named(mostModuleNames)...), record.Of("named_columns", namedColumns...),
		record.Of("box_rows", edgesOfModules(t, modules[:rows], slices.Max(modules))...),
		record.Of("box_columns", edgesOfModules(t, modules[rows:], slices.Max(modules))...), record.Of("caption", caption),
	}
}

func byModule(t *work.Task, modules []int64, sums []float64) axis {
	return sortedAxis(t, len(modules), mostPixels, func(x, y int32) int {
		return cmp.Or(cmp.Compare(modules[x], modules[y]), cmp.Compare(sums[y], sums[x]))
	})
}

// edgesOfModules returns how many lines come before each module, and then how many there are in all.
func edgesOfModules(t *work.Task, modules []int64, count int64) []int32 {
	edges := work.Make[int32](t, int(count)+1)
	for _, module := range modules {
		edges[module]++
	}
	for module := range count {
		edges[module+1] += edges[module]
	}
	return edges
}

// shadeByLogarithm turns amounts into shades up to 1, and 0 into none. It returns the range of the others.
func shadeByLogarithm(amounts []float64) (least, most float64) {
	const palest = 0.2 // still plain to see in print
	least, most = math.Inf(1), slices.Max(amounts)
	for _, amount := range amounts {
		if amount > 0 {
			least = min(least, amount)
		}
	}
	low, high := numeric.Log(least), numeric.Log(most)
	for pixel, amount := range amounts {
		switch {
		case amount == 0:
			amounts[pixel] = math.NaN()
		case low == high:
			amounts[pixel] = 1
		default:
			amounts[pixel] = min(1, palest+(1-palest)*(numeric.Log(amount)-low)/(high-low))
		}
	}
	return least, most
}
