package distances

import (
	"math"
	"slices"

	"baberuth/core/kernel"
	"baberuth/core/tree"
	"baberuth/core/work"
)

// A sweep finds the distance from every tip to a few communities, in a pass up the tree and a pass down.
//
// A row for each node of a large tree would not fit in the cache, so the tree is cut into pieces:
// some consecutive tips, and the inner nodes whose first tip is among those. All pieces use the same
// rows. Only the root and the nodes with a child in another piece have lasting rows. The way down
// therefore climbs each piece again before it descends.

// tipsInPiece keeps the rows of a piece within a core's own cache.
const tipsInPiece = 1024

type piece struct {
	first, end uint32 // of its tips, which have the first rows
	// upAgain is for the second climb. It leaves out the branches into lasting rows, which have had their share.
	up, upAgain, down []kernel.Branch
}

// route is the pieces of a tree. Goroutines may share it.
type route struct {
	pieces           []piece
	reusedRows, rows int // the lasting rows follow the reused ones, and the root's comes first
}

func newRoute(t *work.Task, p *tree.Pruned) *route {
	tips, upward := p.Root(), p.Upward(t)
	r := &route{pieces: make([]piece, (tips+tipsInPiece-1)/tipsInPiece), reusedRows: 2 * min(int(tips), tipsInPiece)}
	pieceOf, lasts := work.Make[uint32](t, len(p.Parents)), work.Make[bool](t, len(p.Parents))
	for node := range pieceOf {
		pieceOf[node] = min(uint32(node), tips-1) / tipsInPiece
	}
	for _, node := range upward {
		pieceOf[p.Parents[node]] = min(pieceOf[p.Parents[node]], pieceOf[node])
	}
	for _, node := range upward {
		lasts[p.Parents[node]] = lasts[p.Parents[node]] || pieceOf[p.Parents[node]] != pieceOf[node]
	}
	lasts[tips] = true
	rowOf, used := work.Make[uint32](t, len(p.Parents)), make([]uint32, len(r.pieces))
	r.rows = r.reusedRows
	for node, own := range pieceOf {
		if t.Spend(30); lasts[node] {
			rowOf[node], r.rows = uint32(r.rows), r.rows+1
		} else {
			rowOf[node], used[own] = used[own], used[own]+1
		}
	}
	for _, node := range upward {
		own, branch := &r.pieces[pieceOf[node]], kernel.Branch{From: rowOf[node], To: rowOf[p.Parents[node]], Length: p.Lengths[node]}
		if own.up = work.Append(t, own.up, branch); !lasts[p.Parents[node]] {
			own.upAgain = work.Append(t, own.upAgain, branch)
		}
		t.Spend(30)
	}
	for n := range r.pieces {
		own := &r.pieces[n]
		own.first, own.end, own.down = uint32(n)*tipsInPiece, min(uint32(n+1)*tipsInPiece, tips), work.Make[kernel.Branch](t, len(own.up))
		for k, branch := range own.up {
			own.down[len(own.up)-1-k] = kernel.Branch{From: branch.To, To: branch.From, Length: branch.Length}
		}
	}
	r.pieces[0].upAgain = r.pieces[0].up // the way up ends where the way down begins
	return r
}

// sweeper makes its rows when they are first needed.
type sweeper struct {
	*route
	distances, weights []kernel.Lanes
	passed             []int // how many of each site's species have been summed
}

// passes are what sets one kind of sweep apart.
type passes struct {
	reset    func(rows int)                                                 // that many, from the first
	mark     func(lane int, first uint32, tips []uint32, weights []float64) // tip first has row 0
	up, down func(branches []kernel.Branch)
}

func (s *sweeper) ToNearest(t *work.Task, sums []kernel.Lanes, sites, few []Community) {
	s.distances = work.Resize(t, s.distances, s.rows)
	shorten := func(branches []kernel.Branch) { kernel.Shorten(s.distances, branches) }
	s.sweep(t, sums, sites, few, passes{
		reset: func(rows int) { fill(s.distances[:rows], math.Inf(1)) },
		mark: func(lane int, first uint32, tips []uint32, _ []float64) {
			for _, tip := range tips {
				s.distances[tip-first][lane] = 0
			}
		},
		up: shorten, down: shorten,
	})
}

func (s *sweeper) ToAll(t *work.Task, sums []kernel.Lanes, sites, few []Community) {
	s.distances, s.weights = work.Resize(t, s.distances, s.rows), work.Resize(t, s.weights, s.rows)
	s.sweep(t, sums, sites, few, passes{
		reset: func(rows int) { clear(s.distances[:rows]); clear(s.weights[:rows]) },
		mark: func(lane int, first uint32, tips []uint32, weights []float64) {
			for n, tip := range tips {
				s.weights[tip-first][lane] = weights[n]
			}
		},
		up: func(branches []kernel.Branch) { kernel.Gather(s.distances, s.weights, branches) },
		down: func(branches []kernel.Branch) {
			kernel.Complete(s.distances, s.weights, branches, &s.weights[s.reusedRows])
		},
	})
}

func (s *sweeper) sweep(t *work.Task, sums []kernel.Lanes, sites, few []Community, p passes) {
	s.passed = work.Resize(t, s.passed, len(sites))
	clear(s.passed)
	clear(sums)
	p.reset(s.rows)
	climb := func(own piece, branches []kernel.Branch) {
		for lane, c := range few {
			low, _ := slices.BinarySearch(c.Places, own.first)
			count, _ := slices.BinarySearch(c.Places[low:min(low+tipsInPiece, len(c.Places))], own.end)
			p.mark(lane, own.first, c.Places[low:][:count], c.Weights[low:])
		}
		p.up(branches)
		t.Spend(8 * len(own.up))
	}
	for _, own := range slices.Backward(s.pieces[1:]) {
		climb(own, own.up)
		p.reset(s.reusedRows)
	}
	for _, own := range s.pieces {
		climb(own, own.upAgain)
		p.down(own.down)
		for site, passed := range s.passed {
			c := &sites[site]
			added := kernel.AddRows(&sums[site], s.distances[:own.end-own.first], own.first, c.Places[passed:], c.Weights[passed:])
			s.passed[site] += added
			t.Spend(10 + added)
		}
		p.reset(s.reusedRows)
	}
}

func fill(rows []kernel.Lanes, value float64) {
	for lane := range rows[0] {
		rows[0][lane] = value
	}
	for filled := 1; filled < len(rows); {
		filled += copy(rows[filled:], rows[:min(filled, 64)]) // a short source stays in the nearest cache
	}
}
