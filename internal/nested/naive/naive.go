// Package naive runs a sum's literal loops, and remembers nothing. It takes one addition for
// each term, so it is for small sums, and for checking the other engines.
package naive

import (
	"context"
	"errors"
	"math/big"
	"unsafe"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
)

// Engines returns the engine, which applies to every sum.
func Engines(context.Context, solve.Job) []solve.Engine {
	return []solve.Engine{{
		Way:      "the literal loops",
		Parallel: true,
		Additive: true,
		Start:    func(_ context.Context, job solve.Job) (solve.Pass, error) { return &pass{Job: job}, nil },
		Fits:     func(job solve.Job) bool { return job.N.High <= job.Memory/loopBytes },
	}}
}

// A loop is one sum in progress. Loops are kept on the heap, since n may be huge.
type loop struct {
	around model.Point
	left   expr.Interval // the indices that are still to come
}

// loopBytes allows for the slice of loops to double.
const loopBytes = 2 * int64(unsafe.Sizeof(loop{}))

var errTooManySteps = errors.New("the literal loops pass the limit of 10^11 additions; use --scheme auto")

type pass struct {
	solve.Job
	terms int64 // in the last value
}

func (*pass) Bytes() int64 { return 0 }

func (p *pass) Additions() int64 { return max(0, p.terms-1) }

func (p *pass) Value(ctx context.Context, z *big.Int, row solve.Row) error {
	var total expr.Int
	var at model.Point
	var steps int64
	outermost := model.Approximate(row.First.Len())
	loops := []loop{{model.Outside(row.N, row.X), row.First}}
	p.terms = 0
	p.Meter.AtLevel(0, 1)
	for len(loops) > 0 {
		depth := int64(len(loops))
		top := &loops[depth-1]
		if top.left.Empty() {
			loops = loops[:depth-1]
			continue
		}
		steps++
		if steps > engine.MaxSteps {
			return errTooManySteps
		}
		if depth == 1 {
			p.Meter.WithinLevel(outermost-model.Approximate(top.left.Len()), outermost)
		}
		if err := p.Meter.Spend(ctx, p.EvalWork); err != nil {
			return err
		}

		at = top.around
		if err := p.Enter(&at, top.left.Low); err != nil {
			return err
		}
		top.left.Low = top.left.Low.Add(model.One)
		if depth == row.N {
			term, err := p.TermAt(&at)
			if err != nil {
				return err
			}
			total = total.Add(term)
			p.terms++
			continue
		}
		inner, err := p.Inner.At(&at)
		if err != nil {
			return err
		}
		if (depth+1)*loopBytes > p.Memory {
			return solve.TooBig{Reach: depth}
		}
		loops = append(loops, loop{at, inner})
	}
	total.Into(z)
	return nil
}
