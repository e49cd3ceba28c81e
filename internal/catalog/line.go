package catalog

import (
	_ "embed"
	"fmt"
	"strconv"
	"strings"
	"sync"
)

//go:embed catalog.txt
var catalogText string

// A line is one line of catalog.txt, whose opening comment explains the fields.
type line struct {
	name                   string
	offset                 int64
	layout, title, formula string
}

// The layouts that are words. Any other is the range of k in a triangle's row.
const (
	termsLayout    = "terms"
	triangleLayout = "triangle"
)

// lines reads the catalog. The text is part of the program, so a fault in it is a
// bug, which any test finds.
var lines = sync.OnceValue(func() (all []line) {
	for text := range strings.Lines(catalogText) {
		text = strings.TrimSpace(text)
		if text == "" || strings.HasPrefix(text, "#") {
			continue
		}
		const count = 5
		fields := strings.SplitN(text, " | ", count)
		if len(fields) != count {
			panic(fmt.Sprintf("catalog.txt: %q lacks a field", text))
		}
		offset, err := strconv.ParseInt(fields[1], 10, 64)
		if err != nil {
			panic(fmt.Sprintf("catalog.txt: %q has no offset", text))
		}
		all = append(all, line{name: fields[0], offset: offset, layout: fields[2], title: fields[3],
			formula: fields[4]})
	}
	return all
})

// entry makes the definition that a line describes.
func (l line) entry() (entry, error) {
	base, settings, err := l.base()
	if err != nil {
		return entry{}, err
	}
	e := base
	switch {
	case l.layout == triangleLayout:
		e.axes, e.example = startingAt(l.offset, "n", "k"), "n=0..10 k=0..n"
	case l.layout != termsLayout:
		rows, err := parseRows(l.layout, l.offset, base.axes)
		if err != nil {
			return entry{}, err
		}
		e = base.through(rows)
		e.layout = fmt.Sprintf("by rows from n=%d, each with %s", rows.firstRow, l.layout)
	case len(settings) > 0:
		along, err := parseSlice(settings, base.axes)
		if err != nil {
			return entry{}, err
		}
		e = base.through(along)
	}
	if l.layout != triangleLayout {
		e.axes, e.example = startingAt(l.offset, "n"), fmt.Sprintf("n=%d..15", l.offset)
	}
	e.name, e.title, e.formula, e.family = l.name, l.title, l.formula, base.name
	return e, nil
}

// base returns what a line's formula is drawn from, and for a family the settings of its axes.
func (l line) base() (base entry, settings []string, err error) {
	if own, ok := ownEngines(l.name); ok {
		return own, nil, nil
	}
	words := strings.Fields(l.formula)
	if base, ok, err := findName(words[0]); ok {
		return base, words[1:], err
	}
	opened, err := openFormula(l.formula)
	if err != nil {
		return entry{}, nil, err
	}
	return formulaEntry(opened), nil, nil
}
