package tree_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"baberuth/core/base/work"
	"baberuth/core/statistics/relatedness/tree"
	"baberuth/internal/fixture"
)

func binsOf(task *work.Task, newick string, least int) ([]int32, int) {
	whole := tree.New(task, tree.ParseNewick(task, newick))
	return whole.Prune(task, work.UpTo[int](task, len(whole.Tips))).Bins(task, least)
}

func TestBinsFollowTheirRules(t *testing.T) {
	const two, four = "(a:0.01,b:0.01)", "((a:0.01,b:0.01):0.01,(c:0.01,d:0.01):0.01)"
	for rule, c := range map[string]struct{ newick, want string }{
		"close relatives stay together": {"(" + four + ":1," + two + ":1);", "0 0 0 0 1 1"},
		"distant ones are cut apart":    {"(((a:1,b:1):1,(c:1,d:1):1):1," + two + ":3);", "0 0 1 1 2 2"},
		"a stem changes nothing":        {"((" + four + ":1," + two + ":1):50);", "0 0 0 0 1 1"},
		"one joins the nearest":         {"(" + two + ":3,x:3," + two + ":2);", "0 0 1 1 1"},
		"two join a nearer large one":   {"(" + two + ":1,x:3,y:3);", "0 0 0 0"},
		"or each other, if nearer":      {"(" + two + ":3,x:1,y:3);", "0 0 1 1"},
		"too few make one bin":          {"(a:1);", "0"},
	} {
		if bins, _ := binsOf(fixture.Task(t, 1), c.newick, 2); strings.Trim(fmt.Sprint(bins), "[]") != c.want {
			t.Errorf("%s: got %v, want %s", rule, bins, c.want)
		}
	}
}

func TestNoBinIsTooSmall(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		species, least := 1+r.IntN(120), 2+r.IntN(20)
		bins, count := binsOf(fixture.Task(t, 1), fixture.RandomClade(r, fixture.Names(species)).Newick(), least)
		sizes := make([]int, count)
		for _, bin := range bins {
			sizes[bin]++
		}
		if slices.Min(sizes) < min(least, species) {
			t.Fatalf("bins of at least %d have the sizes %v", least, sizes)
		}
	}
}
