package input

import (
	"regexp"
	"strings"

	"baberuth/core/matrix"
)

// Names holds the row names and the column names, indexed by side. Either list may be nil, or
// shorter than its side.
type Names [2][]string

// of returns the name of a line, or "" if it has none.
func (n Names) of(side matrix.Side, line int) string {
	if line >= len(n[side]) {
		return ""
	}
	return n[side][line]
}

var (
	// byteOrderMarks lists the forms that a file's byte order mark takes at the start of its first
	// header: unchanged, and as R's readers spell it when they assume another encoding.
	byteOrderMarks = []string{"\ufeff", "ï»¿", "ï..", "X.U.FEFF.", "X..."}
	// rowNamesHeader matches headers that can only stand over row names: those that file readers
	// generate for a first column with no header, and QIIME's "#OTU ID".
	rowNamesHeader = regexp.MustCompile(`^(|\.\.\.1|Unnamed(: |\.\.)0|(#|X\.)OTU[ .]ID)$`)
	// generatedHeader matches the names that file readers generate for any column with no header.
	generatedHeader = regexp.MustCompile(`^(|X(\.\d+)?|(V|\.\.\.|Unnamed: |_duplicated_)\d+)$`)
	numberedHeader  = regexp.MustCompile(`^V\d+$`)
	// storedIndexHeader matches the name under which pandas writes an index to Parquet and Arrow files.
	storedIndexHeader = regexp.MustCompile(`^X?__index_level_\d+__$`)
)

func withoutByteOrderMark(header string) string {
	for _, mark := range byteOrderMarks {
		if rest, found := strings.CutPrefix(header, mark); found {
			return rest
		}
	}
	return header
}

// mayBeBlank reports whether the first of two headers may have been blank in the file: read.csv
// turns a blank into "X", and fread into "V1". This is only a hint, since a species can have either
// name. "X" before "Y", or "V1" before another such as "V2", is part of a series and does not count.
func mayBeBlank(first, second string) bool {
	return first == "X" && !strings.EqualFold(second, "Y") || first == "V1" && !numberedHeader.MatchString(second)
}
