// Package engine is what every way of computing a table has in common: the Table
// and Filler interfaces that it meets, its configuration, and the limits.
package engine

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/vector"
)

const (
	// MaxDigits is the limit on the length of one value.
	MaxDigits = 10_000_000
	// MaxSteps is the limit on work that is slow by design or has no shortcut.
	MaxSteps = 1e11
)

// Config is how a table is to be computed. Only Mod changes a value.
type Config struct {
	Mod       uint64 // 0 for exact values, else 2 to 2^63-1
	Scheme    string // "auto", or a scheme that the table knows
	CPU       vector.CPU
	Workers   int
	MaxMemory int64 // bytes
}

// Method says how a table will be computed.
type Method struct {
	Scheme string
	Detail string // for people, such as the state of a dynamic program
	// Additive is set where the batches' tally of additions is all the work.
	Additive bool
	// Sequential is set where reaching a row costs as much as filling those
	// before it. Workers then share one Filler and call it in row order.
	Sequential bool
	// Memory estimates the bytes that one Filler holds.
	Memory int64
}

// A Table is one integer for each row of a grid. Its constructor is
// quick, and refuses whatever can be refused without computing.
type Table interface {
	Grid() *grid.Grid
	Method() Method
	// Prepare does the work that Digits, FirstAbove and Filler depend on. It
	// is called once, before any of them; they are then safe for concurrent use.
	Prepare(ctx context.Context) error
	// Digits estimates from above the digits of the longest value in count rows,
	// without its sign. Pages are cut by it, so it is quick, and depends on the
	// table alone: not on the scheme, the CPU or the workers. Any release may
	// improve it.
	Digits(first, count int64) int64
	// FirstAbove finds the first of count rows whose value exceeds limit in
	// absolute value. The limit may have any number of digits.
	FirstAbove(ctx context.Context, first, count int64, limit *big.Int) (row int64, found bool, err error)
	Filler() Filler
	// Split1 returns the frozen estimate of digits by which split 1 cuts the table
	// into parts. It is called after Prepare, and only if there are several parts.
	// Released folders resume by it, so what it gives for a table never changes.
	Split1(ctx context.Context) (FrozenDigits, error)
}

// FrozenDigits estimates the digits of the longest value in count rows. It gives
// the same answer on every machine and in every release.
type FrozenDigits func(first, count int64) int64

// Stepwise is met by a Table that may have no shortcut to a row.
type Stepwise interface {
	// StepsTo estimates the work to fill a row with none filled before it.
	StepsTo(row int64) float64
}

// CheckSteps refuses to start at a row that is too far off.
func CheckSteps(t Table, row int64) error {
	if s, ok := t.(Stepwise); ok && row < t.Grid().Rows() && s.StepsTo(row) > MaxSteps {
		return refusal.Errorf("reaching %s takes %s steps, with no shortcut, and the limit is 10^11; start lower",
			t.Grid().Describe(t.Grid().Point(row)), refusal.Figure(s.StepsTo(row)))
	}
	return nil
}

// A Filler computes rows for one goroutine at a time. It may be asked for any
// rows, and is fastest when they follow the ones that it filled last.
type Filler interface {
	// Fill appends the values of count rows to the batch.
	Fill(ctx context.Context, out *batch.Batch, first, count int64) error
}
