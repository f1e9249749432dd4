package statistics

import (
	"slices"

	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/sampler"
	"baberuth/core/work"
)

type observed struct{ view *matrix.View }

func (o observed) View(*work.Task) *matrix.View { return o.view }

func (o observed) Overlap(*work.Task) int { return o.view.Margins.Presences() }

// Observe writes the value of each statistic on the data.
func Observe(t *work.Task, data *matrix.Data, request Request, values []float64) {
	newMeasurer(data.Margins, request).measure(t, observed{matrix.NewView(data)}, values)
}

// measureInto returns visitors that write a row of values for each position.
func measureInto(s *sampler.Sampler, request Request, values []float64) func(*work.Task) sampler.Visitor {
	return func(*work.Task) sampler.Visitor {
		m := newMeasurer(s.Data().Margins, request)
		return func(t *work.Task, position int, null *sampler.Null) {
			m.measure(t, null, values[position*len(request.Statistics):])
		}
	}
}

// Simulate writes the statistics of each selected null, null after null. It keeps no null.
func Simulate(t *work.Task, s *sampler.Sampler, selection sampler.Selection, request Request, values []float64) {
	s.Each(t, selection, measureInto(s, request, values))
}

// TraceSteps returns up to that many numbers of steps, evenly spaced from 0 to
// length. A length of 0 stands for twice the sampler's.
func TraceSteps(t *work.Task, s *sampler.Sampler, length, points int) ([]int, error) {
	if s.Options().Method == sampler.Exact {
		return nil, fault.New(fault.Argument, `method "exact" runs no chain, so there is nothing to trace`)
	}
	if length == 0 {
		length = min(2*s.Options().Steps, sampler.MaxSteps)
	}
	if length < 0 || length > sampler.MaxSteps || points < 2 {
		return nil, fault.New(fault.Argument, "a trace needs a `length` from 1 to 2^53 and at least 2 `points`")
	}
	// Runs of an even length keep rounds alternating between the sides.
	unit := 1
	if s.Options().Method == sampler.Global {
		unit = 2
	}
	steps := work.Make[int](t, min(points, length+1))
	for point := range steps {
		steps[point] = int(float64(length)*float64(point)/float64(len(steps)-1)) / unit * unit
	}
	steps[len(steps)-1] = length
	return slices.Compact(steps), nil
}

// Trace writes the perturbation and the checkerboards of each chain at each of the steps.
func Trace(t *work.Task, s *sampler.Sampler, chains int, steps []int, values []float64) {
	request := Request{Statistics: []Statistic{{measure: (*measurer).perturbation}, {measure: (*measurer).checkerboards}}}
	s.Trace(t, chains, steps, measureInto(s, request, values))
}
