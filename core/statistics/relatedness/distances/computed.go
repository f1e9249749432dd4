package distances

import (
	"fmt"
	"slices"

	"baberuth/core/base/work"
)

// Tabulate returns the metric of a table for that many species, which fill writes row by row, on several goroutines.
// If the table would not fit, the error ends with the remedy.
func Tabulate(
	t *work.Task, species int, remedy string, fill func(t *work.Task, row uint32, distances []float64),
) Metric {
	t.CheckFits(8*float64(species)*float64(species), fmt.Sprintf("the distances among %d species", species), remedy)
	m := &table{order: work.UpTo[uint32](t, species), cells: work.Make[float64](t, species*species)}
	largest := work.Make[float64](t, species)
	t.Each(species, work.Grain(10*species), func(t *work.Task, _, low, high int) {
		for _, row := range m.order[low:high] {
			fill(t, row, m.from(row))
			largest[row] = slices.Max(m.from(row))
		}
	})
	m.largest = slices.Max(append(largest, 0))
	return m
}

// Among returns the metric for the species at some positions of another.
func Among(t *work.Task, m Metric, positions []uint32) Metric {
	points, hasPoints := m.(*Euclidean)
	if !hasPoints {
		return tabulateAmong(t, m, positions, "")
	}
	coordinates := work.Make[float64](t, len(positions)*points.Dimensions)[:0]
	for _, position := range positions {
		coordinates = append(coordinates, points.Point(position)...)
	}
	return NewEuclidean(t, points.Dimensions, coordinates)
}

func tabulateAmong(t *work.Task, m Metric, positions []uint32, remedy string) Metric {
	return Tabulate(t, len(positions), remedy, func(t *work.Task, row uint32, distances []float64) {
		m.From(t, positions[row], positions, distances)
	})
}
