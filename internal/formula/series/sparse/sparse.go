// Package sparse is the engine for a generating function that is a quotient of a few
// long polynomials with small coefficients. Quotients of Euler's products are such, since
// by the pentagonal theorem the product of all 1 - x^k has only about √n terms below x^n.
//
// Each multiplication or division is a stage, in which a row is a sum of hundreds of rows
// from all over the table. Adding those as long numbers would wait on memory and on
// carries. So each row is cut into chunks of 16 digits, and plane l holds chunk l of every
// row. A stage works through one plane at a time. There a term of its polynomial adds a
// run of neighbouring words, and each row passes just one carry to the next plane.
//
// Chunks have either sign, so a negative row needs no special case. A chunk is two
// limbs, so the planes print with no change of base.
package sparse

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/problem"
	"github.com/summa/summa/internal/formula/series"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/vector"
)

// Scheme is the engine's name for users.
const Scheme = "sparse"

const (
	// trialRows is how many rows are planned to see whether the engine fits. The evaluator
	// is as quick on a shorter table.
	trialRows = 256
	// mostStages is about where the evaluator's differential equation becomes quicker.
	mostStages = 32
	// mostRows is more than the limit on steps allows.
	mostRows = 1 << 28
)

type solution struct{ *problem.Problem }

// Fit returns nil unless the formula's first rows are those of such a quotient.
func Fit(p *problem.Problem) problem.Solution {
	f := p.Formula
	if f.Kind != syntax.Ordinary || !f.Series.Has(syntax.Infinity) || p.Config.Mod != 0 {
		return nil
	}
	if p.High[0] < trialRows && !p.IsForced {
		return nil
	}
	ctx, cancel := problem.Within(time.Second, p.Config)
	defer cancel()
	if s := (solution{p}); s.newPipeline(ctx, trialRows) != nil {
		return s
	}
	return nil
}

func (solution) Method() engine.Method {
	const detail = "a quotient of sparse series, by additions of earlier rows"
	return engine.Method{Scheme: Scheme, Detail: detail, Sequential: true}
}

func (s solution) Filler() engine.Filler { return &filler{solution: s} }

// A pipeline sends the term scale·x^shift through stages, a block of rows at a time.
type pipeline struct {
	scale, shift int64
	stages       []*stage
	budget       *exact.Budget
	count        int64 // the rows that it can give
	// latest holds the rows just before next.
	latest block
	next   int64
}

// newPipeline returns nil if the rows below count are not those of such a quotient.
func (s solution) newPipeline(ctx context.Context, count int64) *pipeline {
	if count > mostRows {
		return nil
	}
	q, ok := series.AsQuotient(ctx, s.Formula, count, s.Config)
	scale, isWord := q.Scale.Int64()
	if !ok || !isWord || scale <= -chunkBase/2 || scale >= chunkBase/2 || q.Shift < 0 {
		return nil
	}
	p := &pipeline{scale: scale, shift: q.Shift, count: count, budget: exact.NewBudget(ctx, s.Config.MaxMemory)}
	// Multiplications come first, while the rows are still short.
	slices.SortStableFunc(q.Factors, func(f, g series.Factor) int { return g.Power.Sign() - f.Power.Sign() })
	for _, f := range q.Factors {
		repeats, isWord := f.Power.Abs().Int64()
		filter, isSmall := newFilter(f.Base, f.Power.Sign() < 0, count)
		if !isWord || !isSmall || repeats > int64(mostStages-len(p.stages)) {
			return nil
		}
		for range repeats {
			p.stages = append(p.stages, &stage{filter: filter, budget: p.budget, count: count})
		}
	}
	if len(p.stages) == 0 {
		return nil
	}
	return p
}

// reach computes blocks until the latest holds row n.
func (p *pipeline) reach(ctx context.Context, n int64) (err error) {
	defer exact.Catch(&err)
	p.budget.SetContext(ctx)
	p.budget.Restart()
	for ; p.next <= n; p.next += blockRows {
		p.budget.Doing("expanding the generating function", float64(p.next), float64(p.count))
		p.latest = p.latest[:0]
		if place := p.shift - p.next; 0 <= place && place < blockRows {
			p.latest.grow()
			p.latest[0][place] = p.scale
		}
		for _, s := range p.stages {
			s.pass(&p.latest, p.next)
		}
	}
	return nil
}

type filler struct {
	solution
	pipeline *pipeline
	lanes    []vector.Limb
	// plain takes over for good if a longer plan turns out not to fit.
	plain engine.Filler
}

func (f *filler) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	n := f.Low[0] + first
	for end := n + count; n < end; {
		if err := f.prepareFor(ctx, n); err != nil {
			return err
		}
		if f.plain != nil {
			return f.plain.Fill(ctx, out, n-f.Low[0], end-n)
		}
		p := f.pipeline
		if err := p.reach(ctx, n); err != nil {
			f.pipeline = nil
			if ctx.Err() != nil {
				return ctx.Err()
			}
			return fmt.Errorf("at n=%d, %w", n, err)
		}
		rows := min(vector.Lanes, end-n, p.next-n, p.count-n)
		f.lanes = p.latest.toLanes(f.lanes, int(n%blockRows), int(rows))
		out.AppendSignedLanes(f.lanes, int(rows))
		n += rows
	}
	return ctx.Err()
}

// prepareFor makes a pipeline that can still give row n, or else the plain filler.
func (f *filler) prepareFor(ctx context.Context, n int64) error {
	if p := f.pipeline; f.plain != nil || p != nil && p.next-blockRows <= n && n < p.count {
		return nil
	}
	// A table may end early. The counts fall from the last by a ratio, so that little is done twice.
	const ratio = 8
	count := min(f.High[0], mostRows) + 1
	for count/ratio > max(n, trialRows) {
		count /= ratio
	}
	f.pipeline = nil
	if n < count {
		f.pipeline = f.newPipeline(ctx, count)
	}
	if f.pipeline == nil && ctx.Err() == nil {
		f.plain = f.Plain()
	}
	return ctx.Err()
}
