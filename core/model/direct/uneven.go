package direct

import (
	"math"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
)

// With probabilities, "rows" and "columns" give each line independent presences, on condition that they have its
// total. To draw until they do would take more tries the longer the line is. So each cell is split in two: it either
// takes its likelier value, or is left to a fair coin. Fair coins with a given number of heads are a uniform deal,
// so that most of the condition is met in one go, and a few tries are enough for any line.

// unevenCellCost is about how many nanoseconds all the tries take for one cell.
const unevenCellCost = 10

// unevenLine holds what is needed to draw one segment.
type unevenLine struct {
	places  []uint32  // of its free cells
	chances []float64 // of a presence in each, scaled so that they add up to about its total
	dealt   int       // how many of the coins are dealt; it all but never has fewer
}

// prepareUneven returns the newDrawFunc of a model of lines, for data with probabilities.
func prepareUneven(t *work.Task, data *matrix.Data, parts *model.Partition) func(*work.Task, *null) drawFunc {
	var lines []unevenLine
	for _, sub := range parts.Submatrices {
		for _, segment := range sub.Segments {
			l := unevenLine{
				places: work.Make[uint32](t, len(sub.Crossing))[:0], chances: work.Make[float64](t, len(sub.Crossing))[:0],
			}
			for _, place := range sub.Crossing {
				cell := [2]uint32{segment.Line, place}
				if odds := data.Odds(int(cell[parts.Side]), int(cell[parts.Side.Other()])); odds > 0 {
					l.places, l.chances = append(l.places, place), append(l.chances, odds)
				}
			}
			l.fit(t, segment.Count())
			lines = work.Append(t, lines, l)
		}
	}
	return func(t *work.Task, n *null) drawFunc {
		d := &unevenDrawer{
			null: n, present: work.Make[uint32](t, n.length()+1), coins: work.Make[uint32](t, n.length()+1),
			heads: work.Make[uint64](t, kernel.ScratchWords(n.length())),
		}
		next := 0 // every null draws all the segments, in order
		return func(t *work.Task, sub model.Submatrix) {
			if sub.Low == 0 {
				next = 0
			}
			for _, segment := range sub.Segments {
				n.canvas.Add(t, segment.Line, d.draw(t, &lines[next], segment.Count()), nil)
				next++
			}
		}
	}
}

// fit turns the odds in l.chances into chances. Scaling them all changes no subset's chance given the total. Its
// constants are part of the random stream.
func (l *unevenLine) fit(t *work.Task, total int) {
	const tolerance, longestStep, maxOdds = 0.1, 1e3, 1e100
	for odds := l.chances; ; {
		var mean, variance float64
		for _, own := range odds {
			absent := 1 / (1 + own)
			present := float64(own * absent)
			mean, variance = mean+present, variance+float64(present*absent)
		}
		t.Spend(20 + 5*len(odds))
		miss := math.Abs(mean - float64(total))
		if miss <= tolerance {
			break
		}
		// This step never overshoots. So a cell whose odds overflow, or fall to 0, has no need to come back.
		factor := 1 + min(miss/variance, longestStep)
		if mean > float64(total) {
			factor = 1 / factor
		}
		for n := range odds {
			odds[n] = min(odds[n]*factor, maxOdds)
		}
	}
	coins := 0.0
	for n, odds := range l.chances {
		l.chances[n] = odds / (1 + odds)
		coins += float64(2 * min(l.chances[n], 1-l.chances[n]))
	}
	// By Chernoff's bound, the chance of fewer coins is under 2^-53, which no random number here could resolve.
	l.dealt = int(max(0, coins-math.Sqrt(2*53*math.Ln2*coins)))
}

type unevenDrawer struct {
	*null
	present, coins []uint32
	heads          []uint64
}

// draw returns the places of the presences.
func (d *unevenDrawer) draw(t *work.Task, l *unevenLine, total int) []uint32 {
	for {
		present, coins := d.toss(l)
		t.Spend(20 + 3*len(l.places))
		heads := total - present
		if coins < l.dealt || heads < 0 || heads > l.dealt || d.stream.Float64() >= relativeChance(l.dealt, heads) {
			continue
		}
		kernel.Deal(&d.stream, l.dealt, heads, d.heads)
		for n, place := range d.coins[:l.dealt] {
			d.present[present] = place
			present += int(d.heads[n>>6] >> (n & 63) & 1)
		}
		return d.present[:total]
	}
}

// toss lists the first l.dealt cells that are left to a coin, and the presences among all the others.
func (d *unevenDrawer) toss(l *unevenLine) (present, coins int) {
	stream, n := d.stream, 0
	for ; n < len(l.places) && coins < l.dealt; n++ {
		// It is a coin if the number is as near to the chance as 0 or 1 is, since half of those numbers are below it.
		chance, number := l.chances[n], float64(stream.Float64())
		isCoin := bit(math.Abs(number-chance) < min(chance, 1-chance))
		d.present[present], d.coins[coins] = l.places[n], l.places[n]
		present, coins = present+bit(number < chance)&^isCoin, coins+isCoin
	}
	for ; n < len(l.places); n++ {
		d.present[present] = l.places[n]
		present += bit(stream.Float64() < l.chances[n])
	}
	d.stream = stream
	return present, coins
}

func bit(isSet bool) int {
	if isSet {
		return 1
	}
	return 0
}

// relativeChance returns the chance of that many heads among the coins, over that of the likeliest number.
func relativeChance(coins, heads int) float64 {
	ratio := 1.0
	for k := coins / 2; k > min(heads, coins-heads); k-- {
		ratio *= float64(k) / float64(coins-k+1)
	}
	return ratio
}
