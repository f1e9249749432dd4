// Package hull measures the convex hull of points in one to six dimensions: its volume, and which of the points
// are its vertices.
//
// A hull is bounded by facets, each with as many corners as there are dimensions. Two facets meet in a ridge,
// which has one corner fewer. A point sees a facet if it lies on the outer side of that. The hull starts as a
// simplex and takes in one point after another, replacing the facets that the point sees by a cone from the point
// to their rim, the horizon. This is the beneath-beyond method.
//
// Categorical traits put many points on one plane, up to rounding. Two things deal with that:
//
//   - The points are moved to a fine grid, on which the side of a facet can be decided exactly. So the facets always
//     close up, and the work always ends.
//   - A point counts as a vertex, and points count as filling a dimension, only by more than a tolerance. So rounding
//     does not decide those.
//
// Go's libraries stop at three dimensions. Qhull cannot be interrupted, and its digits depend on the C compiler.
package hull
