// Package core holds the types that package kernels released, as thin wrappers
// around the engines. They stay at this path because Go knows a type by its
// package, and they are wrappers so that the engines' own types are free to change.
package core

import (
	"cmp"
	"context"
	"iter"
	"math"
	"math/big"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/kernels/internal/vector"
)

// Config is how a table is to be computed. Only Mod changes a value.
type Config struct {
	Mod       uint64 // 0 for exact values, else 2 to 2^63-1
	Scheme    string // "auto", or a scheme that the table knows
	CPU       vector.CPU
	Workers   int
	MaxMemory int64 // bytes
}

// CurrentConfig converts a released configuration, in which a MaxMemory of 0 is no limit.
func CurrentConfig(c Config) engine.Config {
	return engine.Config{
		Mod: c.Mod, Scheme: c.Scheme, CPU: vector.Current(c.CPU),
		Workers: max(1, c.Workers), MaxMemory: cmp.Or(c.MaxMemory, math.MaxInt64),
	}
}

// Method says how a table will be computed.
type Method struct {
	Scheme string
	Detail string // for people, such as the state of a dynamic program
	// Additive is set where the batches' tally of additions is all the work.
	Additive bool
	// Sequential is set where reaching a row costs as much as filling those before it.
	Sequential bool
	// Memory estimates the bytes that one Filler holds.
	Memory int64
}

// A Table is one value for each row of a grid.
type Table interface {
	Grid() *Grid
	Method() Method
	// Prepare is called once, before Digits, FirstAbove and Filler.
	Prepare(ctx context.Context) error
	// Digits estimates from above the length of the longest value in count rows.
	Digits(first, count int64) int64
	// FirstAbove finds the first of count rows whose value exceeds limit.
	FirstAbove(ctx context.Context, first, count int64, limit *big.Int) (row int64, found bool, err error)
	Filler() Filler
}

// A Filler computes rows for one goroutine at a time.
type Filler interface {
	// Fill appends the values of count rows to the batch.
	Fill(ctx context.Context, batch *Batch, first, count int64) error
}

// A Stream yields a process's input from its first entry, each time that it is ranged over.
type Stream = iter.Seq2[*big.Int, error]

// An Input reads the first entries of a user's stream.
type Input func(ctx context.Context, entries int64) (Stream, error)

// Wrapped is a Table around an engine's.
type Wrapped struct{ engine.Table }

// Grid implements Table.
func (w Wrapped) Grid() *Grid { return ReleasedGrid(w.Table.Grid()) }

// Method implements Table.
func (w Wrapped) Method() Method {
	m := w.Table.Method()
	return Method{Scheme: m.Scheme, Detail: m.Detail, Additive: m.Additive, Sequential: m.Sequential, Memory: m.Memory}
}

// Filler implements Table.
func (w Wrapped) Filler() Filler { return filler{w.Table.Filler()} }

// CheckSteps refuses to start at a row that is too far off.
func (w Wrapped) CheckSteps(row int64) error { return engine.CheckSteps(w.Table, row) }

type filler struct{ current engine.Filler }

func (f filler) Fill(ctx context.Context, batch *Batch, first, count int64) error {
	defer batch.reclaim()
	return f.current.Fill(ctx, batch.lend(), first, count)
}
