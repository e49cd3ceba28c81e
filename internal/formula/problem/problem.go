// Package problem is what the planner of formulas hands to each engine: the table that
// is wanted, and the plain evaluator to start from and to fall back on.
package problem

import (
	"context"
	"math"
	"math/big"
	"time"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/grid"
)

// A Problem is a table of a formula that needs an engine. It has at least one row.
type Problem struct {
	Formula   *syntax.Formula
	Grid      *grid.Grid
	Low, High grid.Point // the corners of the grid's box
	Config    engine.Config
	// IsForced is set where the user named the scheme, which must then be used even if
	// the table is too small to repay it.
	IsForced bool

	// Plain returns a filler of the plain evaluator, for the same grid. An engine hands
	// it any row that the engine cannot vouch for, and it words the errors.
	Plain func() engine.Filler
	// Sample returns the exact values of a sequence or a series from an index on, which
	// need not be in the table. It gives fewer than count where one has no value, or
	// where they are slow to compute.
	Sample func(first int64, count int) []*big.Int
}

// A Solution is an engine that has been fitted to a problem.
type Solution interface {
	Method() engine.Method
	Filler() engine.Filler
}

// IsForced reports whether the user named a scheme.
func IsForced(config engine.Config) bool { return config.Scheme != "" && config.Scheme != "auto" }

// Within returns a context for a step of planning that is worth only so much time. Which
// engine runs never changes a byte, so it does no harm to go by the clock. But whether a
// forced scheme is refused must not depend on the machine's speed, so that has no limit.
func Within(limit time.Duration, config engine.Config) (context.Context, context.CancelFunc) {
	if IsForced(config) {
		return context.WithCancel(context.Background())
	}
	return context.WithTimeout(context.Background(), limit)
}

// RowsBefore returns how many of count rows from the index n lie before a later index.
func RowsBefore(end, n, count int64) int64 { return int64(min(uint64(count), uint64(end-n))) }

// IsWithinReach reports whether the distance from an index to the table's last fits an int64.
func (p *Problem) IsWithinReach(from int64) bool { return from >= 0 || p.High[0] <= math.MaxInt64+from }

// A Bounder is a Solution that can prove some rows to be small without computing them.
type Bounder interface {
	// Within reports true only if no value at the indices low to high exceeds a limit.
	Within(low, high int64, limit *big.Int) bool
}
