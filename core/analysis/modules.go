package analysis

import (
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/statistics/modularity"
)

// find_modules is no test, but its result is presented like one.
func init() {
	register(Kind{
		Name: "find_modules", Unit: statistics.PerMatrix, Statistics: []string{"modularity"}, describe: findModules,
		Lines: []string{"side", "name"}, Values: []string{"module", "c", "z"},
		Extras: []string{"link_rows", "link_columns", "link_values"}, Settings: []string{"modularity", "empty"},
		Title: "Modules of a web, ", Digest: MembersOfModules, Figure: ModuleMap,
	})
}

// findModules returns a table of the rows and then the columns that are not empty. A "name" is the line's position
// on its side. For the figure, each presence is listed with the places of its row and its column among those
// of the table.
func findModules(t *work.Task, data *matrix.Data) record.Record {
	statistics.CheckWeb(t, data, "a search for modules")
	found := modularity.Find(t, data)
	count := len(found.Roles[matrix.Rows]) + len(found.Roles[matrix.Cols])
	sides, lines, modules := work.Make[string](t, count), work.Make[int32](t, count), work.Make[int32](t, count)
	c, z := work.Make[float64](t, count), work.Make[float64](t, count)
	var places [2][]int32
	place, shape := 0, data.Shape()
	for side := range matrix.Side(2) {
		places[side] = work.Make[int32](t, shape[side])
		for n, role := range found.Roles[side] {
			sides[place], lines[place], modules[place] = side.String(), int32(role.Line), int32(role.Module+1)
			c[place], z[place], places[side][role.Line] = role.C, role.Z, int32(n)
			place++
		}
	}
	linkRows, linkColumns := work.Make[int32](t, data.Count()), work.Make[int32](t, data.Count())
	data.EachPresence(t, func(i, j, n int) {
		linkRows[n], linkColumns[n] = places[matrix.Rows][i], places[matrix.Cols][j]
	})
	table := record.Record{
		record.Of("side", sides...), record.Of("name", lines...), record.Of("module", modules...),
		record.Of("c", c...), record.Of("z", z...), record.Of("modularity", found.Modularity),
		record.Of("empty", int32(shape[matrix.Rows]+shape[matrix.Cols]-count)),
		record.Of("link_rows", linkRows...), record.Of("link_columns", linkColumns...),
		record.Of("format_version", int32(sampler.GroupsFormat)), record.Of("stream_version", int32(sampler.UsualStream)),
	}
	if data.Values != nil {
		table = append(table, record.Of("link_values", data.Values...), record.Of("abundances", true))
	}
	return table
}
