package kernel

import "baberuth/core/base/random"

// nearScale is the denominator of the chance that Match picks a nearby partner. It is the number
// of values of a random byte.
const nearScale = 256

// Match fills pairs with a random matching of the first 2*len(pairs) lines in candidates, which it
// overwrites. It advances the stream by one draw for each pair.
//
// Again and again, the first unpaired line picks a partner. With probability near/256 it favours
// the lines that closely follow it among the candidates, and otherwise it picks uniformly from all
// the unpaired lines.
func Match(pairs []Pair, candidates []uint32, near uint64, stream *random.Stream) {
	if len(pairs) > 0 {
		match(pairs, candidates[:2*len(pairs)], near, *stream)
		*stream += random.Stream(len(pairs)) * random.Increment
	}
}

func matchPortable(pairs []Pair, candidates []uint32, near uint64, stream random.Stream) {
	for n := range pairs {
		draw, left := stream.Uint64(), uint64(len(candidates)-2*n-1)
		u := draw >> 32
		// u is a uniform fraction with 32 binary digits, so the high half of place is a uniform
		// offset among the lines that are left. A nearby offset is u cubed times a window of at
		// most 2n+3 lines, which makes small offsets the most likely.
		place := u * left
		if near > 0 {
			nearby, isNear := u*u>>32*u>>32*min(left, uint64(2*n+3)), uint64(int64(draw&(nearScale-1)-near)>>63)
			place ^= (place ^ nearby) & isNear // takes nearby if isNear is all ones, without a branch
		}
		partner := 2*n + 1 + int(place>>32)
		pairs[n] = Pair{candidates[2*n], candidates[partner]}
		candidates[partner] = candidates[2*n+1]
	}
}
