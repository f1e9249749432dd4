package analysis

import "baberuth/core/statistics"

// site_test compares each site's values with those in the nulls, and beta_test each pair of sites'.
func init() {
	register(bothTails(Kind{
		Name: "site_test", Unit: statistics.PerSite, Options: append([]string{"pool", "axes"}, groupOptions...),
		Lines: []string{"site"}, Total: "richness", Optional: []string{"group"}, Extras: []string{"rank", "known"},
		Title: "Test of each site with ", Finding: "%d higher and %d lower", Figure: Effects, Settings: traitSettings,
	}))
	register(bothTails(Kind{
		Name: "beta_test", Unit: statistics.PerSitePair, Options: append([]string{"pool"}, groupOptions...),
		Lines: []string{"site_1", "site_2"}, Values: []string{"raup_crick"}, Optional: []string{"group"},
		Title: "Dissimilarity of sites with ", Finding: "%d differ more and %d less", Figure: PairMap,
		Settings: []string{"metric"},
	}))
}
