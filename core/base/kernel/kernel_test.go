package kernel_test

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/internal/fixture"
)

func TestMain(m *testing.M) { fixture.RunSeeded(m) }

const guard = 0xdeadbeef

// guarded returns a copy of words between guard cells, and a check that those survive.
func guarded[T uint32 | uint64](f fixture.Failer, words []T) (inner []T, check func()) {
	fence := slices.Repeat([]T{guard}, 8)
	all := slices.Concat(fence, words, fence)
	return all[8 : 8+len(words) : 8+len(words)], func() {
		if !slices.Equal(all[:8], fence) || !slices.Equal(all[8+len(words):], fence) {
			f.Fatal("a guard cell was overwritten")
		}
	}
}

// randomWords returns n random words. Their share of ones is 1/2 for a skew of 0. Each unit of
// negative skew halves the share of ones, and each unit of positive skew halves that of zeros.
func randomWords(r *rand.Rand, n, skew int) []uint64 {
	words := make([]uint64, n)
	for w := range words {
		words[w] = r.Uint64()
		for range max(skew, -skew) {
			words[w] &= r.Uint64()
		}
		if skew > 0 {
			words[w] = ^words[w]
		}
	}
	return words
}

// toLists converts packed lines to index lists, with the spare item at the end.
func toLists(lines []uint64, width int) (items []uint32, starts []int) {
	starts = []int{0}
	for line := range slices.Chunk(lines, width) {
		for j := range 64 * width {
			if line[j/64]>>(j%64)&1 == 1 {
				items = append(items, uint32(j))
			}
		}
		starts = append(starts, len(items))
	}
	return append(items, 0), starts
}

func TestEveryTierAndLayoutTradesAlike(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		width := rapid.SampledFrom([]int{1, 2, 3, 4, 7, 8, 9, 16, 17, 100}).Draw(t, "width")
		var start []uint64
		var pairs []kernel.Pair
		for range 6 {
			start = append(start, randomWords(r, width, rapid.IntRange(-9, 9).Draw(t, "skew"))...)
		}
		for range 50 {
			lines := r.Perm(6)
			pairs = append(pairs, kernel.Pair{uint32(lines[0]), uint32(lines[1])})
		}
		var want []uint64
		fixture.EachTier(t, func(tier kernel.Tier) {
			lines, checkLines := guarded(t, start)
			scratch, checkScratch := guarded(t, randomWords(r, kernel.ScratchWords(64*width), 0))
			kernel.Trade(lines, width, pairs, 7, scratch)
			if want == nil {
				want = lines
			}
			items, starts := toLists(start, width)
			kernel.TradeLists(items, starts, pairs, 7, make([]uint32, kernel.PoolItems(128*width)), scratch)
			checkLines()
			checkScratch()
			wantItems, wantStarts := toLists(want, width)
			if !slices.Equal(lines, want) || !slices.Equal(items, wantItems) || !slices.Equal(starts, wantStarts) {
				t.Fatalf("%v differs from the portable trade on bits", tier)
			}
		})
	})
}

func checkTranspose(t *testing.T, r *rand.Rand, rows, cols, sourceWidth, targetWidth int) {
	source, before := randomWords(r, sourceWidth*(rows-1)+1, 0), randomWords(r, targetWidth*(cols-1)+1, 0)
	want := slices.Clone(before)
	for j := range cols {
		want[targetWidth*j] = 0
		for i := range rows {
			source[sourceWidth*i] &= ^uint64(0) >> (64 - cols)
			want[targetWidth*j] |= source[sourceWidth*i] >> j & 1 << i
		}
	}
	fixture.EachTier(t, func(tier kernel.Tier) {
		target, check := guarded(t, before)
		if sourceWidth == 1 && targetWidth == 1 {
			kernel.TransposeWords(target, source)
		} else {
			kernel.TransposeBlock(target, targetWidth, cols, source, sourceWidth, rows)
		}
		check()
		if !slices.Equal(target, want) {
			t.Errorf("%v: %d x %d from width %d to %d is wrong", tier, rows, cols, sourceWidth, targetWidth)
		}
	})
}

