package analysis_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"baberuth/core/analysis"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/question"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/summary"
	"baberuth/internal/fixture"
)

const lines = 14

// anyQuestionData is symmetric, so that every model and statistic takes it. Its sums are very unequal.
func anyQuestionData(symmetric bool) (cells fixture.Cells) {
	r := rand.New(rand.NewPCG(1, 2))
	for range lines {
		cells = append(cells, make([]float64, lines))
	}
	for i := range lines {
		for j := range lines {
			switch {
			case symmetric && j < i:
				cells[i][j] = cells[j][i]
			case i != j && r.IntN(2*lines) < 4+i+j/2:
				cells[i][j] = float64(1 + i*j + r.IntN(3))
			}
		}
	}
	return cells
}

type call struct {
	model      string
	abundances bool
	species    matrix.Side
	statistic  statistics.Statistic
}

func (c call) String() string {
	return fmt.Sprintf("%q of each %s under %q, abundances %t, species in %s",
		c.statistic.Name, c.statistic.Unit, c.model, c.abundances, c.species.Plural())
}

type answer struct {
	remarks  string // the cautions and notes
	mean, sd []float64
}

func (c call) run(t *testing.T, cells fixture.Cells, nulls int) (a answer) {
	asked := record.Record{
		record.Of("model", c.model), record.Of("abundances", c.abundances), record.Of("species", c.species.Plural()),
	}
	options := append(slices.Clone(asked), record.Of("adjust", "none"), record.Of("test", map[statistics.Unit]string{
		statistics.PerMatrix: "null_test", statistics.PerSite: "site_test", statistics.PerSitePair: "beta_test",
		statistics.PerSpeciesPair: "pair_test", statistics.PerSpecies: "species_test",
	}[c.statistic.Unit]))
	if c.statistic.Unit != statistics.PerSpeciesPair {
		options = append(options, record.Of("statistic", c.statistic.Name))
	}
	if !c.statistic.Unit.OfSpecies() {
		names := fixture.Names(lines)
		r := rand.New(rand.NewPCG(3, 4))
		relatives := record.Record{record.Of("newick", fixture.RandomClade(r, names).Newick()+";")}
		if c.statistic.Name == "cwm" {
			relatives = record.Record{
				record.Of("traits", anyQuestionData(false)[lines-1]...), record.Of[int32]("traits_shape", lines, 1),
				record.Of("traits_rows", names...), record.Of("traits_kinds", "number"),
			}
		}
		options = slices.Concat(options, relatives, record.Record{record.Of(c.species.String()+"_names", names...)})
	}
	data := cells.Load(t)
	_, err := work.Run(work.Host{}, func(task *work.Task) {
		purpose := append(slices.Clone(asked), record.Of("statistic", c.statistic.Name), record.Of("draws", true))
		fitted := question.ReadPurpose(task, purpose, matrix.NoGraph, question.Usual{}).Fit(task, data)
		s := sampler.Open(task, fitted, append(asked, record.Of("seed", int64(1))))
		test, _ := analysis.NewTest(task, s.Data(), options)
		test.Run(task, s, summary.Range{Count: nulls})
		test.Tabulate(task, s, func(table record.Record) {
			a.remarks = strings.Join(slices.Concat(table.Texts(task, "cautions"), table.Texts(task, "note")), "\n")
			a.mean, a.sd = numbersIn(task, table, "mean"), numbersIn(task, table, "sd")
		})
	})
	if err != nil {
		t.Fatalf("%s: %v", c, err)
	}
	return a
}

func numbersIn(task *work.Task, table record.Record, name string) []float64 {
	column, isLong := table.Only(name)[0].Value.(record.Column)
	if !isLong {
		return slices.Clone(table.Numbers(task, name))
	}
	numbers := make([]float64, column.Length)
	column.Write(task, numbers)
	return numbers
}

func among(name, list string) bool { return slices.Contains(strings.Fields(list), name) }

