package rules

import (
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/grid"
)

// A Cursor gives the rows of a sequence or a triangle to one goroutine at a time.
// Rows may be asked for in any order, and are fastest in the order of a table.
type Cursor struct {
	formula   *syntax.Formula
	shape     Shape
	budget    *exact.Budget
	modulus   int64
	low, high grid.Point

	residues *machine // nil unless there is a modulus, and the formula runs on residues
	values   *machine // made when it is first needed
}

// NewCursor returns a cursor for a table whose points lie between low and high. It
// gives residues if the modulus is not 0.
func NewCursor(f *syntax.Formula, low, high grid.Point, modulus uint64, budget *exact.Budget) *Cursor {
	c := &Cursor{formula: f, shape: ShapeOf(f), budget: budget, modulus: int64(modulus), low: low, high: high}
	if modulus != 0 && c.shape.RunsOnResidues {
		c.residues = c.newMachine(c.modulus)
	}
	return c
}

func (c *Cursor) newMachine(modulus int64) *machine {
	m := newMachine(c.formula, &c.shape, c.budget, modulus)
	if c.shape.HasWindow {
		m.window = newWindow(c.formula, &c.shape, c.low, c.high)
	}
	return m
}

// Row returns a(n) or T(n,k), which is an integer. A sequence takes 0 for k. An
// error names the row, marks the formula, and wraps any *exact.Error behind it.
func (c *Cursor) Row(n, k int64) (exact.Value, error) {
	t := index{n, k}
	c.budget.Restart()
	if c.residues != nil {
		value, failed := c.residues.row(t)
		if failed != nil {
			return value, c.errorOf(t, failed)
		}
		if value.IsInt() {
			return value, nil
		}
	}
	if c.values == nil {
		c.values = c.newMachine(0)
	}
	value, failed := c.values.row(t)
	switch {
	case failed != nil:
		return value, c.errorOf(t, failed)
	case !value.IsInt():
		return value, c.explainFraction(t, value)
	case c.modulus != 0:
		return value.Residue(c.modulus), nil
	}
	if _, isWord := value.Int64(); !isWord {
		if err := c.budget.CheckDigits(value); err != nil {
			return value, c.formula.Errorf(c.values.lastRule(), "%s: %w", c.rowName(t), err)
		}
	}
	return value, nil
}
