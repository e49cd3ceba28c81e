package sparse

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/meter"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
)

type pass struct {
	solve.Job
	scanner *model.Scanner // made on first use
	at      model.Point    // the state being visited

	level  int64
	groups []group // in the order met, so that the first fault is always the same
	bytes  int64
}

func (p *pass) Bytes() int64 { return p.bytes }

func (p *pass) Value(ctx context.Context, z *big.Int, row solve.Row) error {
	if p.level == 0 {
		p.level = 1
		p.groups = []group{{past: past{prod: model.One}}}
		p.groups[0].addRange(row.First, model.One)
	}
	for p.level < p.Listed(row.N) && len(p.groups) > 0 {
		if err := p.descend(ctx, row); err != nil {
			return err
		}
	}

	// Each state of the deepest listed level comes to its term, or to its number of flat terms.
	total, hasTerms := row.First.Len(), true
	if p.Listed(row.N) > 0 {
		total, hasTerms = expr.Int{}, false
		err := p.eachStretch(row, func(around *model.Point, indices expr.Interval, ways expr.Int) error {
			sum, err := p.sumStretch(ctx, row.N, around, indices)
			hasTerms = hasTerms || sum.Sign() != 0
			total = total.Add(ways.Mul(p.Reduce(sum)))
			return err
		})
		if err != nil {
			return err
		}
	}
	if p.FlatTerm() && hasTerms {
		term, err := p.TermAt(model.Innermost(row.N, row.X))
		if err != nil {
			return err
		}
		total = total.Mul(term)
	}
	total.Into(z)
	return nil
}

// A stretchVisitor is given some indices of the level at hand, the point just outside them, and
// the number of ways to reach each.
type stretchVisitor func(around *model.Point, indices expr.Interval, ways expr.Int) error

// eachStretch visits all the states of the level at hand.
func (p *pass) eachStretch(row solve.Row, visit stretchVisitor) error {
	var states expr.Int
	for k := range p.groups {
		states = states.Add(p.groups[k].states())
	}
	if states.Cmp(expr.Word(engine.MaxSteps)) > 0 {
		return fmt.Errorf("index i_%d has %v states to list, and the limit is 10^11; n can go up to %d",
			p.level, states, p.ServedBy(p.level-1))
	}
	count, _ := states.Int64()
	done := int64(0)
	around := model.Outside(row.N, row.X)
	around[model.SlotJ] = expr.Word(p.level - 1)
	for k := range p.groups {
		g := &p.groups[k]
		around[model.SlotI] = g.i
		around[model.SlotSum] = g.sum
		around[model.SlotProd] = g.prod
		for indices, ways := range g.stretches {
			p.Meter.AtLevel(p.level-1, p.Listed(p.N.High))
			p.Meter.WithinLevel(float64(done), float64(count))
			if err := visit(&around, indices, p.Reduce(ways)); err != nil {
				return err
			}
			length, _ := indices.Len().Int64()
			done += length
		}
	}
	return nil
}

// eachState enters each index of a stretch, and charges the meter some work for it.
func (p *pass) eachState(
	ctx context.Context, around *model.Point, indices expr.Interval, work int64, visit func(at *model.Point) error,
) error {
	at := &p.at
	work += p.EvalWork + meter.Multiplying(indices.High.BitLen())
	for index := indices.Low; index.Cmp(indices.High) <= 0; index = index.Add(model.One) {
		if err := p.Meter.Spend(ctx, work); err != nil {
			return err
		}
		*at = *around
		if err := p.Enter(at, index); err != nil {
			return err
		}
		if err := visit(at); err != nil {
			return err
		}
	}
	return nil
}

// sumStretch totals the terms of some states of the deepest listed level, or for a flat term the
// lengths of their ranges.
func (p *pass) sumStretch(ctx context.Context, n int64, around *model.Point, indices expr.Interval) (expr.Int, error) {
	const longStretch = 32 // repays evaluating in blocks
	if states, err := model.ToSpan(indices); err == nil && p.OneVariable() && states.Size() >= longStretch {
		total, err := p.sumInBlocks(ctx, n, states)
		if !errors.Is(err, model.ErrWideIndex) {
			return total, err
		}
	}
	var total expr.Int
	isFlat := p.FlatTerm()
	err := p.eachState(ctx, around, indices, 0, func(at *model.Point) error {
		if isFlat {
			inner, err := p.Inner.At(at)
			total = total.Add(inner.Len())
			return err
		}
		term, err := p.TermAt(at)
		total = total.Add(term)
		return err
	})
	return total, err
}

func (p *pass) sumInBlocks(ctx context.Context, n int64, states model.Span) (total expr.Int, err error) {
	if p.scanner == nil {
		p.scanner = model.NewScanner(p.Sum, p.N.High, p.X.Low, p.Meter)
	}
	if !p.FlatTerm() {
		err = p.scanner.Terms(ctx, n, states, nil, func(_ int64, term expr.Int) { total = total.Add(term) })
		return total, err
	}
	err = p.scanner.Ranges(ctx, p.level, states, nil, func(_ int64, lows, highs []int64) {
		for k, low := range lows {
			total = total.Add(expr.Word(model.Between(low, highs[k]).Size()))
		}
	})
	return total, err
}

// descend replaces the level at hand by the next.
func (p *pass) descend(ctx context.Context, row solve.Row) error {
	const recordWork = 100
	next := nextLevel{places: map[past]int{}, wide: interned{}}
	err := p.eachStretch(row, func(around *model.Point, indices expr.Interval, ways expr.Int) error {
		work := recordWork + 4*meter.Adding(ways.BitLen())
		return p.eachState(ctx, around, indices, work, func(at *model.Point) error {
			return p.addRangeOf(ctx, &next, at, ways)
		})
	})
	if err != nil {
		return err
	}
	for k := range next.groups {
		grown, err := next.groups[k].merge(ctx, p.Meter)
		if err != nil {
			return err
		}
		next.bytes += grown
	}
	p.groups = next.groups
	p.bytes = next.bytes
	p.level++
	return nil
}

// A nextLevel is a level that is being built.
type nextLevel struct {
	groups []group
	places map[past]int // of each group in groups
	wide   interned
	bytes  int64
}

// addRangeOf adds the ways of one state to the range that it leads to.
func (p *pass) addRangeOf(ctx context.Context, next *nextLevel, at *model.Point, ways expr.Int) error {
	// With one variable there is one group, whose indices are the values of the variable itself.
	bounds, key := p.Next, past{prod: model.One}
	if !p.OneVariable() {
		bounds = p.Inner
		key = past{sum: next.wide.of(at[model.SlotSum]), prod: next.wide.of(at[model.SlotProd])}
	}
	inner, err := bounds.At(at)
	if err != nil || inner.Empty() {
		return err
	}
	if p.Carries(model.SlotPrev) {
		key.i = next.wide.of(at[model.SlotI])
	}

	place, ok := next.places[key]
	if !ok {
		place = len(next.groups)
		next.places[key] = place
		next.groups = append(next.groups, group{past: key})
		// A wide number is held twice: in the group, and as the key that interns it.
		next.bytes += groupBytes + 2*(heapBytes(key.i)+heapBytes(key.sum)+heapBytes(key.prod))
	}
	g := &next.groups[place]
	next.bytes += g.addRange(inner, ways)
	if g.isDueToMerge() {
		grown, err := g.merge(ctx, p.Meter)
		if err != nil {
			return err
		}
		next.bytes += grown
	}
	if p.bytes+next.bytes > p.Memory {
		return solve.TooBig{Reach: p.ServedBy(p.level)}
	}
	return nil
}
