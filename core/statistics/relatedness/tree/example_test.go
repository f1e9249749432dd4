package tree_test

import (
	"fmt"

	"baberuth/core/base/work"
	"baberuth/core/statistics/relatedness/tree"
)

// This reads a tree, prunes it to three species, and measures the branches that lead to two of them.
func Example() {
	_, err := work.Run(work.Host{}, func(t *work.Task) {
		whole := tree.New(t, tree.ParseNewick(t, "(((a:1,b:1):2,c:3):1,d:4);"))
		fmt.Println("tips:", whole.Tips)

		// The matrix has the species d, a and c, in that order. The tips of the pruned tree are
		// numbered from left to right, so a is tip 0, c is tip 1 and d is tip 2.
		pruned := whole.Prune(t, []int{3, 0, 2})
		fmt.Println("species at each tip:", pruned.Species)
		fmt.Println("depth of the ancestor of a and c:", pruned.Depths[pruned.CommonAncestor(0, 1)])
		fmt.Println("length from the root to a and c:", pruned.SpannedLength(pruned.Depths, []uint32{0, 1}))
	})
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// tips: [a b c d]
	// species at each tip: [1 2 0]
	// depth of the ancestor of a and c: 1
	// length from the root to a and c: 7
}
