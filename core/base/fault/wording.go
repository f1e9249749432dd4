package fault

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// maxListed is how many items a message names, to keep it short. Any others are only counted.
const maxListed = 6

// Lines names rows or columns: "row #1, row #4 and row #5".
func Lines(side fmt.Stringer, indices []int) string {
	return List(indices, func(i int) string { return fmt.Sprintf("%s #%d", side, i) })
}

var lineMark = regexp.MustCompile(`(row|column) #([0-9]+)`)

// Renumber rewrites the marks of lines in a message about part of a matrix. original has the position in
// the whole of each of the part's rows, and of each of its columns.
func Renumber(message string, original [2][]uint32) string {
	return lineMark.ReplaceAllStringFunc(message, func(mark string) string {
		side, number, _ := strings.Cut(mark, " #")
		lines := original[slices.Index([]string{"row", "column"}, side)]
		if line, err := strconv.Atoi(number); err == nil && line < len(lines) {
			return fmt.Sprintf("%s #%d", side, lines[line])
		}
		return mark
	})
}

// Name replaces the marks of lines in a message by their names, or else by numbers that start from first.
func Name(message string, names [2][]string, first int) string {
	return lineMark.ReplaceAllStringFunc(message, func(mark string) string {
		side, number, _ := strings.Cut(mark, " #")
		own := names[slices.Index([]string{"row", "column"}, side)]
		line, _ := strconv.Atoi(number) // the pattern has only digits
		if line < len(own) && own[line] != "" {
			return side + " " + Quote(own[line])
		}
		return fmt.Sprint(side, " ", first+line)
	})
}

// List joins items as in "a, b and c", and ends a long list with "and 3 more". There must be at
// least one.
func List[T any](items []T, word func(T) string) string {
	var words []string
	for _, item := range items[:min(len(items), maxListed)] {
		words = append(words, word(item))
	}
	if len(items) > maxListed {
		words = append(words, fmt.Sprintf("%d more", len(items)-maxListed))
	}
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}

// Quote quotes the user's text for a message. It shortens long text, so that the advice in the
// message is not crowded out. It also escapes " #", which the wrappers could take for the mark of a
// line.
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
		noun = Plural(noun)
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Plural returns the plural of a regular noun, or of "species", "vertex", "axis" or "branch".
func Plural(noun string) string {
	switch noun {
	case "vertex":
		return "vertices"
	case "axis":
		return "axes"
	case "branch":
		return "branches"
	}
	return strings.TrimSuffix(noun, "s") + "s"
}

// Bytes prints a size in decimal units.
func Bytes(size float64) string {
	units := []string{"bytes", "kB", "MB", "GB", "TB", "PB"}
	// From 999.5 up, three significant digits would round to 1000.
	for ; size >= 999.5 && len(units) > 1; size /= 1000 {
		units = units[1:]
	}
	return fmt.Sprintf("%.3g %s", size, units[0])
}

// NotAChoice says that a name is not among the choices for an argument, and lists those.
func NotAChoice(argument, name string, choices []string) string {
	quoted := make([]string, len(choices))
	for i, choice := range choices {
		quoted[i] = strconv.Quote(choice)
	}
	return fmt.Sprintf("`%s` must be one of %s, not %s", argument, strings.Join(quoted, ", "), Quote(name))
}
