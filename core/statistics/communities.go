package statistics

import (
	"baberuth/core/distances"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/work"
)

// communities lists the species of each site, in the order of the study's distances. Values
// become weights that add up to 1 in each site, and presences all weigh 1.
type communities struct {
	current bool
	all     []distances.Community

	places  []uint32
	weights []float64
	cursors []int
	data    speciesLines // for nulls that only reorder them
}

// speciesLines is a matrix by species.
type speciesLines struct {
	sites    *matrix.Lists
	values   []float64 // or nil
	richness []int     // of each site
}

func speciesLinesOf(t *work.Task, view *matrix.View, species matrix.Side) speciesLines {
	return speciesLines{view.Lists(t, species), view.Values(t, species), view.Totals(t, species.Other())}
}

// sources returns the line of the data that each species has, or nil unless the subject only reorders the species.
func (s *Subject) sources(t *work.Task) []int32 {
	if null, reorders := s.Viewer.(model.Reordering); reorders {
		return null.Sources(t, s.Species)
	}
	return nil
}

// communities returns that of each site.
func (s *Subject) communities(t *work.Task) []distances.Community {
	c := &s.sites
	if c.current {
		return c.all
	}
	sources := s.sources(t)
	if sources != nil && c.data.sites == nil {
		c.data = speciesLinesOf(t, matrix.NewView(s.Data), s.Species)
	}
	lines := c.data
	if sources == nil {
		lines = speciesLinesOf(t, s.View(t), s.Species)
	}
	c.list(t, s.Distances.Order(), lines, sources)
	c.current = true
	return c.all
}

// list deals out the species in that order, which leaves each site's list in order.
func (c *communities) list(t *work.Task, order []uint32, lines speciesLines, sources []int32) {
	c.makeRoom(t, lines)
	for place, species := range order {
		if sources == nil {
			c.deal(t, uint32(place), lines, int(species))
		} else if sources[species] != model.NoSource {
			c.deal(t, uint32(place), lines, int(sources[species]))
		}
	}
	if lines.values != nil {
		c.scaleWeights(t)
	}
}

func (c *communities) makeRoom(t *work.Task, lines speciesLines) {
	species, _ := lines.sites.Dims()
	presences, sites := lines.sites.Start(species), len(lines.richness)
	c.places, c.cursors, c.all = work.Resize(t, c.places, presences), work.Resize(t, c.cursors, sites), work.Resize(t, c.all, sites)
	if lines.values != nil {
		c.weights = work.Resize(t, c.weights, presences)
	} else if c.weights == nil {
		c.weights = work.Make[float64](t, species)
		for n := range c.weights {
			c.weights[n] = 1
		}
	}
	start := 0
	for site, richness := range lines.richness {
		weights := c.weights
		if lines.values != nil {
			weights = weights[start:]
		}
		c.all[site] = distances.Community{Places: c.places[start:][:richness], Weights: weights[:richness], Total: float64(richness)}
		c.cursors[site], start = start, start+richness
	}
	t.Spend(5 * sites)
}

// deal adds a place to the sites of a line.
func (c *communities) deal(t *work.Task, place uint32, lines speciesLines, line int) {
	sites, places, cursors := lines.sites.Row(line, nil), c.places, c.cursors
	if lines.values != nil {
		values := lines.values[lines.sites.Start(line):]
		for n, site := range sites {
			c.weights[cursors[site]] = values[n]
		}
	}
	for _, site := range sites {
		places[cursors[site]] = place
		cursors[site]++
	}
	t.Spend(10 + 3*len(sites))
}

func (c *communities) scaleWeights(t *work.Task) {
	for site := range c.all {
		weights, sum := c.all[site].Weights, 0.0
		for _, weight := range weights {
			sum += weight
		}
		for n := range weights {
			weights[n] /= sum
		}
		c.all[site].Total = 1
		t.Spend(5 + 3*len(weights))
	}
}
