package tree

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
)

// ParseNewick reads one tree in Newick format, which may be within a Nexus file. Labels are taken as
// written, so underscores do not become spaces. Comments and the labels of inner nodes are ignored. A length of the
// root, like a leading [&R], only says that the tree is rooted.
func ParseNewick(t *work.Task, text string) Branches {
	p := newickParser{t: t, text: strings.TrimPrefix(text, "\ufeff")}
	switch first := p.peek(); {
	case strings.HasPrefix(strings.ToUpper(p.text[p.at:min(p.at+len(nexusMark), len(p.text))]), nexusMark):
		return p.nexus()
	case first == '<':
		t.Fail(fault.Data, "`tree` is XML, such as phyloXML or NeXML, but as text only Newick and Nexus are read; "+
			"read it with a library of trees, and pass what that returns")
	case first != '(':
		t.Fail(fault.Data, "`tree` is the text %s, which is not a Newick tree, since that starts with \"(\"; "+
			"baberuth reads no files, so read a file first", fault.Quote(text))
	}
	p.tree(0)
	if ended := p.take(';'); ended && p.peek() == '(' {
		t.Fail(fault.Data, "the Newick text holds more than one tree; pass one at a time")
	} else if p.at < len(p.text) && ended {
		p.fail("the end")
	} else if p.at < len(p.text) {
		p.fail(`";"`)
	}
	return p.Branches
}

// tree reads from the first "(" to the end of the root. Any comments before it start at the given offset.
func (p *newickParser) tree(comments int) {
	markedRooted := strings.Contains(strings.ToUpper(p.text[comments:p.at]), "[&R]")
	// Node 0 is the root, and branch i leads to node i + 1. Each iteration starts just after the label
	// of a node, reads its length, and moves on to its next sibling or back to its parent.
	for node := p.descend(0); node != 0; {
		p.Lengths[node-1] = p.length()
		switch parent := int(p.From[node-1]); {
		case p.take(','):
			node = p.descend(p.newChild(parent))
		case p.take(')'):
			node = parent
			p.label()
		default:
			p.fail(`"," or ")"`)
		}
	}
	p.Rooted = !math.IsNaN(p.length()) || markedRooted
}

type newickParser struct {
	Branches
	t    *work.Task
	text string
	at   int // the offset of the next byte to read
}

const (
	newickSpaces      = " \t\r\n"
	newickPunctuation = "(),:;[]"
)

// descend starts at the beginning of a node's text, and creates a first child for each "(" until it
// reaches a tip. It reads the label of that tip.
func (p *newickParser) descend(node int) (tip int) {
	for p.take('(') {
		node = p.newChild(node)
	}
	p.Tips = work.Append(p.t, p.Tips, p.label())
	return node
}

// newChild adds a branch from parent to a new node, and returns that node. The length is read later.
func (p *newickParser) newChild(parent int) int {
	child := len(p.To) + 1
	p.From, p.To = work.Append(p.t, p.From, int64(parent)), work.Append(p.t, p.To, int64(child))
	p.Lengths = work.Append(p.t, p.Lengths, math.NaN())
	p.t.Spend(200)
	return child
}

// peek skips spaces and comments, and returns the next byte, or 0 at the end.
func (p *newickParser) peek() byte {
	// Comments can be nested, and depth counts those that are open.
	for depth := 0; p.at < len(p.text) || depth > 0; p.at++ {
		if p.at == len(p.text) {
			p.fail(`"]" to close a comment`)
		}
		switch next := p.text[p.at]; {
		case next == '[':
			depth++
		case next == ']' && depth > 0:
			depth--
		case depth == 0 && strings.IndexByte(newickSpaces, next) < 0:
			return next
		}
		p.t.Spend(5)
	}
	return 0
}

// take consumes the next byte if it is the given punctuation mark, and reports whether it was.
func (p *newickParser) take(mark byte) bool {
	found := p.peek() == mark
	if found {
		p.at++
	}
	return found
}

// word reads unquoted text up to the next punctuation mark or line break. The Newick standard forbids
// spaces inside a word, but real files have them, so they are accepted.
func (p *newickParser) word() string {
	p.peek()
	word := p.text[p.at:]
	if end := strings.IndexAny(word, newickPunctuation+"\r\n"); end >= 0 {
		word = word[:end]
	}
	p.at += len(word)
	return strings.TrimRight(word, newickSpaces)
}

// label reads a quoted or unquoted label, which may be empty.
func (p *newickParser) label() string {
	quote := p.peek()
	if quote != '\'' && quote != '"' {
		return p.word()
	}
	start := p.at
	// Inside quotes, a doubled quote stands for a single one. The loop treats it as the end of one
	// quoted string and the immediate start of another.
	for p.at < len(p.text) && p.text[p.at] == quote {
		inside := strings.IndexByte(p.text[p.at+1:], quote)
		if inside < 0 {
			p.at = start
			p.fail("a label with a closing quote")
		}
		p.at += inside + 2
	}
	return strings.ReplaceAll(p.text[start+1:p.at-1], string([]byte{quote, quote}), string(quote))
}

// length reads a colon and a branch length. It returns NaN if the length is missing. That, and a number
// too large for a float64, are left for New to report.
func (p *newickParser) length() float64 {
	if !p.take(':') {
		return math.NaN()
	}
	start := p.at
	word := p.word()
	if word == "" || word == "NA" {
		return math.NaN()
	}
	length, err := strconv.ParseFloat(word, 64)
	if err != nil && !math.IsInf(length, 0) {
		p.at = start
		p.fail("a length")
	}
	return length
}

// fail reports a syntax error at the current offset.
func (p *newickParser) fail(expected string) {
	const maxExcerptBytes = 200 // enough for a message; the rest of the text can be very long
	found := "the text ends"
	if p.at < len(p.text) {
		found = "it has " + fault.Quote(p.text[p.at:min(len(p.text), p.at+maxExcerptBytes)])
	}
	p.t.Fail(fault.Data, "the Newick text needs %s after %s, but %s",
		expected, fault.Count(utf8.RuneCountInString(p.text[:p.at]), "character"), found)
}
