package uneven

import (
	"baberuth/core/base/random"
	"baberuth/core/base/work"
)

// Tournament pairs off some lines in each round, so that every two have met before any meet again. Often only two
// columns can change a row, and with independent pairings those could wait several times as long.
//
// The lines sit around a circle, and a round pairs those that face each other across one diameter. The seats and the
// order of the diameters are random, so any series of rounds is as likely as its reverse.
type Tournament struct {
	lines            int
	seats, diameters []int // the last seat is the centre; if the lines are odd in number, one seat is empty
}

// NewTournament returns one that is yet to be shuffled.
func NewTournament(t *work.Task, lines int) Tournament {
	seats := lines + lines%2
	return Tournament{lines: lines, seats: work.Make[int](t, seats), diameters: work.Make[int](t, seats-1)}
}

// Shuffle draws the seats and the order of the rounds.
func (m Tournament) Shuffle(stream *random.Stream) {
	for _, order := range [][]int{m.seats, m.diameters} {
		for n := range order {
			other := stream.Below(n + 1)
			order[n] = order[other]
			order[other] = n
		}
	}
}

// Play calls meet for each pair of a round.
func (m Tournament) Play(round int, meet func(a, b int)) {
	circle := len(m.diameters)
	end := m.diameters[round%circle]
	for offset := range len(m.seats) / 2 {
		a, b := m.seats[(end+offset)%circle], m.seats[(end+circle-offset)%circle]
		if offset == 0 {
			b = m.seats[circle]
		}
		if max(a, b) < m.lines {
			meet(a, b)
		}
	}
}
