package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/summary"
)

const (
	// mostNamed is how many names fit along one side of a page, in type of about 6 points.
	mostNamed = 60
	// mostPixels along a side is about as many as a screen shows of a figure.
	mostPixels = 500
	// The colours reach to at least 2 sd, so that noise looks pale. They stop at 6 sd, so that a few
	// pairs of rare species, whose effect sizes can be huge or infinite, do not make all others pale.
	lowestLimit, highestLimit = 2, 6
)

// pairs is the result of a test of pairs, or some of its rows.
type pairs struct {
	count         int // of lines
	first, second []int64
	ses           []float64
	less, greater []float64 // the adjusted p-values
	limit         float64   // the effect size that gets the deepest colour
}

func readPairs(t *work.Task, given record.Record) *pairs {
	p := &pairs{
		count: given.Whole(t, "count", 0), first: given.Wholes(t, "first"), second: given.Wholes(t, "second"),
		ses: given.Numbers(t, "ses"), less: given.Numbers(t, "p_less_adjusted"),
		greater: given.Numbers(t, "p_greater_adjusted"), limit: lowestLimit,
	}
	if len(p.first) == 0 {
		t.Fail(fault.Argument, "there are no pairs to plot")
	}
	rows := len(p.ses)
	if len(p.first) != rows || len(p.second) != rows || len(p.less) != rows || len(p.greater) != rows ||
		!allBelow(p.first, p.count) || !allBelow(p.second, p.count) {
		t.Fail(fault.Argument, "to be plotted, each pair needs its two names, its `ses` and both adjusted p-values")
	}
	for _, ses := range p.ses {
		t.Spend(2)
		if math.Abs(ses) > p.limit {
			p.limit = min(math.Ceil(math.Abs(ses)), highestLimit)
		}
	}
	return p
}

func allBelow(positions []int64, count int) bool {
	return !slices.ContainsFunc(positions, func(position int64) bool { return position < 0 || position >= int64(count) })
}

func (p *pairs) isSignificant(pair int) bool {
	return p.less[pair] <= summary.Level || p.greater[pair] <= summary.Level
}

// shade returns a pair's effect size within the range of the colours, or NaN if it has none.
func (p *pairs) shade(pair int) float64 { return max(-p.limit, min(p.ses[pair], p.limit)) }

// chooseSpecies returns those that take part in the largest number of significant pairs. Ties go
// to the larger effects. They are in the order of the data. It also says whether they are just those with findings,
// which the flag "only_findings" asks for. Without the flag, that is so if not all can be shown anyway, several pairs
// are significant, and "adjust" is "empirical_fdr". Released programs rely on the full map for the other adjustments.
func (p *pairs) chooseSpecies(t *work.Task, given record.Record) (chosen []int, areFindings bool) {
	significant, squares := work.Make[int](t, p.count), work.Make[float64](t, p.count)
	for pair := range p.ses {
		for _, line := range [2]int64{p.first[pair], p.second[pair]} {
			if p.isSignificant(pair) {
				significant[line]++
			}
			if shade := p.shade(pair); !math.IsNaN(shade) {
				squares[line] += float64(shade * shade)
			}
		}
		t.Spend(10)
	}
	lines := work.UpTo[int](t, p.count)
	slices.SortStableFunc(lines, func(a, b int) int {
		t.Spend(10)
		return cmp.Or(cmp.Compare(significant[b], significant[a]), cmp.Compare(squares[b], squares[a]))
	})
	shown, found := min(p.count, mostNamed), 0
	for found < p.count && significant[lines[found]] > 0 {
		found++
	}
	onlyFindings := p.count > mostNamed && found > 2 &&
		summary.ParseAdjustment(t, given.Text(t, "adjust", "none")) == summary.EmpiricalFDR
	if given.Has("only_findings") {
		onlyFindings = given.Flag(t, "only_findings")
	}
	if onlyFindings && found == 0 {
		t.Fail(fault.Argument, "no pair is significant, so there are no findings to plot; leave `only_findings` out")
	} else if areFindings = onlyFindings && found <= shown; areFindings {
		shown = found
	}
	return slices.Sorted(slices.Values(lines[:shown])), areFindings
}

// sitesOf replaces each group's pairs by its sites.
func (p *pairs) sitesOf(t *work.Task, blocks []block) []block {
	seen := work.Make[bool](t, p.count)
	for n, b := range blocks {
		var sites []uint32
		for _, pair := range b.members {
			for _, site := range [2]int64{p.first[pair], p.second[pair]} {
				if !seen[site] {
					seen[site], sites = true, work.Append(t, sites, uint32(site))
				}
			}
			t.Spend(5)
		}
		slices.Sort(sites)
		blocks[n].members = sites
	}
	return blocks
}

// eachAmong visits the pairs of those lines, with their row and column in the lower triangle.
func (p *pairs) eachAmong(t *work.Task, lines []int, visit func(pair, row, column int)) {
	places := work.Make[int](t, p.count) // counted from 1, and 0 for the other lines
	for place, line := range lines {
		places[line] = place + 1
	}
	for pair := range p.ses {
		if a, b := places[p.first[pair]], places[p.second[pair]]; a > 0 && b > 0 && a != b {
			visit(pair, max(a, b)-1, min(a, b)-1)
		}
		t.Spend(10)
	}
}

