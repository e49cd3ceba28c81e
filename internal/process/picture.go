package process

import (
	"fmt"
	"slices"
	"strings"
)

const (
	ellipsis = " ..."
	blockGap = " | "
)

// A picture gives each trail a column, and each pass a line, under a heading that names
// the blocks.
type picture struct {
	width     int
	isInverse bool
	isCut     bool // whether some entries of the range are left out

	labelWidth int
	heading    string
	lines      []string // line p is the stream after p passes, without its label
}

// draw returns the picture of as many trails as fit.
func (p *picture) draw(trails []trail) string {
	p.lines = make([]string, tallest(trails))
	for pass := range p.lines {
		p.labelWidth = max(p.labelWidth, len(p.label(pass)))
	}
	drawn := 0
	for drawn < len(trails) && p.addColumn(trails[drawn], drawn == len(trails)-1) {
		drawn++
	}
	p.lines = p.lines[:tallest(trails[:drawn])]
	if p.isCut || drawn < len(trails) {
		p.lines[0] += ellipsis
	}
	labelled := make([]string, len(p.lines))
	for pass, line := range p.lines {
		labelled[pass] = p.finishLine(p.label(pass), line)
	}
	if p.isInverse {
		slices.Reverse(labelled)
	}
	return p.finishLine("", p.heading) + strings.Join(labelled, "")
}

// tallest returns the most cells in a trail.
func tallest(trails []trail) (cells int) {
	for _, t := range trails {
		cells = max(cells, len(t.cells))
	}
	return cells
}

// addColumn adds a trail, if it is the first or if it fits, and reports whether it did.
func (p *picture) addColumn(t trail, isLast bool) bool {
	cells := t.column(len(p.lines))
	gap := ""
	if t.opens != 0 {
		gap = blockGap
	}
	start := len(p.lines[0]) + len(gap)
	needed := p.labelWidth + start + len(cells[0])
	if p.isCut || !isLast {
		needed += len(ellipsis)
	}
	if needed > p.width && p.lines[0] != "" {
		return false
	}
	// A block goes unnamed if the name before it reaches that far.
	if t.opens != 0 && len(p.heading) < start {
		p.heading = fmt.Sprintf("%-*sm=%d", start, p.heading, t.opens)
	}
	for pass, cell := range cells {
		p.lines[pass] += gap + cell
	}
	return true
}

// finishLine puts a label before a line, and cuts the line to the width.
func (p *picture) finishLine(label, line string) string {
	line = fmt.Sprintf("%-*s%s", p.labelWidth, label, line)
	line = strings.TrimRight(line, " ")
	if len(line) > p.width {
		line = line[:p.width-len(ellipsis)] + ellipsis
	}
	return line + "\n"
}

// label names the line that shows the stream after so many passes.
func (p *picture) label(pass int) string {
	switch {
	case p.isInverse && pass == len(p.lines)-1:
		return fmt.Sprintf("m^%d", len(p.lines))
	case p.isInverse:
		return fmt.Sprintf("undo %d", pass+1)
	case pass == 0:
		return "stream"
	}
	return fmt.Sprintf("pass %d", pass)
}

// column returns a cell for each of some lines, all of one width, with the digits aligned.
func (t trail) column(lines int) []string {
	longest := 0
	for _, cell := range t.cells {
		longest = max(longest, len(cell))
	}
	cells := make([]string, lines)
	for pass := range cells {
		var cell string
		if pass == len(t.cells)-1 {
			cell = "[" + t.cells[pass] + "]"
		} else if pass < len(t.cells) {
			cell = t.cells[pass] + " "
		}
		cells[pass] = fmt.Sprintf("%*s", longest+len("[]"), cell)
	}
	return cells
}
