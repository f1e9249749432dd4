package present

import (
	"html"
	"slices"
	"strings"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

// markup hides the characters that notebooks would read as mathematics or Markdown.
var markup = strings.NewReplacer("$", "<span>&#36;</span>", `\`, "&#92;", "*", "&#42;", "`", "&#96;", "\n", " ")

func escape(text string) string {
	return markup.Replace(html.EscapeString(strings.ToValidUTF8(text, "\ufffd")))
}

// HTML sets a report for a notebook: the lines of its "heading", a table with a "header" and
// its "cells" row after row, and the lines of its "notes". The notebook supplies the style.
func HTML(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "heading", "header", "cells", "notes")
	heading, header, cells := given.Texts(t, "heading"), given.Texts(t, "header"), given.Texts(t, "cells")
	width := max(len(header), 1)
	if len(cells)%width != 0 {
		t.Fail(fault.Argument, "the `cells` of a table must fill whole rows under its `header`")
	}
	var page strings.Builder
	write := func(before, between, after string, texts []string) {
		escaped := make([]string, len(texts))
		for i, text := range texts {
			t.Spend(20 * len(text))
			escaped[i] = escape(text)
		}
		if len(texts) > 0 {
			page.WriteString(before + strings.Join(escaped, between) + after + "\n")
		}
	}
	page.WriteString("<div class=\"baberuth\">\n")
	title := min(len(heading), 1)
	write("<p><strong>", "", "</strong></p>", heading[:title])
	write("<p>", "<br>", "</p>", heading[title:])
	page.WriteString("<table class=\"table\">\n")
	write("<thead><tr><th>", "</th><th>", "</th></tr></thead>", header)
	for row := range slices.Chunk(cells, width) {
		write("<tr><td>", "</td><td>", "</td></tr>", row)
	}
	page.WriteString("</table>\n")
	write("<p>", "<br>", "</p>", given.Texts(t, "notes"))
	return record.Record{record.Of("html", page.String()+"</div>\n")}
}