// clustered reorders some lines so that those with high effect sizes between them are together.
func (p *pairs) clustered(t *work.Task, lines []int) []int {
	similarity := make([][]float64, len(lines))
	for place := range similarity {
		similarity[place] = make([]float64, len(lines))
	}
	p.eachAmong(t, lines, func(pair, row, column int) {
		if shade := p.shade(pair); !math.IsNaN(shade) {
			similarity[row][column], similarity[column][row] = shade, shade
		}
	})
	order := likeTogether(similarity)
	for i, place := range order {
		order[i] = lines[place]
	}
	return order
}

// triangle returns a square image, row after row, with the pairs below its diagonal and NaN elsewhere.
func (p *pairs) triangle(t *work.Task, lines []int) (shades []float64, pixels int) {
	pixels = min(len(lines), mostPixels)
	shades, counts := work.Make[float64](t, pixels*pixels), work.Make[float64](t, pixels*pixels)
	p.eachAmong(t, lines, func(pair, row, column int) {
		if shade := p.shade(pair); !math.IsNaN(shade) {
			pixel := row*pixels/len(lines)*pixels + column*pixels/len(lines)
			shades[pixel] += shade
			counts[pixel]++
		}
	})
	for pixel := range shades {
		shades[pixel] /= counts[pixel]
	}
	return shades, pixels
}

// marks returns the places of the significant pairs among those lines.
func (p *pairs) marks(t *work.Task, lines []int) (rows, columns []int32) {
	p.eachAmong(t, lines, func(pair, row, column int) {
		if p.isSignificant(pair) {
			rows, columns = work.Append(t, rows, int32(row)), work.Append(t, columns, int32(column))
		}
	})
	return rows, columns
}

// PairMap lays out a heat map of the effect sizes of pairs of species, or of sites if there is a
// "statistic". Species are chosen and clustered. Sites all stay in the order of the data, which
// usually follows space, time or treatment, unless they are in groups. The "key_at" is then the other empty corner.
// The words call the species by any "noun".
func PairMap(t *work.Task, given record.Record) record.Record {
	fields := []string{"count", "first", "second", "ses", "p_less_adjusted", "p_greater_adjusted", "statistic"}
	given.Allow(t, slices.Concat(fields, groupFields, []string{"noun", "only_findings", "adjust"})...)
	p, ofSites := readPairs(t, given), given.Has("statistic")
	lines := work.UpTo[int](t, p.count)
	title, key := "Pairs of sites by "+label(given.Text(t, "statistic", "")), []string{"alike", "different"}
	noun, areFindings := given.Text(t, "noun", "species"), false
	if !ofSites {
		lines, areFindings = p.chooseSpecies(t, given)
		lines = p.clustered(t, lines)
		title, key = "Co-occurrence of "+noun, []string{"apart", "together"}
	}
	blocks, keyAt := p.sitesOf(t, readBlocks(t, given, len(p.ses))), []float64{0.56, 0.68}
	all, arranged := p.count, "in the order of the data"
	if blocks != nil {
		lines, keyAt = lines[:0], []float64{0.06, 0.06}
		for _, site := range inOrder(t, blocks) {
			lines = append(lines, int(site))
		}
		all, arranged = len(lines), "by group"
	}
	significant := 0
	for pair := range p.ses {
		t.Spend(2)
		if p.isSignificant(pair) {
			significant++
		}
	}
	var named, rows, columns []int32
	if len(lines) <= mostNamed {
		rows, columns = p.marks(t, lines)
		for _, line := range lines {
			named = append(named, int32(line))
		}
	}
	shades, pixels := p.triangle(t, lines)
	shown := shownWords(all, len(lines), significant, noun, arranged)
	if areFindings && len(lines) < all {
		shown = []string{fmt.Sprintf("Shown: the %d of %d %s that are in a significant pair.", len(lines), all, noun)}
	}
	return append(describeBlocks(blocks), record.Of("key_at", keyAt...),
		record.Of("title", title), record.Of("key", key...),
		record.Of("caption", append(shown, markedWords(len(lines), significant, len(rows)))...),
		record.Of("size", int32(len(lines))), record.Of("named", named...), record.Of("pixels", int32(pixels)),
		record.Of("shades", shades...), record.Of("limit", p.limit), record.Of("marked_rows", rows...),
		record.Of("marked_columns", columns...),
	)
}

// shownWords says which of the lines are shown, unless that is plain to see.
func shownWords(lines, shown, significant int, noun, arranged string) []string {
	switch {
	case shown < lines && significant > 0:
		return []string{
			fmt.Sprintf("Shown: %d of %d %s, chosen by their significant pairs and effect sizes.", shown, lines, noun),
		}
	case shown < lines:
		return []string{fmt.Sprintf("Shown: the %d of %d %s with the largest effect sizes.", shown, lines, noun)}
	case shown > mostPixels:
		return []string{fmt.Sprintf("All %d sites, %s; a pixel is the mean of several pairs.", shown, arranged)}
	case shown > mostNamed:
		return []string{fmt.Sprintf("All %d sites, %s.", shown, arranged)}
	}
	return nil
}

// markedWords says which of the significant pairs are marked.
func markedWords(shown, significant, marked int) string {
	level := fmt.Sprintf("adjusted p <= %g", summary.Level)
	found := fmt.Sprintf("%s (%s)", fault.Count(significant, "significant pair"), level)
	switch {
	case significant == 0:
		return fmt.Sprintf("No pair is significant (%s).", level)
	case shown > mostNamed:
		return "Not marked at this size: " + found + "."
	case marked < significant:
		return fmt.Sprintf("Dots: %d of the %s.", marked, found)
	}
	return "Dots: " + found + "."
}
