package modularity

import (
	"cmp"
	"math"
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Modules is the best partition that the search finds.
type Modules struct {
	Modularity float64
	Roles      [2][]Role // of the lines of each side that are not empty, in their order
}

// Role says where a line stands among the modules (Guimerà & Amaral 2005). Its partners count by their values,
// if the data has any.
type Role struct {
	Line   uint32
	Module int // numbered from 0, in descending order of the sum of their lines
	// C is 0 if all the line's partners are in one module, and nears 1 as they spread over many.
	C float64
	// Z is the line's partners in its own module, standardized among that module's lines of its side. It is
	// 0 if those lines do not differ.
	Z float64
}

// Find returns the modules of data that has some presences. Their modularity is what the statistic gives.
func Find(t *work.Task, data *matrix.Data) Modules {
	view, search := matrix.NewView(data), Search{IsWeighted: true}
	modules := Modules{Modularity: search.Modularity(t, view)}
	moduleOf, count := search.numberModules(t)
	rows := len(data.Margins.Rows)
	bySide := [2][]uint32{moduleOf[:rows], moduleOf[rows:]}
	for side := range matrix.Side(2) {
		modules.Roles[side] = rolesOf(t, view, side, bySide, count)
	}
	return modules
}

// numberModules returns the module of each row and then of each column, and how many there are.
func (s *Search) numberModules(t *work.Task) (moduleOf []uint32, count int) {
	sizes, moduleOf := work.Make[int](t, len(s.best)), work.Make[uint32](t, s.lines.nodes())
	var order []uint32 // by their first lines, until it is sorted
	for line, own := range s.lines.totals {
		module, size := s.moduleOf(line), own.rows+own.cols
		if sizes[module] == 0 && size > 0 {
			order = work.Append(t, order, module)
		}
		sizes[module] += size
	}
	slices.SortStableFunc(order, func(a, b uint32) int { return cmp.Compare(sizes[b], sizes[a]) })
	numbers := work.Make[uint32](t, len(sizes))
	for number, module := range order {
		numbers[module] = uint32(number)
	}
	for line := range moduleOf {
		moduleOf[line] = numbers[s.moduleOf(line)]
	}
	return moduleOf, len(order)
}

func rolesOf(t *work.Task, view *matrix.View, side matrix.Side, moduleOf [2][]uint32, modules int) (roles []Role) {
	inModule, partnersModule := work.Make[float64](t, modules), moduleOf[side.Other()]
	view.EachLine(t, side, work.UpTo[uint32](t, len(moduleOf[side])), func(line int, partners []uint32, values []float64) {
		sum := 0.0
		for n, partner := range partners {
			value := 1.0
			if values != nil {
				value = values[n]
			}
			inModule[partnersModule[partner]] += value
			sum += value
		}
		role := Role{Line: uint32(line), Module: int(moduleOf[side][line]), C: 1, Z: inModule[moduleOf[side][line]]}
		for _, partner := range partners {
			share := inModule[partnersModule[partner]] / sum
			role.C, inModule[partnersModule[partner]] = role.C-float64(share*share), 0
		}
		if len(partners) > 0 {
			roles = work.Append(t, roles, role)
		}
	})
	standardize(t, roles, modules)
	return roles
}

// standardize turns each Z from an amount into its standard score within its module.
func standardize(t *work.Task, roles []Role, modules int) {
	type spread struct{ lines, sum, squares float64 }
	spreads := work.Make[spread](t, modules)
	for _, role := range roles {
		spreads[role.Module].lines++
		spreads[role.Module].sum += role.Z
	}
	for n, role := range roles { // as a share of the mean, whose square cannot vanish
		own := &spreads[role.Module]
		roles[n].Z = role.Z/(own.sum/own.lines) - 1
		own.squares += float64(roles[n].Z * roles[n].Z)
	}
	for n, role := range roles {
		const rounding = 1e-12
		own := spreads[role.Module]
		roles[n].Z = 0
		if sd := math.Sqrt(own.squares / (own.lines - 1)); sd > rounding && own.lines > 1 {
			roles[n].Z = role.Z / sd
		}
	}
}
