package relatedness

import (
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/statistics"
	"baberuth/core/statistics/relatedness/distances"
)

// communities lists the species of each site by their positions in the study's Order. Any
// abundances become weights that add up to 1 in each site. Without them, every weight is 1.
type communities struct {
	all []distances.Community // one for each site; they are slices of positions and weights

	order     []uint32
	lines     speciesLines // the input's matrix, or the data if the nulls only permute its species
	positions []uint32
	weights   []float64
	cursors   []int // for each site, the index in positions at which its next species goes

	// These let one flat loop visit all the presences in order of their species' positions. firsts[n]
	// is the species' position if presence n in that order is the first of its species, and otherwise
	// 0. The running maximum of firsts is therefore the position of the current species. Presence n is
	// then item n + shifts[position] of lines.sites.
	firsts []uint32
	shifts []int
}

// speciesLines is a matrix stored as a list of sites for each species.
type speciesLines struct {
	sites    *matrix.Lists
	richness []int // of each site
	// weights holds each presence's share of its site's total abundance, and sums holds those totals.
	// Both are nil if the matrix has no abundances.
	weights, sums []float64
}

func (l *speciesLines) load(t *work.Task, view *matrix.View, species matrix.Side) {
	l.sites, l.richness = view.Lists(t, species), view.Totals(t, species.Other())
	values, sites := view.Values(t, species), l.sites.Items()
	if values == nil {
		return
	}
	l.weights, l.sums = work.Resize(t, l.weights, len(values)), work.Resize(t, l.sums, len(l.richness))
	clear(l.sums)
	for n, site := range sites {
		l.sums[site] += values[n]
		t.Spend(2)
	}
	for n, site := range sites {
		l.weights[n] = values[n] / l.sums[site]
		t.Spend(2)
	}
}

// sourcesOf is for nulls that only permute the species of the data. It returns the line of the data that
// each species has in this null. For any other matrix it returns nil.
func sourcesOf(t *work.Task, in *statistics.Input) []int32 {
	if null, reorders := in.Viewer.(model.Reordering); reorders {
		return null.Sources(t, in.Species)
	}
	return nil
}

// communitiesOf returns the community of each site.
func communitiesOf(t *work.Task, in *statistics.Input) []distances.Community {
	c, current := statistics.Shared[communities](in)
	if !current {
		c.update(t, in)
	}
	return c.all
}

// update lists the communities of the input's matrix.
func (c *communities) update(t *work.Task, in *statistics.Input) {
	sources := sourcesOf(t, in)
	if sources == nil {
		c.lines.load(t, in.View(t), in.Species)
	} else if c.lines.sites == nil {
		c.lines.load(t, matrix.NewView(in.Data), in.Species)
	}
	c.list(t, in.Study, sources)
}

// list fills in the communities. It adds the species to their sites in the study's order, which leaves
// each site's positions ascending. If sources is not nil, species k takes line sources[k].
//
// Most species are rare, so a loop over the sites of each would be too short for the CPU to prefetch.
// It uses one flat loop over all the presences instead.
func (c *communities) list(t *work.Task, study statistics.Study, sources []int32) {
	if c.order == nil {
		c.order = study.Order(t)
	}
	order := c.order
	c.layOut(t, len(order))
	clear(c.firsts)
	n := 0
	for position, species := range order {
		line := int(species)
		t.Spend(5)
		if sources != nil {
			line = int(sources[species])
		}
		if line != model.NoSource {
			start := c.lines.sites.Start(line)
			c.firsts[n], c.shifts[position], n = uint32(position), start-n, n+c.lines.sites.Start(line+1)-start
		}
	}
	for first, position := 0, uint32(0); first < n; first += presencesPerBatch {
		position = c.scatter(first, min(presencesPerBatch, n-first), position)
		t.Spend(5 * presencesPerBatch)
	}
}

// layOut sizes the buffers, and gives each community its part of them.
func (c *communities) layOut(t *work.Task, species int) {
	presences, sites, weighted := len(c.lines.sites.Items()), len(c.lines.richness), c.lines.weights != nil
	c.positions, c.cursors, c.all = work.Resize(t, c.positions, presences), work.Resize(t, c.cursors, sites),
		work.Resize(t, c.all, sites)
	c.firsts, c.shifts = work.Resize(t, c.firsts, presences+1), work.Resize(t, c.shifts, species)
	if weighted {
		c.weights = work.Resize(t, c.weights, presences)
	} else if c.weights == nil {
		c.weights = work.Make[float64](t, species)
		for n := range c.weights {
			c.weights[n] = 1
		}
	}
	start := 0
	for site, richness := range c.lines.richness {
		weights, total := c.weights, float64(richness)
		if weighted {
			weights, total = weights[start:], 1
		}
		c.all[site] = distances.Community{
			Positions: c.positions[start:][:richness], Weights: weights[:richness], Total: total,
		}
		c.cursors[site], start = start, start+richness
	}
	t.Spend(5 * sites)
}

// presencesPerBatch is small enough for what scatter reads in one call to stay in the L1 cache.
const presencesPerBatch = 256

// scatter reads count presences, starting from first, and then appends each to its site's list. It
// takes the position of the species of the presence before them, and returns that of the last one.
func (c *communities) scatter(first, count int, position uint32) uint32 {
	var fetched [presencesPerBatch]struct {
		site, position uint32
		weight         float64
	}
	sites, weights, shifts := c.lines.sites.Items(), c.lines.weights, c.shifts
	for n, own := range c.firsts[first:][:count] {
		position = max(position, own)
		from := first + n + shifts[position]
		fetched[n].site, fetched[n].position = sites[from], position
		if weights != nil {
			fetched[n].weight = weights[from]
		}
	}
	cursors, positions := c.cursors, c.positions
	for _, presence := range fetched[:count] {
		at := cursors[presence.site]
		positions[at], cursors[presence.site] = presence.position, at+1
		if weights != nil {
			c.weights[at] = presence.weight
		}
	}
	return position
}
