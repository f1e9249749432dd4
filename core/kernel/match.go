package kernel

import "baberuth/core/random"

// Match pairs off the pool, which it spoils. The first line left picks its partner
// from all the others, or, near times in 256, mostly from the next few.
func Match(pairs []Pair, pool []uint32, near uint64, stream *random.Stream) {
	if len(pairs) > 0 {
		match(pairs, pool[:2*len(pairs)], near, *stream)
		*stream += random.Stream(len(pairs)) * random.Increment
	}
}

func matchPortable(pairs []Pair, pool []uint32, near uint64, stream random.Stream) {
	for n := range pairs {
		draw, left := stream.Uint64(), uint64(len(pool)-2*n-1)
		u := draw >> 32
		place := u * left
		if near > 0 {
			nearby, isNear := u*u>>32*u>>32*min(left, uint64(2*n+3)), uint64(int64(draw&255-near)>>63)
			place ^= (place ^ nearby) & isNear
		}
		partner := 2*n + 1 + int(place>>32)
		pairs[n] = Pair{pool[2*n], pool[partner]}
		pool[partner] = pool[2*n+1]
	}
}
