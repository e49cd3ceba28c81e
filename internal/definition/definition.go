// Package definition is the seam between what a sequence is and what is done with
// it. A family, an OEIS id, a formula, a sum and a process each meet Definition,
// and the code that writes and verifies tables sees nothing else of them.
package definition

import (
	"context"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle"
)

// A Definition gives an integer for each point of its axes.
type Definition interface {
	// Name is what messages call it.
	Name() string
	// Spec is the one form in which footers record it, however it was typed. It
	// has no axes, modulus or extra columns.
	Spec() Spec
	// Axes are those that a user gives ranges for, in row order.
	Axes() []grid.Axis
	// Schemes names the engines that may be forced, besides "auto".
	Schemes() []string
	// Table chooses an engine for one range on each axis. The table knows its own
	// size. Table is quick, and refuses whatever can be refused without computing.
	Table(ranges []grid.Range, config engine.Config) (engine.Table, error)
	// Oracle returns a check of the same values that shares no arithmetic with any
	// engine. It takes one range for each of the Columns. A mod of 0 means exact
	// values. What it holds is released when the context ends.
	Oracle(ctx context.Context, ranges []grid.Range, mod uint64) (*oracle.Oracle, error)
}

// Table returns a definition's table over axes as they are typed, such as "x=1..100".
func Table(d Definition, axes []string, config engine.Config) (engine.Table, error) {
	ranges, err := grid.ParseAxes(d.Name(), d.Axes(), axes)
	if err != nil {
		return nil, err
	}
	return d.Table(ranges, config)
}
