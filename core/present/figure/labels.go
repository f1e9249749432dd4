package figure

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

// longestLabel, in characters, holds most Latin binomials and leaves space for the plot.
const longestLabel = 28

// Labels returns the "names" as "labels" that any graphics device can draw.
func Labels(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "names")
	names := given.Texts(t, "names")
	labels := work.Make[string](t, len(names))
	for i, name := range names {
		labels[i] = label(name)
		t.Spend(10 * len(name))
	}
	return record.Record{record.Of("labels", labels...)}
}

func label(name string) string {
	isGap := func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }
	letters := []rune(strings.Join(strings.FieldsFunc(asUTF8(name), isGap), " "))
	if len(letters) == 0 {
		return "(no name)"
	}
	if len(letters) <= longestLabel {
		return string(letters)
	}
	// The middle is cut out, since long names such as lineages often differ only at the end.
	const gap = "..."
	const head = (longestLabel - len(gap)) / 2
	const tail = longestLabel - len(gap) - head
	return string(letters[:head]) + gap + string(letters[len(letters)-tail:])
}

// asUTF8 reads text that is not UTF-8 as Latin-1, which is how spreadsheets often save it.
func asUTF8(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	letters := make([]rune, len(text))
	for i := range letters {
		letters[i] = rune(text[i])
	}
	return string(letters)
}
