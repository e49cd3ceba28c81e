package newton

import (
	"slices"

	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/exact"
)

// A Polynomial is a table of differences at an origin. It moves the origin to where
// it is being evaluated, so it is quickest at arguments that follow one another.
type Polynomial struct {
	basis  *Basis
	origin exact.Int
	table  []uint64

	// These describe the last evaluation that was far from the origin.
	farArgument exact.Int
	farValue    uint64
	farStreak   int // how many such have been near one another; 0 if there was none
}

// Interpolate returns the polynomial that has some values at origin, origin+1, and
// so on. It takes over the slice, which is not empty.
func (b *Basis) Interpolate(meter *effort.Meter, origin exact.Int, values []uint64) (*Polynomial, error) {
	for order := 1; order < len(values); order++ {
		before := values[order-1]
		for i, value := range values[order:] {
			values[order+i] = b.m.Sub(value, before)
			before = value
		}
		if err := meter.Spend(len(values) - order); err != nil {
			return nil, err
		}
	}
	return &Polynomial{basis: b, origin: origin, table: trimmed(values)}, nil
}

// trimmed drops the highest differences while they are 0. Modulo a small number, a
// polynomial may have a far lower degree than it has over the integers.
func trimmed(table []uint64) []uint64 {
	for len(table) > 1 && table[len(table)-1] == 0 {
		table = table[:len(table)-1]
	}
	return table
}

// isNear reports whether stepping a table so far is quicker than Newton's formula.
func isNear(distance exact.Int) bool {
	steps, isSmall := distance.Int64()
	return isSmall && -RowSteps <= steps && steps <= RowSteps
}

// At returns the polynomial's value at any integer.
func (p *Polynomial) At(meter *effort.Meter, y exact.Int) (uint64, error) {
	distance := y.Minus(p.origin)
	// A streak of far evaluations ends once it has cost as much as moving the origin.
	if isNear(distance) || p.farStreak*RowSteps > len(p.table) && isNear(y.Minus(p.farArgument)) {
		p.farStreak = 0
		err := p.moveTo(meter, y)
		return p.table[0], err
	}
	if p.farStreak > 0 && y.Compare(p.farArgument) == 0 {
		return p.farValue, nil
	}
	if !isNear(y.Minus(p.farArgument)) {
		p.farStreak = 0
	}
	p.farStreak++
	p.farArgument = y
	p.farValue = p.basis.m.Dot(p.table, p.basis.Row(distance, len(p.table)))
	return p.farValue, meter.Spend(RowSteps * len(p.table))
}

// moveTo makes y the origin. The polynomial stays right if it is interrupted.
func (p *Polynomial) moveTo(meter *effort.Meter, y exact.Int) error {
	distance := y.Minus(p.origin)
	steps, isSmall := distance.Int64()
	longest := int64(max(len(p.table), RowSteps))
	if !isSmall || steps < -longest || steps > longest {
		return p.leap(meter, y)
	}
	m, table := p.basis.m, p.table
	for steps != 0 {
		if steps > 0 {
			for k, higher := range table[1:] {
				table[k] = m.Add(table[k], higher)
			}
			steps--
		} else {
			for k := len(table) - 2; k >= 0; k-- {
				table[k] = m.Sub(table[k], table[k+1])
			}
			steps++
		}
		if err := meter.Spend(len(table)); err != nil {
			p.origin = y.Minus(exact.Of(steps))
			return err
		}
	}
	p.origin = y
	return nil
}

// leap moves the origin by applying Newton's formula to each difference.
func (p *Polynomial) leap(meter *effort.Meter, y exact.Int) error {
	row := p.basis.Row(y.Minus(p.origin), len(p.table))
	moved := make([]uint64, len(p.table))
	for k := range moved {
		moved[k] = p.basis.m.Dot(p.table[k:], row)
		if err := meter.Spend(2 * (len(moved) - k)); err != nil {
			return err
		}
	}
	p.origin = y
	p.table = moved
	return nil
}

// A Summer adds up a polynomial over ranges of integers.
type Summer struct {
	// Both are the polynomial's running total. Each follows one end of the ranges.
	low, high Polynomial
}

// Summer returns the Summer of the polynomial.
func (p *Polynomial) Summer() *Summer {
	total := Polynomial{basis: p.basis, origin: p.origin, table: slices.Concat([]uint64{0}, p.table)}
	s := &Summer{low: total, high: total}
	s.high.table = slices.Clone(total.table)
	return s
}

// Degree bounds that of the sums, in either end of their intervals.
func (s *Summer) Degree() int { return len(s.low.table) - 1 }

// Over returns the sum over an interval. The result is a polynomial in both ends, so
// it is 0 for an interval of length 0, but not for one of negative length.
func (s *Summer) Over(meter *effort.Meter, over exact.Interval) (uint64, error) {
	upTo, err := s.high.At(meter, over.High.Next())
	if err != nil {
		return 0, err
	}
	before, err := s.low.At(meter, over.Low)
	return s.low.basis.m.Sub(upTo, before), err
}

// Sliding returns the sum as a polynomial in y, over an interval that is given at
// y = 0 and whose ends either stay there or move in step with y. It needs no
// interpolation, since the table of an end that moves is the running total's own.
func (s *Summer) Sliding(meter *effort.Meter, over exact.Interval, lowMoves, highMoves bool) (*Polynomial, error) {
	upTo, err := s.high.tableFrom(meter, over.High.Next(), highMoves)
	if err != nil {
		return nil, err
	}
	before, err := s.low.tableFrom(meter, over.Low, lowMoves)
	if err != nil {
		return nil, err
	}
	basis := s.low.basis
	table := make([]uint64, max(len(upTo), len(before)))
	copy(table, upTo)
	for k, difference := range before {
		table[k] = basis.m.Sub(table[k], difference)
	}
	return &Polynomial{basis: basis, table: trimmed(table)}, meter.Spend(len(table))
}

// tableFrom returns the differences in y of P(start+y), or of the constant P(start).
func (p *Polynomial) tableFrom(meter *effort.Meter, start exact.Int, moves bool) ([]uint64, error) {
	if !moves {
		value, err := p.At(meter, start)
		return []uint64{value}, err
	}
	err := p.moveTo(meter, start)
	return p.table, err
}
