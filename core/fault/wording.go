package fault

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// mostListed is how many items a message names before it only counts them.
const mostListed = 6

// Lines names rows or columns: "row #1, row #4 and row #5".
func Lines(side fmt.Stringer, indices []int) string {
	return List(indices, func(i int) string { return fmt.Sprintf("%s #%d", side, i) })
}

// List puts the first few items into words, and counts the rest.
func List[T any](items []T, word func(T) string) string {
	var words []string
	for _, item := range items[:min(len(items), mostListed)] {
		words = append(words, word(item))
	}
	if len(items) > mostListed {
		words = append(words, fmt.Sprintf("%d more", len(items)-mostListed))
	}
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}

// Quote shortens and quotes the user's text, so that it cannot crowd out the remedy,
// and escapes what would pass for a line's mark.
func Quote(text string) string {
	const longest = 40
	if letters := []rune(text); len(letters) > longest {
		text = string(letters[:longest]) + "..."
	}
	return strings.ReplaceAll(strconv.Quote(text), " #", ` \#`)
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
	return 0, New(Argument, "`%s` must be one of %s, not %s", argument, strings.Join(quoted, ", "), Quote(name))
}

// ChooseByPrefix is Choose that also takes the start of just one choice, as R's match.arg does.
func ChooseByPrefix(argument, name string, choices []string) (int, error) {
	fitting := slices.DeleteFunc(slices.Clone(choices), func(choice string) bool { return !strings.HasPrefix(choice, name) })
	if len(fitting) == 1 {
		name = fitting[0]
	}
	return Choose(argument, name, choices)
}

// Find returns the item with that name, as the choice for an argument.
func Find[T any](argument, name string, items []T, nameOf func(T) string) (found T, err error) {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = nameOf(item)
	}
	i, err := Choose(argument, name, names)
	if err == nil {
		found = items[i]
	}
	return found, err
}
