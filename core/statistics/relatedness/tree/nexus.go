package tree

import (
	"strconv"
	"strings"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
)

// A Nexus file is a series of commands that end in ";". Those of a TREES block give Newick text, in which
// numbers may stand for the tips.

const nexusMark = "#NEXUS"

// nexus reads the only tree of a file, from its first word on.
func (p *newickParser) nexus() Branches {
	p.at += len(nexusMark)
	labels, inTrees, found := map[string]string{}, false, false
	var taxa []string
	for p.peek(); p.at < len(p.text); p.peek() {
		switch command := strings.ToLower(p.token()); {
		case command == "begin":
			inTrees = strings.EqualFold(p.token(), "trees")
		case command == "taxlabels":
			for taxon := p.token(); taxon != ""; taxon = p.token() {
				taxa = work.Append(p.t, taxa, taxon)
			}
		case inTrees && command == "translate":
			for more := true; more; more = p.take(',') {
				key := p.token()
				p.t.Claim(mapEntryBytes, "the names of the tips", "")
				labels[key] = p.token()
			}
		case inTrees && (command == "tree" || command == "utree"):
			if found {
				p.t.Fail(fault.Data, "the Nexus text holds more than one tree; pass one at a time")
			}
			found = true
			p.namedTree()
		}
		p.skipCommand()
	}
	if !found {
		p.t.Fail(fault.Data, "the Nexus text has no tree in a TREES block")
	}
	p.translate(labels, taxa)
	return p.Branches
}

const mapEntryBytes = 64 // a rough estimate

func (p *newickParser) namedTree() {
	for p.token() != "" { // its name, perhaps after a star
	}
	if !p.take('=') {
		p.fail(`"="`)
	}
	comments := p.at
	if p.peek() != '(' {
		p.fail(`"("`)
	}
	p.tree(comments)
	if p.peek() != ';' {
		p.fail(`";"`)
	}
}

// translate names the tips by the table of labels. With none, numbers count along the taxa, unless those are numbers.
func (p *newickParser) translate(labels map[string]string, taxa []string) {
	if len(labels) == 0 {
		for n, taxon := range taxa {
			labels[strconv.Itoa(n+1)] = taxon
		}
		for _, taxon := range taxa {
			labels[taxon] = taxon
		}
	}
	for n, tip := range p.Tips {
		if label, known := labels[tip]; known {
			p.Tips[n] = label
		}
		p.t.Spend(100)
	}
}

// token reads a word or a quoted label. It is empty at a punctuation mark.
func (p *newickParser) token() string {
	p.t.Spend(100)
	if quote := p.peek(); quote == '\'' || quote == '"' {
		return p.label()
	}
	token := p.text[p.at:]
	if end := strings.IndexAny(token, newickPunctuation+newickSpaces+"="); end >= 0 {
		token = token[:end]
	}
	p.at += len(token)
	return token
}

func (p *newickParser) skipCommand() {
	for !p.take(';') && p.at < len(p.text) {
		if before := p.at; p.token() == "" && p.at == before {
			p.at++
		}
	}
}