func TestTransposeMirrorsEveryBit(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for rows := 8; rows <= 64; rows += 8 {
		for cols := 8; cols <= 64; cols += 8 {
			for widths := range 9 {
				checkTranspose(t, r, rows, cols, 1+widths/3, 1+widths%3)
			}
		}
	}
}

func TestOverlapsCountSharedBits(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	fixture.EachTier(t, func(tier kernel.Tier) {
		for width := 1; width < 27; width++ {
			line, others, got, want := randomWords(r, width, 0), randomWords(r, 5*width, 1), make([]uint32, 5), make([]uint32, 5)
			for w, word := range others {
				want[w/width] += uint32(bits.OnesCount64(word & line[w%width]))
			}
			kernel.Overlaps(got, line, others)
			if !slices.Equal(got, want) {
				t.Errorf("%v, width %d: %v, want %v", tier, width, got, want)
			}
		}
	})
}

func TestUnionsAndSquaredCountsMatchACountOfEachBit(t *testing.T) {
	const width, count = 3 * kernel.UnionBlock, 300
	r := rand.New(rand.NewPCG(3, 3))
	for _, size := range []int{1, 2, 7, 8, 9, 15, 16, 31, 64, 257, count} {
		for _, firstWords := range []int{0, 1, 7, 8, 9, width} {
			lines, chosen, skew := make([]uint64, count*width), make([]uint32, size), r.IntN(15)-7
			for line := range slices.Chunk(lines, width) {
				copy(line, randomWords(r, firstWords, skew))
			}
			counts := make([]int, 64*width)
			for n, line := range r.Perm(count)[:size] {
				chosen[n] = uint32(line)
				for bit := range counts {
					counts[bit] += int(lines[line*width+bit/64] >> (bit % 64) & 1)
				}
			}
			ones, squares := 0, 0
			for _, c := range counts {
				ones, squares = ones+min(c, 1), squares+c*c
			}
			fixture.EachTier(t, func(tier kernel.Tier) {
				if kernel.UnionOnes(lines, width, chosen, firstWords) != ones ||
					kernel.SquaredCounts(lines, width, chosen, firstWords) != squares {
					t.Errorf("%v is wrong for %d lines of %d words", tier, size, firstWords)
				}
			})
		}
	}
}

func TestSpreadFillsTheMaskInOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for skew := -7; skew <= 7; skew++ {
		target, mask, source := randomWords(r, 40, 0), randomWords(r, 40, skew), randomWords(r, 40, 0)
		mask[0] >>= 9
		want, next := slices.Clone(target), 0
		for bit := range 64 * len(mask) {
			if mask[bit/64]>>(bit%64)&1 == 1 {
				want[bit/64] = want[bit/64]&^(1<<(bit%64)) | source[next/64]>>(next%64)&1<<(bit%64)
				next++
			}
		}
		fixture.EachTier(t, func(tier kernel.Tier) {
			got := slices.Clone(target)
			kernel.Spread(got, mask, source[:kernel.Words(next)])
			if !slices.Equal(got, want) {
				t.Errorf("%v is wrong at a skew of %d", tier, skew)
			}
		})
	}
}

func TestPositionsNeverWritePastTheBuffer(t *testing.T) {
	line := []uint64{1 << 63, 0, 0b101}
	fixture.EachTier(t, func(tier kernel.Tier) {
		if got := kernel.Positions(make([]uint32, 3), line); !slices.Equal(got, []uint32{63, 128, 130}) {
			t.Errorf("%v: %v", tier, got)
		}
		buffer := make([]uint32, 3)
		defer func() {
			if recover() == nil || buffer[2] != 0 {
				t.Errorf("%v wrote %v into a buffer for two", tier, buffer)
			}
		}()
		kernel.Positions(buffer[:2], line)
	})
}

