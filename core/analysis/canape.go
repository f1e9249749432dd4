package analysis

import (
	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/core/summary"
)

// canape classifies the sites as centres of old (paleo) or young (neo) endemism.
func init() {
	register(Kind{
		Name: "canape", Unit: statistics.PerSite, Options: relatednessOptions,
		Statistics: summary.CanapeStatistics, bytesEach: deviationBytes, Adjust: "none",
		newSummary: func(t *work.Task, test *Test) summary.Summary {
			return summary.Canape{Deviations: newDeviations(t, test)}
		},
		Lines: []string{"site"}, Values: summary.CanapeColumns(), Class: "endemism", Classes: summary.EndemismClasses,
		Settings: []string{"n", "species"},
		Title:    "Centres of endemism (CANAPE) with ", Digest: CountsOfClasses, Figure: ClassMap,
	})
}