// expected is the table of what is said of each call. It goes by names, and not by what they declare.
func (c call) expected() map[string]bool {
	name, sites, species := c.statistic.Name, c.species.Other(), c.species
	role := map[string]string{
		sites.Plural(): "sites", sites.Plural() + "_weighted": "sites_weighted", sites.String() + "_labels": "site_labels",
		species.Plural(): "species", species.Plural() + "_weighted": "species_weighted",
		species.String() + "_labels": "species_labels",
	}[c.model]
	isByAxis := role != ""
	if !isByAxis {
		role = c.model
	}
	hasValues, isOfSites := c.abundances || among(role, "table vazquez"), among(c.statistic.Unit.LineNoun(), "site")
	weighsTraits := among(name, "rao fdis feve fdiv cwm")
	ofTree := weighsTraits || among(name, "fric pd pd_unrooted rpd pe pe_alt rpe mpd mntd beta_mpd beta_mntd "+
		"unifrac phylosor weighted_unifrac")
	ofGraph, isDiagnostic := among(name, "transitivity assortativity reciprocity"), name == "perturbation"
	ofWeb := among(name, "weighted_modularity weighted_nodf h2 interaction_evenness generality vulnerability d_prime "+
		"niche_breadth")
	ofAmounts := among(name, "weighted_unifrac ruzicka relative_bray_curtis")
	// A shuffle of the values keeps their entropy, and that of each line if it stays within the lines.
	within, isShuffled := map[string]matrix.Side{"margins": species, "species": species, "sites": sites}[role]
	keepsEntropy := name == "interaction_evenness" && (isShuffled || among(role, "directed undirected")) ||
		isShuffled && (name == [2]string{"vulnerability", "generality"}[within] ||
			name == "niche_breadth" && within == species)
	said := map[string]bool{
		"shuffles the sites":   isByAxis && role == "site_labels" && ofTree,
		"draws sites for each": isByAxis && role == "species_weighted" && isOfSites,
		"are not graphs":       ofGraph && !among(role, "directed undirected"),
		"no statistic reads them": hasValues && !isDiagnostic && !ofWeb && !ofAmounts && !weighsTraits &&
			!among(name, "bray_curtis mpd mntd beta_mpd beta_mntd spectral_radius"),
		"through sampling depth": (hasValues && name == "bray_curtis" || ofAmounts) &&
			!among(role, "sites sites_weighted site_labels species_labels table"),
		"seems to be unrooted": false,
		"observed value": !ofGraph && !isDiagnostic &&
			(role == "site_labels" && !isOfSites || role == "species_labels" && !ofTree && !c.statistic.Unit.OfSpecies()) ||
			keepsEntropy ||
			name == "reciprocity" && role == "undirected" || name == "assortativity" && strings.HasSuffix(role, "labels"),
	}
	if name == "interaction_evenness" && among(role, "fill sites species") { // only an emptied line would change it
		delete(said, "observed value")
	}
	if name == "combinations" && !said["observed value"] { // in most nulls, as in the data, no two sites are the same
		delete(said, "observed value")
	}
	return said
}

func namesOfModels() (names []string) {
	for _, kind := range model.Catalogue() {
		names = append(names, kind.Name)
		if kind.Roles != nil && kind.Roles.Side == matrix.Rows {
			names = append(names, kind.Roles.Sites, kind.Roles.Species)
		}
	}
	return names
}

func TestWhatIsSaidOfEveryModelStatisticAndSide(t *testing.T) {
	cells := anyQuestionData(true)
	for _, name := range namesOfModels() {
		for _, statistic := range statistics.Catalogue() {
			for variant := range 4 {
				c := call{model: name, abundances: variant >= 2, species: matrix.Side(variant % 2), statistic: statistic}
				remarks := strings.Replace(c.run(t, cells, 19).remarks, "luck of its search", "observed value", 1)
				for words, wanted := range c.expected() {
					if strings.Contains(remarks, words) != wanted {
						t.Errorf("%s: saying %q should be %t, but it says: %s", c, words, wanted, remarks)
					}
				}
			}
		}
	}
}

func TestATableAndItsTransposeGiveOneTestUnderANameByRole(t *testing.T) {
	const nulls = 2000
	cells := anyQuestionData(false)
	largestGap := func(c call) (gap float64) {
		byColumns := c.run(t, cells, nulls)
		c.species = matrix.Rows
		byRows := c.run(t, cells.Transposed(), nulls)
		for n, mean := range byColumns.mean {
			if sd := math.Hypot(byColumns.sd[n], byRows.sd[n]); sd > 0 {
				gap = max(gap, math.Abs(mean-byRows.mean[n])/sd*math.Sqrt(nulls))
			}
		}
		return gap
	}
	task := fixture.Task(t, 1)
	for _, name := range namesOfModels() {
		for _, abundances := range []bool{false, true} {
			if among(name, "directed undirected") {
				continue
			}
			c := call{name, abundances, matrix.Cols, statistics.Find(task, "beta_mntd", statistics.PerSitePair)}
			isByAxis := strings.HasPrefix(name, "row") || strings.HasPrefix(name, "column")
			if gap := largestGap(c); gap > 4.5 != isByAxis { // a name by axis shows that the check can fail
				t.Errorf("%s: the means differ by %.1f standard errors", c, gap)
			}
		}
	}
}
