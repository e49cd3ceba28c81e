package process

import (
	"context"
	"io"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

const (
	maxDrawnLength = 200 // of a block: the picture has a line for each entry
	leastWidth     = 24  // of a picture: room for a label and a short entry
	mostWidth      = 1 << 16
	narrowestCell  = len(" 1 ")
)

// A trail is one entry of the stream as each pass leaves it, until it is struck.
type trail struct {
	opens int64 // the block whose first entry it is, or 0
	cells []string
}

// Show draws the passes over a range of blocks, with the struck entries in
// brackets. It leaves out whatever does not fit in a line of width characters.
func Show(ctx context.Context, w io.Writer, spec Spec, m grid.Range, config engine.Config, width int) error {
	if spec.Struck {
		return refusal.Errorf("--show already marks every struck entry, so --struck cannot apply; drop one")
	}
	if config.Scheme == schemeDifference {
		return refusal.Errorf("--show draws the passes, so --scheme difference cannot apply; drop one")
	}
	p, err := parse(spec, m, config)
	if err != nil {
		return err
	}
	width = min(max(width, leastWidth), mostWidth)
	drawn := m
	drawn.Last, err = p.lastDrawable(width)
	if err != nil {
		return err
	}
	// Only the blocks that are drawn need to be valid, or to be filled by an input.
	p, err = parse(spec, drawn, config)
	if err != nil {
		return err
	}
	findTrails := p.forwardTrails
	if spec.Inverse {
		findTrails = p.inverseTrails
	}
	trails, err := findTrails(ctx)
	if err != nil {
		return err
	}
	drawing := picture{width: width, isInverse: spec.Inverse, isCut: drawn.Last < m.Last}
	_, err = io.WriteString(w, drawing.draw(trails))
	return err
}

// lastDrawable returns the last block of the range that could start within a width.
func (p *process) lastDrawable(width int) (int64, error) {
	used := 0
	for m := p.m.First; ; m++ {
		length, err := p.blocks.lengthAt(m)
		switch {
		case err != nil:
			return 0, err
		case length > maxDrawnLength && m == p.m.First:
			return 0, refusal.Errorf("--show draws blocks of up to %d entries, and block m=%d has %d; "+
				"use --struck for a table of them", maxDrawnLength, m, length)
		case length > maxDrawnLength:
			return m - 1, nil
		}
		used += narrowestCell * int(length)
		if used >= width || m == p.m.Last {
			return m, nil
		}
	}
}

func (p *process) forwardTrails(ctx context.Context) ([]trail, error) {
	// The table itself is not filled, but it checks the limits and reads any input.
	table, err := newPassTable(p)
	if err != nil {
		return nil, err
	}
	if err := table.Prepare(ctx); err != nil {
		return nil, err
	}
	var trails []trail
	var value big.Int
	mc := p.newMachine()
	mc.goal = p.m.First
	for done := range p.m.Last - p.m.First + 1 {
		m := p.m.First + done
		for k := int64(1); k == 1 || k <= mc.length; k++ {
			if err := mc.advanceTo(ctx, m, k); err != nil {
				return nil, err
			}
			var entry trail
			if k == 1 {
				entry.opens = m
			}
			for pass := range mc.passes() + 1 {
				entry.cells = append(entry.cells, abridge(mc.sum(&value, pass)))
			}
			trails = append(trails, entry)
		}
	}
	return trails, nil
}

func (p *process) inverseTrails(ctx context.Context) ([]trail, error) {
	// The table itself is not filled, but it checks the limits.
	if _, err := newInverseTable(p); err != nil {
		return nil, err
	}
	var trails []trail
	undoer := newUndoer(p.blocks.constant)
	for done := range p.m.Last - p.m.First + 1 {
		m := p.m.First + done
		block := make([]trail, p.blocks.constant)
		block[0].opens = m
		err := undoer.undo(ctx, m, func(entries []big.Int) {
			// The stages come last pass first.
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

// abridge writes a number, or only its size if it is too long for anyone to read.
func abridge(v *big.Int) string {
	const longestBits = 200 // 60 digits
	if v.BitLen() > longestBits {
		return expr.FromBig(v).String()
	}
	return v.String()
}
