// Package oracle says what a table's values must be, modulo a random prime or the
// table's own modulus. It shares no arithmetic with the engines, so that one mistake
// cannot be made in both. It takes only the grid and the parser of expressions from
// the rest of summa.
//
// The oracle has a route for every shortcut that the engines have, so whatever was
// written can be checked in comparable time. Where it cannot check a row, its error
// is a refusal. The work is done in the packages below this one:
//
//	families    the built-in families and OEIS ids
//	sums        nested sums
//	strikes     Moessner's process
//	factorials  quotients of factorials, however far off
//	newton      polynomials, by their differences
//	exact       expressions, over exact integers
//	residue     arithmetic modulo a word
//	effort      progress, cancellation and the limit on work
package oracle

import (
	"context"

	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle/families"
	"github.com/summa/summa/internal/oracle/residue"
	"github.com/summa/summa/internal/oracle/strikes"
	"github.com/summa/summa/internal/oracle/sums"
)

type (
	// A Modulus is what a table is checked modulo: its own M, or else a random prime.
	Modulus = residue.Modulus
	// A SumSpec is the expressions of a nested sum.
	SumSpec = sums.Spec
	// A ProcessSpec is Moessner's process on some stream.
	ProcessSpec = strikes.Spec
)

// An Oracle knows the residue of every row of one table.
type Oracle struct {
	*Modulus
	Grid *grid.Grid
	// Serial is set where every cursor must repeat the work of reaching its
	// rows, so that more than a few of them gain nothing.
	Serial bool
	// Cursor returns a new cursor, for one goroutine.
	Cursor func() Cursor
}

// A Cursor sets out[i] to the residue at points[i], which lies in the grid. It is
// fastest where points follow one another, within a call and between calls. Its work
// depends on the points that it is asked for, and not on how far the grid goes on.
// It may be called again after an error.
type Cursor func(ctx context.Context, out []uint64, points []grid.Point) error

// New returns an oracle without a Cursor, which the caller supplies. Its modulus
// is mod, or a random prime where mod is 0.
func New(g *grid.Grid, mod uint64) *Oracle {
	if mod == 0 {
		return &Oracle{Modulus: residue.Random(), Grid: g}
	}
	return &Oracle{Modulus: residue.New(mod), Grid: g}
}

// Family returns the oracle of a family or an OEIS id, by its canonical name.
func Family(name string, ranges []grid.Range, mod uint64) (*Oracle, error) {
	g, err := grid.New(ranges)
	if err != nil {
		return nil, err
	}
	o := New(g, mod)
	cursor, isSerial, err := families.Cursors(name, o.Modulus, ranges)
	if err != nil {
		return nil, err
	}
	o.Serial = isSerial
	o.Cursor = func() Cursor { return cursor() }
	return o, nil
}

// Sum returns the oracle of a nested sum over the ranges of n and x.
func Sum(spec SumSpec, ranges []grid.Range, mod uint64) (*Oracle, error) {
	g, err := grid.New(ranges)
	if err != nil {
		return nil, err
	}
	o := New(g, mod)
	table, err := sums.New(o.Modulus, spec, ranges[0], ranges[1])
	if err != nil {
		return nil, err
	}
	o.Serial = true
	o.Cursor = func() Cursor { return table.Cursor() }
	return o, nil
}

// Process returns the oracle of a process over a range of blocks, or over the
// entries of InverseRange. It reads the input, if there is one.
func Process(ctx context.Context, spec ProcessSpec, blocks grid.Range, mod uint64) (*Oracle, error) {
	p, err := strikes.Parse(spec)
	if err != nil {
		return nil, err
	}
	if spec.Inverse {
		// By Moessner's theorem the stream that gives the powers is 1, 2, 3, ..., and
		// each pass can be undone in only one way. So entry t is t itself.
		return identity(blocks, mod)
	}
	if spec.Input != nil {
		if err := p.ReadInput(ctx, spec.Input, blocks.Last); err != nil {
			return nil, err
		}
	}
	g, err := p.Grid(ctx, blocks)
	if err != nil {
		return nil, err
	}
	o := New(g, mod)
	o.Serial = !p.CanJump()
	o.Cursor = func() Cursor { return p.Cursor(o.Modulus) }
	return o, nil
}

// identity returns the oracle of a table whose value is its one axis.
func identity(axis grid.Range, mod uint64) (*Oracle, error) {
	g, err := grid.New([]grid.Range{axis})
	if err != nil {
		return nil, err
	}
	o := New(g, mod)
	cursor := func(_ context.Context, out []uint64, points []grid.Point) error {
		for i := range points {
			out[i] = o.OfInt64(points[i][0])
		}
		return nil
	}
	o.Cursor = func() Cursor { return cursor }
	return o, nil
}

// InverseRange returns the entries t that a range of blocks holds, under --inverse.
func InverseRange(spec ProcessSpec, blocks grid.Range) (grid.Range, error) {
	p, err := strikes.Parse(spec)
	if err != nil {
		return blocks, err
	}
	return p.Entries(blocks)
}
