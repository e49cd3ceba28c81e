package process

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/summa/summa/internal/column"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

const (
	maxDrawnLength = 200 // of a block: the picture has a line for each entry
	leastWidth     = 24
	mostWidth      = 1 << 16
	narrowestCell  = len(" 1 ")
	ellipsis       = " ..."
)

// A trail is one entry of the stream as each pass leaves it, until it is struck.
type trail struct {
	m     int64 // of the block that it opens, or 0
	cells []string
}

// Show draws the passes over a range of blocks, with the struck entries in
// brackets. It leaves out whatever does not fit in a line of width characters.
func Show(ctx context.Context, w io.Writer, spec Spec, m grid.Range, config engine.Config, width int) error {
	if spec.Struck {
		return refusal.Errorf("--show already marks every struck entry, so --struck cannot apply; drop one")
	}
	if config.Scheme == schemeDifference {
		return errNoDifferences
	}
	p, err := parse(spec, m, config)
	if err != nil {
		return err
	}
	width, p.config.Scheme = min(max(width, leastWidth), mostWidth), schemePasses
	if err := p.keepDrawable(width); err != nil {
		return err
	}
	draw := p.forwardTrails
	if spec.Inverse {
		draw = p.inverseTrails
	}
	trails, err := draw(ctx)
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, layOut(trails, spec.Inverse, p.m.Last < m.Last, width))
	return err
}

// keepDrawable ends the range at the last block that could start within width.
func (p *process) keepDrawable(width int) error {
	for m, used := p.m.First, 0; ; m++ {
		length, err := p.blocks.length(make([]expr.Int, 1), m)
		switch {
		case err != nil:
			return err
		case length > maxDrawnLength && m == p.m.First:
			return refusal.Errorf("--show draws blocks of up to %d entries, and block m=%d has %d; use --struck for a table of them", maxDrawnLength, m, length)
		case length > maxDrawnLength:
			p.m.Last = m - 1
			return nil
		}
		if used += narrowestCell * int(length); used >= width || m == p.m.Last {
			p.m.Last = m
			return nil
		}
	}
}

func (p *process) forwardTrails(ctx context.Context) ([]trail, error) {
	t, err := newForward(p)
	if err == nil {
		err = t.Prepare(ctx)
	}
	if err != nil {
		return nil, err
	}
	var trails []trail
	var value big.Int
	for mc := p.newMachine(); mc.m < p.m.Last || mc.k < mc.length; {
		if _, err := mc.take(ctx); err != nil {
			return nil, err
		}
		if mc.m < p.m.First {
			continue
		}
		var entry trail
		if mc.k == 1 {
			entry.m = mc.m
		}
		for pass := range mc.length - mc.k + 1 {
			entry.cells = append(entry.cells, abridge(column.ToBig(&value, mc.sums.Cell(pass))))
		}
		trails = append(trails, entry)
	}
	return trails, nil
}

func (p *process) inverseTrails(ctx context.Context) ([]trail, error) {
	if _, err := newInverse(p); err != nil {
		return nil, err
	}
	var trails []trail
	undoer := newUndoer(p.blocks.constant)
	for done := range p.m.Last - p.m.First + 1 {
		block := make([]trail, p.blocks.constant)
		block[0].m = p.m.First + done
		err := undoer.undo(ctx, block[0].m, func(entries []big.Int) {
			for k := range entries {
				block[k].cells = slices.Insert(block[k].cells, 0, abridge(p.reduce(&entries[k])))
			}
		})
		if err != nil {
			return nil, err
		}
		trails = append(trails, block...)
	}
	return trails, nil
}

// abridge writes a number, or only its size if nobody would read it.
func abridge(v *big.Int) string {
	const longestBits = 200
	if v.BitLen() > longestBits {
		return expr.FromBig(v).String()
	}
	return v.String()
}

// layOut gives each trail a column, and each pass a line under one that names
// the blocks. cut says that there are more blocks than trails.
func layOut(trails []trail, inverse, cut bool, width int) string {
	passes := 0
	for _, entry := range trails {
		passes = max(passes, len(entry.cells))
	}
	// lines[0] is the heading, and lines[1+p] the stream after p passes.
	lines, tallest := make([]string, 1+passes), 0
	labelWidth := 0
	for pass := range passes {
		labelWidth = max(labelWidth, len(label(pass, passes, inverse)))
	}
	for k, entry := range trails {
		cells, gap := entry.column(passes), ""
		if entry.m != 0 {
			gap = " | "
		}
		used := labelWidth + len(lines[1]) + len(gap) + len(cells[0])
		if more := cut || k < len(trails)-1; k > 0 && (used > width || more && used+len(ellipsis) > width) {
			cut = true
			break
		}
		if heading := fmt.Sprintf("m=%d", entry.m); entry.m != 0 && len(lines[0]) < len(lines[1])+len(gap) {
			lines[0] = fmt.Sprintf("%-*s%s", len(lines[1])+len(gap), lines[0], heading)
		}
		for pass, cell := range cells {
			lines[1+pass] += gap + cell
		}
		tallest = max(tallest, len(entry.cells))
	}
	if lines = lines[:1+tallest]; cut {
		lines[1] += ellipsis
	}
	for k := range lines {
		name := ""
		if k > 0 {
			name = label(k-1, tallest, inverse)
		}
		line := strings.TrimRight(fmt.Sprintf("%-*s%s", labelWidth, name, lines[k]), " ")
		if lines[k] = line; len(line) > width {
			lines[k] = line[:width-len(ellipsis)] + ellipsis
		}
	}
	if inverse {
		slices.Reverse(lines[1:])
	}
	return strings.Join(lines, "\n") + "\n"
}

// column returns a cell for each pass, all of one width, with the digits aligned.
func (t trail) column(passes int) []string {
	digits := 0
	for _, cell := range t.cells {
		digits = max(digits, len(cell))
	}
	cells := make([]string, passes)
	for pass := range cells {
		var cell string
		if pass == len(t.cells)-1 {
			cell = "[" + t.cells[pass] + "]"
		} else if pass < len(t.cells) {
			cell = t.cells[pass] + " "
		}
		cells[pass] = fmt.Sprintf("%*s", digits+len("[]"), cell)
	}
	return cells
}

// label names the line that shows the stream after some of the passes.
func label(pass, passes int, inverse bool) string {
	switch {
	case inverse && pass == passes-1:
		return fmt.Sprintf("m^%d", passes)
	case inverse:
		return fmt.Sprintf("undo %d", pass+1)
	case pass == 0:
		return "stream"
	}
	return fmt.Sprintf("pass %d", pass)
}
