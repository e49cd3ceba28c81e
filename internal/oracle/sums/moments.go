package sums

import (
	"github.com/summa/summa/internal/oracle/exact"
	"github.com/summa/summa/internal/oracle/newton"
)

// moments is a pass inward for levels that are polynomials in the position alone.
//
// All that will be summed over a level is a polynomial of a known degree d. So the
// ways to reach its states matter only through their d+1 moments: the sums, over all
// those ways, of C(position, k). Weights on the positions 0 to d that have the same
// moments can therefore stand for any number of states.
func (s *solver) moments(r region) error {
	last := r.lastOnly()
	plan, err := s.plan(&r, &last)
	if err != nil {
		return err
	}
	if err := s.meter.Expect(plan.momentSteps); err != nil {
		return err
	}
	totals := make([]uint64, r.last.n-r.first.n+1)
	err = s.eachRoot(&last, r.last.n, func(_ point, first exact.Interval) error {
		return s.carryWeights(&r, plan.degrees, first, totals)
	})
	if err != nil {
		return err
	}
	s.setAcrossX(&r, totals)
	return nil
}

// carryWeights goes in from the outermost range, and sets the total for each n.
func (s *solver) carryWeights(r *region, degrees []int32, first exact.Interval, totals []uint64) error {
	scope := &s.lister.scope
	var weights []uint64
	for level := int64(1); level <= r.last.n; level++ {
		moments := make([]uint64, degrees[r.last.n-level]+1)
		if level == 1 {
			s.addMoments(moments, 1, first)
		}
		*scope = scopeAt(r.last.n, r.last.x, level-1)
		for position, weight := range weights {
			s.lister.enter(&noHistory, exact.Of(int64(position)))
			s.addMoments(moments, weight, s.next.at(scope))
			if err := s.meter.Spend(2 * newton.RowSteps * len(moments)); err != nil {
				return err
			}
		}
		if err := s.momentsToWeights(moments); err != nil {
			return err
		}
		weights = moments
		if level >= r.first.n {
			totals[level-r.first.n] = s.weighTerms(level, weights)
		}
		if scope.Err != nil {
			return errUnproved
		}
	}
	return nil
}

// addMoments adds those of a range of positions, each reached in so many ways. The sum
// of C(position, k) from low to high is C(high+1, k+1) - C(low, k+1).
func (s *solver) addMoments(moments []uint64, ways uint64, positions exact.Interval) {
	m := s.m
	for k, choose := range s.basis.Row(positions.High.Next(), len(moments)+1)[1:] {
		moments[k] = m.Add(moments[k], m.Mul(ways, choose))
	}
	if positions.Low.Sign() == 0 {
		return
	}
	for k, choose := range s.basis.Row(positions.Low, len(moments)+1)[1:] {
		moments[k] = m.Sub(moments[k], m.Mul(ways, choose))
	}
}

// momentsToWeights works in place. The moments are the coefficients of W(z+1), where
// W(z) has the weights for its coefficients, so this puts z-1 in the place of z.
func (s *solver) momentsToWeights(values []uint64) error {
	for done := range values {
		for k := len(values) - 2; k >= done; k-- {
			values[k] = s.m.Sub(values[k], values[k+1])
		}
		if err := s.meter.Spend(len(values) - done); err != nil {
			return err
		}
	}
	return nil
}

// weighTerms returns the value at n from the weights of level n.
func (s *solver) weighTerms(n int64, weights []uint64) uint64 {
	scope := &s.lister.scope
	scope.Values[slotN] = exact.Of(n)
	scope.Values[slotJ] = exact.Of(n)
	var total uint64
	for position, weight := range weights {
		s.lister.enter(&noHistory, exact.Of(int64(position)))
		total = s.m.Add(total, s.m.Mul(weight, s.term.At(scope).Residue(s.m)))
	}
	return total
}
