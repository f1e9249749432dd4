package query

import (
	"fmt"
	"html"
	"slices"
	"strings"

	"baberuth/core/fault"
	"baberuth/core/record"
	"baberuth/core/work"
)

// escape also hides the characters that notebooks would read as mathematics or Markdown.
var escape = func() func(string) string {
	marks := strings.NewReplacer("$", "<span>&#36;</span>", `\`, "&#92;", "*", "&#42;", "`", "&#96;", "\n", " ")
	return func(text string) string { return marks.Replace(html.EscapeString(strings.ToValidUTF8(text, "\ufffd"))) }
}()

// asHTML sets a report for a notebook: the lines of its "heading", a table with a "header" and
// its "cells" row after row, and the lines of its "notes". The notebook supplies the style.
func asHTML(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "heading", "header", "cells", "notes")
	heading, header, cells := given.Texts(t, "heading"), given.Texts(t, "header"), given.Texts(t, "cells")
	if len(header) == 0 || len(cells)%len(header) != 0 {
		t.Fail(fault.New(fault.Argument, "a table needs a `header`, and whole rows of `cells`"))
	}
	var page strings.Builder
	write := func(before, between, after string, texts []string) {
		for i, text := range texts {
			t.Spend(20 * len(text))
			page.WriteString([]string{before, between}[min(i, 1)] + escape(text))
		}
		if len(texts) > 0 {
			fmt.Fprintln(&page, after)
		}
	}
	page.WriteString("<div class=\"baberuth\">\n")
	title := min(len(heading), 1)
	write("<p><strong>", "", "</strong></p>", heading[:title])
	write("<p>", "<br>", "</p>", heading[title:])
	write("<table class=\"table\">\n<thead><tr><th>", "</th><th>", "</th></tr></thead>\n<tbody>", header)
	for row := range slices.Chunk(cells, len(header)) {
		write("<tr><td>", "</td><td>", "</td></tr>", row)
	}
	page.WriteString("</tbody>\n</table>\n")
	write("<p>", "<br>", "</p>", given.Texts(t, "notes"))
	return record.Record{record.Of("html", page.String()+"</div>\n")}
}
