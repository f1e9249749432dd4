// Package webs holds the statistics of networks of counts, such as the visits of pollinators to plants: how
// evenly the values are spread, and how specialized the lines are. The weighted forms of modularity and
// nestedness are with their own families.
//
// A presence is a link, and its value is a number of visits, or any other amount. The sum of a line adds
// up its values. Lines with no link are left out, so they change no statistic.
//
// The entropy of some amounts x, whose sum is s, is ln s - Σ x ln x / s. So among amounts with one sum,
// it falls as Σ x ln x rises. That sum is called their concentration here.
package webs
