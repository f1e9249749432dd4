package kernel_test

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/internal/fixture"
)

// checkRound checks that a round gives the same lines as trading its pairs one after another. It
// tries every tier and both layouts, with the smallest buffers that are allowed.
func checkRound(f fixture.Failer, r *rand.Rand, start []uint64, width int, pairs []kernel.Pair, stream random.Stream) {
	var totals []int
	for line := range slices.Chunk(start, width) {
		total := 0
		for _, word := range line {
			total += bits.OnesCount64(word)
		}
		totals = append(totals, total)
	}
	largest := slices.Max(totals)
	want := slices.Clone(start)
	kernel.Trade(want, width, pairs, stream, make([]uint64, kernel.ScratchWords(2*largest)))
	wantItems, starts := toLists(want, width)
	fixture.EachTier(f, func(tier kernel.Tier) {
		lines, checkLines := guarded(f, start)
		scratch, checkScratch := guarded(f, randomWords(r, kernel.RoundScratchWords(2*largest, width), 0))
		kernel.TradeRound(lines, width, totals, pairs, stream, scratch)
		items, _ := toLists(start, width)
		pool, checkPool := guarded(f, make([]uint32, kernel.RoundPoolItems(2*largest)))
		kernel.TradeListsRound(items, starts, pairs, stream, pool, scratch)
		checkLines()
		checkScratch()
		checkPool()
		if !slices.Equal(lines, want) || !slices.Equal(items, wantItems) {
			f.Fatal(tier, "differs from trades in turn")
		}
	})
}

func TestRoundsEqualTradesInTurn(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		width := rapid.SampledFrom([]int{1, 1, 2, 3, 4, 5, 6, 7, 8, 9, 16, 17, 70}).Draw(t, "width")
		order := r.Perm(2 * rapid.SampledFrom([]int{1, 7, 8, 17, 64, 65, 140}).Draw(t, "pairs"))
		skew, spread := rapid.IntRange(-9, 9).Draw(t, "skew"), rapid.SampledFrom([]int{1, 3, 9}).Draw(t, "spread")
		var start []uint64
		var pairs []kernel.Pair
		for pair := range slices.Chunk(order, 2) {
			pairs = append(pairs, kernel.Pair{uint32(pair[0]), uint32(pair[1])})
			start = slices.Concat(start, randomWords(r, width, skew-r.IntN(spread)), randomWords(r, width, skew-r.IntN(spread)))
		}
		checkRound(t, r, start, width, pairs, random.Stream(r.Uint64()))
	})
}

// Only about one look-up in a million is rejected and drawn again, so the test searches for a
// stream where that happens, and gives it to each pair in turn.
func TestRoundsRejectTheSameDraws(t *testing.T) {
	const subsets, reject = 12870, 1 << 32 % 12870 // of 8 items among 16
	stream := random.Stream(0)
	for probe := stream; uint32(probe.Uint64()>>32*subsets) >= reject; {
		stream = probe
	}
	var pairs []kernel.Pair
	for p := range uint32(40) {
		pairs = append(pairs, kernel.Pair{2 * p, 2*p + 1})
	}
	for p := range pairs {
		checkRound(t, rand.New(rand.NewPCG(1, 1)), slices.Repeat([]uint64{0xff, 0xff00}, 40), 1, pairs, stream.Sibling(-p))
	}
}

func TestEveryTierMatchesAlikeAndUsesEachLineOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		count, near := rapid.IntRange(1, 70).Draw(t, "pairs"), rapid.SampledFrom([]uint64{0, 1, 160, 256}).Draw(t, "near")
		seed, lines := random.Stream(rapid.Uint64().Draw(t, "seed")), make([]uint32, 2*count)
		for i := range lines {
			lines[i] = uint32(3 * i)
		}
		var want []kernel.Pair
		fixture.EachTier(t, func(tier kernel.Tier) {
			pool, check := guarded(t, lines)
			pairs, stream := make([]kernel.Pair, count+8), seed
			kernel.Match(pairs[:count], pool, near, &stream)
			check()
			if want == nil {
				want = pairs
			}
			var used []uint32
			for _, pair := range pairs[:count] {
				used = append(used, pair[:]...)
			}
			slices.Sort(used)
			if !slices.Equal(pairs, want) || !slices.Equal(used, lines) {
				t.Fatalf("%v: %v, want %v", tier, pairs, want)
			}
		})
	})
}

// streamThatDraws inverts SplitMix64, to find the stream whose first draw is the given word.
func streamThatDraws(word uint64) random.Stream {
	unfold := func(z uint64, shift int) uint64 { return z ^ z>>shift ^ z>>(2*shift) }
	inverse := func(odd uint64) uint64 {
		return new(big.Int).ModInverse(new(big.Int).SetUint64(odd), new(big.Int).Lsh(big.NewInt(1), 64)).Uint64()
	}
	state := unfold(unfold(unfold(word, 31)*inverse(random.Multiplier2), 27)*inverse(random.Multiplier1), 30)
	return random.Stream(state - random.Increment)
}

// The AVX2 kernels read 57 bits of a deal at a time. They fall back on another path when one word
// of a split has more open items than that, which random streams almost never bring about.
func TestRoundsAgreeWhenAWordOfASplitIsAllOnOneSide(t *testing.T) {
	const half = 0x55555555
	start := slices.Concat(slices.Repeat([]uint64{half}, 16), slices.Repeat([]uint64{half << 32}, 16))
	for _, word := range []uint64{0, 1<<64 - 1} {
		for draw := range random.Stream(8) {
			stream := streamThatDraws(word)
			if probe := stream; probe.Uint64() != word {
				t.Fatal("the stream was not undone")
			}
			checkRound(t, rand.New(rand.NewPCG(1, 1)), start, 16, []kernel.Pair{{0, 1}}, stream-draw*random.Increment)
		}
	}
}

// An AVX-512 instruction or register in an AVX2 kernel would pass every other test on a CPU that
// has AVX-512, so this test reads the assembly.
func TestAVX2KernelsNeedNoLaterInstruction(t *testing.T) {
	assembly, err := os.ReadFile("kernel_amd64.s")
	fixture.Must(t, err)
	ofTier, later := regexp.MustCompile(`^\w+(AVX2|BMI2)`), regexp.MustCompile(`AVX512|\b(Z\d+|K\d|[XY](1[6-9]|[23]\d))\b`)
	checked := 0
	for function := range strings.SplitSeq(string(assembly), "// func ") {
		if name := ofTier.FindString(function); name != "" {
			checked++
			if found := later.FindString(function); found != "" {
				t.Errorf("%s uses %s", name, found)
			}
		}
	}
	if checked == 0 {
		t.Error("no kernel was found")
	}
}