// A dealer returns which of n items the first line gets, when it had the first k.
type dealer func(n, k, trial int) []bool

func tradeDealer(n, k, trial int) []bool {
	width := kernel.Words(n)
	lines := make([]uint64, 2*width)
	for j := range n {
		lines[min(j/k, 1)*width+j/64] |= 1 << (j % 64)
	}
	kernel.Trade(lines, width, []kernel.Pair{{0, 1}}, random.Stream(1).Sibling(trial),
		make([]uint64, kernel.ScratchWords(n)))
	chosen := make([]bool, n)
	for j := range chosen {
		chosen[j] = lines[j/64]>>(j%64)&1 == 1
	}
	return chosen
}

// stickyDealer is biased on purpose: one time in thirty, it leaves every item where it was.
func stickyDealer(n, k, trial int) []bool {
	chosen := tradeDealer(n, k, trial)
	for j := 0; trial%30 == 0 && j < n; j++ {
		chosen[j] = j < k
	}
	return chosen
}

// dealP returns the smaller p-value of two tests: that each item is chosen
// equally often, and that the number chosen from the first half is hypergeometric.
func dealP(deal dealer, n, k int) float64 {
	const trials = 20_000
	times, inHalf := make([]float64, n), make([]float64, k+1)
	for trial := range trials {
		half := 0
		for j, chosen := range deal(n, k, trial) {
			if chosen {
				times[j]++
				half += 1 - min(j/(n/2), 1)
			}
		}
		inHalf[half]++
	}
	share, items := float64(k)/float64(n), 0.0
	for _, count := range times {
		items += (count - trials*share) * (count - trials*share) / (trials * share * (1 - share)) * float64(n-1) / float64(n)
	}
	halves, bins := 0.0, 0.0
	for h := max(0, k-(n-n/2)); h <= min(k, n/2); h++ {
		ways := func(n, k int) float64 { return combin.LogGeneralizedBinomial(float64(n), float64(k)) }
		if expected := trials * math.Exp(ways(n/2, h)+ways(n-n/2, k-h)-ways(n, k)); expected > 10 {
			halves, bins = halves+(inHalf[h]-expected)*(inHalf[h]-expected)/expected, bins+1
		}
	}
	return min(distuv.ChiSquared{K: float64(n - 1)}.Survival(items), distuv.ChiSquared{K: bins}.Survival(halves))
}

func TestWideDealsAreUniform(t *testing.T) {
	for _, c := range [][2]int{{17, 8}, {64, 32}, {64, 3}, {65, 33}, {65, 64}, {200, 100}, {513, 2}, {513, 256},
		{1000, 970}} {
		if p := dealP(tradeDealer, c[0], c[1]); p < fixture.Significance {
			t.Errorf("%d of %d: p = %g", c[1], c[0], p)
		}
		if p := dealP(stickyDealer, c[0], c[1]); p >= fixture.Significance {
			t.Errorf("%d of %d: a biased deal passed with p = %g", c[1], c[0], p)
		}
	}
}

func TestEverySubsetIsEquallyLikely(t *testing.T) {
	for _, c := range [][2]int{{2, 1}, {7, 3}, {16, 8}, {18, 9}, {19, 4}, {64, 2}, {70, 68}, {130, 2}} {
		n, k := c[0], c[1]
		outcomes, scratch := combin.Binomial(n, min(k, n-k)), make([]uint64, kernel.ScratchWords(n))
		deals := make([][3]uint64, 2000+20*outcomes)
		for trial := range deals {
			stream := random.Stream(3).Sibling(trial)
			kernel.Deal(&stream, n, k, scratch)
			copy(deals[trial][:], scratch[:kernel.Words(n)])
			deals[trial][(n-1)/64] &= ^uint64(0) >> (-n & 63)
		}
		if p := fixture.UniformP(deals, outcomes); p < fixture.Significance {
			t.Errorf("%d of %d: p = %g", k, n, p)
		}
	}
}
