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

// modularWeb is a result of find_modules, as its picture needs it.
type modularWeb struct {
	modules [2][]int64 // of the lines of each side
	ends    [2][]int64 // of each link, as positions on each side
	values  []float64
}

func readWeb(t *work.Task, given record.Record) (w modularWeb) {
	given.Allow(t, "side", "module", "link_rows", "link_columns", "link_values")
	sides, modules := ReadSides(t, given), given.Wholes(t, "module")
	w.ends = [2][]int64{given.Wholes(t, "link_rows"), given.Wholes(t, "link_columns")}
	links, rows := len(w.ends[matrix.Rows]), slices.Index(sides, matrix.Cols)
	w.values = given.Numbers(t, "link_values")
	if !given.Has("link_values") {
		w.values = slices.Repeat([]float64{1}, links)
	}
	if rows < 1 || len(modules) != len(sides) || !allBelow(modules, len(sides)+1) || links == 0 ||
		len(w.ends[matrix.Cols]) != links || len(w.values) != links || !(slices.Min(w.values) > 0) ||
		!allBelow(w.ends[matrix.Rows], rows) || !allBelow(w.ends[matrix.Cols], len(sides)-rows) {
		t.Fail(fault.Argument, "the matrix of modules needs all the lines and links that find_modules gave")
	}
	w.modules = [2][]int64{modules[:rows], modules[rows:]}
	return w
}

// ModuleMap returns a picture of a web, sorted by module and then by the sums of the lines. It takes the "side" and
// the "module" of each line, rows first, and the links as find_modules lists them. Module k has a box from entry
// k - 1 to entry k of "box_rows" and of "box_columns", which count the lines before each edge. The boxes
// that are wide enough get "numbers", at "number_places" along the top.
func ModuleMap(t *work.Task, given record.Record) record.Record {
	w := readWeb(t, given)
	down, across := w.axis(t, matrix.Rows), w.axis(t, matrix.Cols)
	rows, columns := len(down.order), len(across.order)
	amounts := work.Make[float64](t, len(down.widths)*len(across.widths))
	for n, value := range w.values {
		amounts[down.pixelOf[w.ends[matrix.Rows][n]]*len(across.widths)+across.pixelOf[w.ends[matrix.Cols][n]]] += value
		t.Spend(5)
	}
	count := max(slices.Max(w.modules[matrix.Rows]), slices.Max(w.modules[matrix.Cols]))
	caption := fmt.Sprintf("%s and %s in %s.",
		fault.Count(rows, "row"), fault.Count(columns, "column"), fault.Count(int(count), "module"))
	least, most := shadeByLogarithm(amounts)
	switch {
	case len(amounts) < rows*columns:
		caption += " A pixel covers several cells, and is darker where their sum is larger."
	case least < most:
		caption += fmt.Sprintf(" Shades run from %.6g to %.6g, on a log scale.", least, most)
	}
	left := edgesOfModules(t, w.modules[matrix.Cols], count)
	var numbers, places []float64
	for module := range int(count) {
		if number := module + 1; int(left[number]-left[module])*mostModuleNames >= columns*len(fmt.Sprint(number)) {
			numbers, places = append(numbers, float64(number)), append(places, float64(left[module]+left[number])/2)
		}
	}
	return record.Record{
		record.Of("size", int32(rows), int32(columns)), record.Of("caption", caption),
		record.Of("pixels", int32(len(down.widths)), int32(len(across.widths))), record.Of("shades", amounts...),
		record.Of("named_rows", down.named(mostModuleNames)...), record.Of("named_columns", across.named(mostModuleNames)...),
		record.Of("box_rows", edgesOfModules(t, w.modules[matrix.Rows], count)...), record.Of("box_columns", left...),
		record.Of("numbers", numbers...), record.Of("number_places", places...),
	}
}

func (w modularWeb) axis(t *work.Task, side matrix.Side) axis {
	modules, sums := w.modules[side], work.Make[float64](t, len(w.modules[side]))
	for n, value := range w.values {
		sums[w.ends[side][n]] += value
	}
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
