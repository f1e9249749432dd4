package tree_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/statistics/relatedness/tree"
	"baberuth/internal/fixture"
)

// read returns the tips of a tree, and their depths.
func read(text string) (tips []string, depths []float64, err error) {
	err = fixture.Failure(func(t *work.Task) {
		whole := tree.New(t, tree.ParseNewick(t, text))
		all := make([]int, len(whole.Tips))
		for tip := range all {
			all[tip] = tip
		}
		whole.CheckLengths(t, all, true)
		tips, depths = whole.Tips, whole.Prune(t, all).Depths[:len(all)]
	})
	return tips, depths, err
}

var wellFormed = []struct {
	text   string
	tips   []string
	depths []float64
}{
	{"((a:1,b_c:2)inner:3,d:0):9;", []string{"a", "b_c", "d"}, []float64{4, 5, 0}},
	{"\ufeff [&R] (\r\n a : 1e-2 ,\tb:+2.5E1 )root\n;\n", []string{"a", "b"}, []float64{0.01, 25}},
	{`('it''s (a:b), [c];':1,"x 'y'":.5,Acacia aneura:2,d'Urville:3)`,
		[]string{"it's (a:b), [c];", "x 'y'", "Acacia aneura", "d'Urville"}, []float64{1, 0.5, 2, 3}},
	{"(a[&x=1,y={2,3}]:[on [the] branch]1[&&NHX:S=a],(((b:1)'9:9':1)0.95/100:1):1)[end];[after]", []string{"a", "b"},
		[]float64{1, 4}},
	{"#NEXUS\nbegin trees;\n tree one = [&R] (a:1,b:2);\nend;", []string{"a", "b"}, []float64{1, 2}},
	{"#nexus [a; comment]\nBEGIN TAXA; TAXLABELS x y; END;\nBEGIN TREES; TRANSLATE 1 'a; b', 2 c_d;\n" +
		"TREE * 'my tree' [&lnP=-1]=(2[&r=1]:1,1:2);END;", []string{"c_d", "a; b"}, []float64{1, 2}},
	{"#NEXUS begin taxa; taxlabels x y; end; begin trees; utree t=(2:1,1:2);", []string{"y", "x"}, []float64{1, 2}},
	{"#NEXUS begin taxa; taxlabels 2 1; end; begin trees; tree t=(2:1,1:2);", []string{"2", "1"}, []float64{1, 2}},
	{"(é:1):-1;", []string{"é"}, []float64{1}},
}

func TestNewickIsRead(t *testing.T) {
	for _, c := range wellFormed {
		if tips, depths, err := read(c.text); err != nil || !slices.Equal(tips, c.tips) || !slices.Equal(depths, c.depths) {
			t.Errorf("%s: got %q, %v, %v", c.text, tips, depths, err)
		}
	}
}

var malformed = map[string]string{
	"":                      "not a Newick tree",
	"trees/acacia.nwk":      "reads no files",
	"((a:1,b:1):1,c:1":      `needs "," or ")" after 16 characters, but the text ends`,
	"(a:1,b:1));":           `needs ";" after 9 characters`,
	"(a:1,b:1);x":           "needs the end",
	"(a:1,b:1);\n(a:1,b:1)": "more than one tree",
	"(a:1,b:1x);":           `needs a length after 7 characters, but it has "1x);"`,
	"(a:1,'b:1);":           "closing quote",
	"(a:1[,b:1);":           "close a comment",
	"(a:1,(b:1,c:1));":      `no length to 1 of its 4 branches, such as an inner one, above the clade of "b" and "c"`,
	"(a:NaN,b:NA,c:);":      "no length to 3 of its 3",
	"(a:1,b:-1e-9);":        `a negative length to 1 of its 2 branches, such as one on the way to the tip "b"`,
	"(a:1e999,b:1);":        "infinite",
	"<phyloxml>":            "is XML",
	"#NEXUS begin data; matrix a 0(1)?; end;":                 "has no tree",
	"#NEXUS begin trees; tree a (a:1,b:1);":                   `needs "="`,
	"#NEXUS begin trees; tree a=(a:1,b:1); tree b=(a:1,b:1);": "more than one tree",
}

func TestErrorsSayWhatIsWrong(t *testing.T) {
	for text, want := range malformed {
		if _, _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
	for want, b := range map[string]tree.Branches{
		"a parent, a child and a length": {From: []int64{0}, To: []int64{1, 2}},
		"into one tree":                  {From: []int64{0, 0}, To: []int64{1, 1}},
		"do not join":                    {From: []int64{0, -1}, To: []int64{1, 2}},
		"loop":                           {From: []int64{2, 1}, To: []int64{1, 2}},
		"2 tips and 1 tip label":         {From: []int64{0, 0}, To: []int64{1, 2}, Tips: []string{"a"}},
	} {
		b.Lengths = make([]float64, len(b.To))
		if err := fixture.Failure(func(t *work.Task) { tree.New(t, b) }); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %s", b, err, want)
		}
	}
}

// Any text must give either a valid tree or an error with the code fault.Data. Adding comments before
// and after a valid tree must not change it.
func FuzzNewick(f *testing.F) {
	for _, c := range wellFormed {
		f.Add(c.text)
	}
	for text := range malformed {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		tips, depths, err := read(text)
		if failure := new(fault.Error); err != nil {
			if !errors.As(err, &failure) || failure.Code != fault.Data {
				t.Fatal(err)
			}
			return
		}
		if len(tips) == 0 || len(tips) > 1+strings.Count(text, ",") || !(slices.Min(depths) >= 0) ||
			math.IsInf(slices.Max(depths), 0) {
			t.Fatalf("got %q at %v", tips, depths)
		}
		again, sameDepths, err := read("[(a,b);]" + strings.TrimPrefix(text, "\ufeff") + "[;]")
		if err != nil || !slices.Equal(again, tips) || !slices.Equal(sameDepths, depths) {
			t.Fatalf("with comments: %q at %v, %v", again, sameDepths, err)
		}
	})
}

func TestOnlyTheBranchesInUseNeedLengths(t *testing.T) {
	for _, c := range []struct {
		tips   []int
		toRoot bool
		want   string
	}{
		{tips: []int{0, 1}},
		{tips: []int{2, 3}, toRoot: true},
		{tips: []int{0, 1}, toRoot: true, want: "set the missing lengths to 0; only the statistics that reach the root"},
		{tips: []int{0, 1, 2}, want: `the clade of "a" and "b", which has 2 of the species`},
		{tips: []int{1, 2}, want: `an inner one, above "b"`},
		{tips: []int{2, 4}, want: `a negative length to 1 of its 7 branches, such as one on the way to the tip "e"`},
	} {
		err := fixture.Failure(func(t *work.Task) {
			tree.New(t, tree.ParseNewick(t, "((a:1,b:1),(c:1,d:1):1,e:-1);")).CheckLengths(t, c.tips, c.toRoot)
		})
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v", c, err)
		}
	}
}
