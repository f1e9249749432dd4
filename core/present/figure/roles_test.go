package figure_test

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"baberuth/core/host/record"
	"baberuth/core/present/figure"
	"baberuth/internal/fixture"
)

func TestNamesOfRolesMoveApartOnlyWhereTheyWouldMeet(t *testing.T) {
	task := fixture.Task(t, 1)
	layout := figure.Roles(task, record.Record{
		record.Of("c", 0.7, 0.1, 0.7, 0.7, 0.0), record.Of("z", 0.0, 1, 0, 0, 9),
	})
	const gap = 0.05 * 10 * 1.24
	if got := layout.Numbers(task, "name_heights"); !floats.EqualApprox(got, []float64{-gap, 0, gap, 9}, 1e-12) {
		t.Errorf("the names are at %v", got)
	}
}
