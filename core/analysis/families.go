package analysis

// Each family of statistics registers its members when it is imported.
import (
	_ "baberuth/core/statistics/cooccurrence"
	_ "baberuth/core/statistics/dissimilarity"
	_ "baberuth/core/statistics/graphs"
	_ "baberuth/core/statistics/modularity"
	_ "baberuth/core/statistics/nestedness"
	_ "baberuth/core/statistics/relatedness"
	_ "baberuth/core/statistics/webs"
)
