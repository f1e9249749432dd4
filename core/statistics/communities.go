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

	lines   speciesLines // of the subject, or of the data where nulls only reorder those
	places  []uint32
	weights []float64
	cursors []int // where each site's next species goes

	// These let one flat loop take the presences in the order of their species' places. The nth in that
	// order is number n + shifts[place] in the lines. firsts[n] is its place if it is its species' first,
	// and otherwise 0, so the largest of firsts so far is always the current place.
	firsts []uint32
	shifts []int
}

// speciesLines is a matrix by species.
type speciesLines struct {
	sites         *matrix.Lists
	richness      []int     // of each site
	weights, sums []float64 // of each presence, and of each site's values; nil for presences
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

// sources returns the line of the data that each species has, or nil unless the subject only reorders the species.
func (s *Subject) sources(t *work.Task) []int32 {
	if null, reorders := s.Viewer.(model.Reordering); reorders {
		return null.Sources(t, s.Species)
	}
	return nil
}

// communities returns the community of each site.
func (s *Subject) communities(t *work.Task) []distances.Community {
	c := &s.sites
	if c.current {
		return c.all
	}
	sources := s.sources(t)
	if sources == nil {
		c.lines.load(t, s.View(t), s.Species)
	} else if c.lines.sites == nil {
		c.lines.load(t, matrix.NewView(s.Data), s.Species)
	}
	c.list(t, s.Distances.Order(), sources)
	c.current = true
	return c.all
}

// list deals out the species in that order, which leaves each site's list in order. Most species
// are rare, so a loop over each one's sites would be too short for the CPU to fetch ahead.
func (c *communities) list(t *work.Task, order []uint32, sources []int32) {
	c.makeRoom(t, len(order))
	clear(c.firsts)
	n := 0
	for place, species := range order {
		line := int(species)
		if t.Spend(5); sources != nil {
			line = int(sources[species])
		}
		if line != model.NoSource {
			start := c.lines.sites.Start(line)
			c.firsts[n], c.shifts[place], n = uint32(place), start-n, n+c.lines.sites.Start(line+1)-start
		}
	}
	for first, place := 0, uint32(0); first < n; first += presencesAtOnce {
		place = c.deal(first, min(presencesAtOnce, n-first), place)
		t.Spend(5 * presencesAtOnce)
	}
}

func (c *communities) makeRoom(t *work.Task, species int) {
	presences, sites, weighted := len(c.lines.sites.Items()), len(c.lines.richness), c.lines.weights != nil
	c.places, c.cursors, c.all = work.Resize(t, c.places, presences), work.Resize(t, c.cursors, sites), work.Resize(t, c.all, sites)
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
		c.all[site] = distances.Community{Positions: c.places[start:][:richness], Weights: weights[:richness], Total: total}
		c.cursors[site], start = start, start+richness
	}
	t.Spend(5 * sites)
}

// presencesAtOnce keeps what deal fetches within the nearest cache.
const presencesAtOnce = 256

// deal fetches some presences, and then adds them to their sites. It takes the place of the
// presence before them, and returns that of their last.
func (c *communities) deal(first, count int, place uint32) uint32 {
	var fetched [presencesAtOnce]struct {
		site, place uint32
		weight      float64
	}
	sites, weights, shifts := c.lines.sites.Items(), c.lines.weights, c.shifts
	for n, own := range c.firsts[first:][:count] {
		place = max(place, own)
		from := first + n + shifts[place]
		if fetched[n].site, fetched[n].place = sites[from], place; weights != nil {
			fetched[n].weight = weights[from]
		}
	}
	cursors, places := c.cursors, c.places
	for _, presence := range fetched[:count] {
		at := cursors[presence.site]
		if places[at], cursors[presence.site] = presence.place, at+1; weights != nil {
			c.weights[at] = presence.weight
		}
	}
	return place
}
