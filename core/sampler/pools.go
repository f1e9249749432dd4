package sampler

import (
	"fmt"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
	"baberuth/core/model"
)

// poolsOption gives each group of sites nulls of its own. A test's plan sets it, for pool = "group".
var poolsOption = option{
	name: "pools", since: GroupsFormat, place: atEnd,
	read: func(t *work.Task, o *Options, given record.Record, shape [2]int) {
		o.Pools.Side = names.SpeciesSide(t, given).Other()
		o.Pools.Of = readLabels(t, given, "pools", o.Pools.Side, shape)
	},
	recorded: func(o Options) any { return unlessNil(o.Pools.Of) },
	words: func(_ *work.Task, o Options, _ model.Kind) string {
		return phraseIf(o.Pools.Of != nil, "%s", "a pool of species for each group")
	},
	save: func(w *writer, o Options) {
		w.numbers(int(o.Pools.Side), len(o.Pools.Of), len(o.Pools.Steps))
		w.labels(o.Pools.Of)
		w.numbers(o.Pools.Steps...)
		w.numbers(o.Pools.Streams...)
	},
	restore: func(r *reader, o *Options) {
		o.Pools.Side = matrix.Side(r.number(1))
		most := uint64(r.shape[o.Pools.Side])
		sites, pools := r.number(most), r.number(most)
		o.Pools.Of = r.labels(sites)
		for range pools {
			o.Pools.Steps = append(o.Pools.Steps, r.number(model.MaxSteps))
		}
		for n := 0; n < pools && o.StreamVersion > UsualStream; n++ {
			o.Pools.Streams = append(o.Pools.Streams, r.number(uint64(o.StreamVersion)))
		}
	},
}

// pooled is a model made of a sampler for each group. All have the same seed, so each draws what a sampler of
// its part alone would.
type pooled struct {
	data     *matrix.Data
	parts    []matrix.Part
	samplers []*Sampler
	names    []string // for messages, or nil
}

func newPooled(t *work.Task, data *matrix.Data, options Options, labels []string) *pooled {
	pools := options.Pools
	sites := data.Shape()[pools.Side]
	if len(pools.Of) != sites || slices.Min(pools.Of) < 0 || int(slices.Max(pools.Of)) >= sites || data.IsOneMode() {
		t.Fail(fault.Argument, "`pools` must number a group for each of the %d sites, and not those of a graph", sites)
	}
	groups := names.RowsByCode(t, pools.Of, int(slices.Max(pools.Of))+1, sites)
	isEmpty := func(group []uint32) bool { return len(group) == 0 }
	if slices.ContainsFunc(groups, isEmpty) || pools.Steps != nil && len(pools.Steps) != len(groups) {
		t.Fail(fault.Argument, "`pools` must number the groups from 0, without a gap")
	}
	p := &pooled{data: data, parts: data.Pools(t, pools.Side, groups), names: labels}
	p.inEach(t, func(group int, part matrix.Part) {
		own := options
		own.Pools = model.Pools{}
		own.Strata, own.ColumnStrata = pick(t, own.Strata, part[matrix.Rows]), pick(t, own.ColumnStrata, part[matrix.Cols])
		if pools.Steps != nil {
			own.Steps = pools.Steps[group]
		}
		if pools.Streams != nil {
			own.StreamVersion = pools.Streams[group]
		}
		p.samplers = append(p.samplers, build(t, model.Fitted{Data: data.Take(t, part)}, own, nil))
	})
	return p
}

// withChoices returns the options with the steps and the stream that each group's sampler has.
func (p *pooled) withChoices(o Options) Options {
	var steps, streams []int
	for _, s := range p.samplers {
		steps, streams = append(steps, s.options.Steps), append(streams, s.options.StreamVersion)
	}
	o.Pools.Steps, o.StreamVersion = steps, slices.Max(streams)
	if o.StreamVersion > UsualStream {
		o.Pools.Streams = streams
	}
	return o
}

func pick(t *work.Task, labels []int32, lines []uint32) []int32 {
	if labels == nil {
		return nil
	}
	return work.Pick(t, labels, lines)
}

// inEach works on one group after another. Errors and notices name the group.
func (p *pooled) inEach(t *work.Task, compute func(group int, part matrix.Part)) {
	for group, part := range p.parts {
		name := fmt.Sprint(group)
		if group < len(p.names) {
			name = fault.Quote(p.names[group])
		}
		t.Within("in group "+name, func() {
			t.InPart(part, func() { compute(group, part) })
		})
	}
}

func (p *pooled) Traits() (traits model.Traits) {
	for _, s := range p.samplers {
		traits.Nanoseconds += s.traits.Nanoseconds
		traits.Bytes += s.traits.Bytes
		traits.Sequential = traits.Sequential || s.traits.Sequential
		traits.Bias = max(traits.Bias, s.traits.Bias)
	}
	return traits
}

func (p *pooled) NewNull(t *work.Task) model.Null {
	null := &PooledNull{of: p}
	for _, s := range p.samplers {
		null.Groups = append(null.Groups, s.model.NewNull(t))
	}
	return null
}

// PooledNull is the Null of a sampler with pools.
type PooledNull struct {
	Groups []model.Null // of the parts that matrix.Data.Pools gives
	of     *pooled
	canvas *matrix.Canvas
	places []uint32
}

// Draw implements model.Null.
func (n *PooledNull) Draw(t *work.Task, number int) {
	for _, null := range n.Groups {
		null.Draw(t, number)
	}
}

// View implements model.Null. It puts the groups together, which tests of built-in statistics do not need.
func (n *PooledNull) View(t *work.Task) *matrix.View {
	data := n.of.data
	if n.canvas == nil {
		n.canvas = matrix.NewCanvas(t, data.Shape(), matrix.Rows, data.Margins.Layout(), data.Values != nil)
	}
	n.canvas.Clear(t)
	for group, part := range n.of.parts {
		rows := work.UpTo[uint32](t, len(part[matrix.Rows]))
		n.Groups[group].View(t).EachLine(t, matrix.Rows, rows, func(i int, items []uint32, values []float64) {
			n.places = work.Resize(t, n.places, len(items))
			for k, j := range items {
				n.places[k] = part[matrix.Cols][j]
			}
			n.canvas.Add(t, part[matrix.Rows][i], n.places, values)
		})
	}
	return n.canvas.Finish(t)
}
