package sums

import "github.com/summa/summa/internal/oracle/exact"

// provePeriodic shows that the value at one n is a polynomial on each class of x
// modulo some period, throughout an interval of x. It serves a sum whose only state
// is its position, whose term is such a function of that, and whose bounds are each a
// line plus something that repeats, as i + i/j is.
//
// The running total of such a function has the same period, and a degree higher by 1.
// Putting a bound into it keeps that degree, and gives the period with which the bound
// repeats modulo the old one. As with polynomials, no length may be negative.
func (s *solver) provePeriodic(n int64, xs exact.Interval) (form, error) {
	if !s.hasOnlyPosition || n > maxDegree {
		return form{}, errUnproved
	}
	scope := scopeAt(n, 0, n)
	term, ok := s.term.Periodic(s.position, &scope)
	if !ok {
		return form{}, errUnproved
	}
	f := form{term.Period, term.Degree + int(n)}
	periods := make([]int64, n) // of the bounds inside each level
	for level := n - 1; level >= 0; level-- {
		scope = scopeAt(n, 0, level)
		b, slot := s.boundsInside(level)
		low, isLowPeriodic := b.low.Periodic(slot, &scope)
		high, isHighPeriodic := b.high.Periodic(slot, &scope)
		if !isLowPeriodic || !isHighPeriodic || low.Slope == nil || high.Slope == nil {
			return form{}, errUnproved
		}
		periods[level] = exact.CommonPeriod(low.Period, high.Period)
		f.period = exact.CommonPeriod(low.PeriodModulo(exact.Of(f.period)), high.PeriodModulo(exact.Of(f.period)))
		if f.period > exact.MaxPeriod || f.samples() > maxSamples {
			return form{}, errUnproved
		}
		if err := s.meter.Spend(analysisSteps); err != nil {
			return form{}, err
		}
	}
	reached := xs
	for level := range n {
		scope = scopeAt(n, 0, level)
		b, slot := s.boundsInside(level)
		if reached, ok = followLines(b, slot, &scope, reached, periods[level]); !ok {
			return form{}, errUnproved
		}
		if err := s.meter.Spend(2 * evaluationSteps * int(periods[level])); err != nil {
			return form{}, err
		}
	}
	return f, nil
}

// boundsInside returns those of the positions that follow a level, and the slot of the
// name that they depend on. Level 0 is outside every sum.
func (s *nest) boundsInside(level int64) (b bounds, slot int) {
	if level == 0 {
		return s.first, slotX
	}
	return s.next, s.position
}

// followLines returns an interval that holds every range that some bounds give over
// another, unless one has a negative length. On each class modulo their period the
// bounds are lines, so their extremes lie in the first period or in the last.
func followLines(b bounds, slot int, scope *exact.Scope, over exact.Interval, period int64) (exact.Interval, bool) {
	if over.IsEmpty() {
		return over, true
	}
	scope.Values[slot] = over.Low
	all := b.at(scope)
	for i := range period {
		for _, y := range [...]exact.Int{over.Low.Plus(exact.Of(i)), over.High.Minus(exact.Of(i))} {
			scope.Values[slot] = y.Max(over.Low).Min(over.High)
			positions := b.at(scope)
			if positions.Length().Sign() < 0 {
				return all, false
			}
			all = exact.Interval{Low: all.Low.Min(positions.Low), High: all.High.Max(positions.High)}
		}
	}
	return all, scope.Err == nil
}
