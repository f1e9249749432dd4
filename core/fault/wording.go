package fault

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// mostListed is how many lines a message names before it only counts them.
const mostListed = 6

// Lines names rows or columns: "row #1, row #4 and row #5".
func Lines(side string, indices []int) string {
	var names []string
	for _, i := range indices[:min(len(indices), mostListed)] {
		names = append(names, fmt.Sprintf("%s #%d", side, i))
	}
	if len(indices) > mostListed {
		names = append(names, fmt.Sprintf("%d more", len(indices)-mostListed))
	}
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// Count joins a number and a noun: "1 cell", "2 cells".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Bytes prints a size in decimal units.
func Bytes(size float64) string {
	units := []string{"bytes", "kB", "MB", "GB", "TB", "PB"}
	for ; size >= 999.5 && len(units) > 1; size /= 1000 {
		units = units[1:]
	}
	return fmt.Sprintf("%.3g %s", size, units[0])
}

// Choose returns the position of name among the choices for an argument.
func Choose(argument, name string, choices []string) (int, error) {
	if i := slices.Index(choices, name); i >= 0 {
		return i, nil
	}
	quoted := make([]string, len(choices))
	for i, choice := range choices {
		quoted[i] = strconv.Quote(choice)
	}
	return 0, New(Argument, "`%s` must be one of %s, not %q", argument, strings.Join(quoted, ", "), name)
}
