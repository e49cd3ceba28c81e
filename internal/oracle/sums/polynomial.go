package sums

import (
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/oracle/exact"
	"github.com/summa/summa/internal/oracle/newton"
)

// polynomials is a pass outward that keeps each level as a polynomial in the position.
// It finds the polynomial from its values at the positions 0, 1, 2, and so on, whether
// or not the sum reaches those.
//
// A planar level is one polynomial for each position at the level outside. Only the
// positions at which that level is sampled are needed.
func (s *solver) polynomials(r region) error {
	plan, err := s.planPolynomials(r)
	if err != nil {
		return err
	}
	// Modulo small primes the degrees may stay far below those of the plan.
	primes := s.m.Primes()
	if s.isPlanar() || primes[len(primes)-1].Prime > maxDegree {
		if err := s.meter.Expect(plan.outwardSteps); err != nil {
			return err
		}
	}
	lowMoves, highMoves, slides := s.sliding()
	var inner []*newton.Summer
	for height, degree := range plan.degrees {
		s.lister.scope = scopeAt(r.last.n, r.last.x, r.last.n-int64(height))
		level := make([]*newton.Polynomial, 1)
		if s.isPlanar() && height+1 < len(plan.degrees) {
			level = make([]*newton.Polynomial, plan.degrees[height+1]+1)
		}
		if slides && height > 0 {
			level[0], err = inner[0].Sliding(s.meter, s.next.at(&s.lister.scope), lowMoves, highMoves)
		} else {
			err = s.sample(level, s.lowered(int(degree), inner), inner)
		}
		if err != nil {
			return err
		}
		if s.lister.scope.Err != nil {
			return errUnproved
		}
		inner = inner[:0]
		for _, polynomial := range level {
			inner = append(inner, polynomial.Summer())
		}
		if !slides {
			// The levels that are left will cost at least as much as this one.
			size := float64(inner[0].Degree())
			if err := s.meter.Expect(size * size * float64(len(plan.degrees)-height-1)); err != nil {
				return err
			}
		}
		// Outside the outermost sum, the position counts as 0.
		err = s.eachRoot(&r, int64(height)+1, func(p point, first exact.Interval) (err error) {
			*s.tile.at(p), err = inner[0].Over(s.meter, first)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// lowered returns a level's planned degree, or a lower one that follows from the degree
// that the level inside it has turned out to have.
func (s *solver) lowered(planned int, inner []*newton.Summer) int {
	if len(inner) == 0 || s.isPlanar() {
		return planned
	}
	return int(min(int64(planned), int64(inner[0].Degree())*int64(s.next.degree(stateNames, &s.lister.scope))))
}

// sliding reports whether each end of the next positions either stays put or moves in
// step with the position, and which of them move.
func (s *nest) sliding() (lowMoves, highMoves, slides bool) {
	position := exact.Slots(s.position)
	moves := func(end *exact.Expr) bool {
		return exact.Apply(expr.Sub, end, exact.Name(s.position)).IsSteady(position)
	}
	lowMoves, highMoves = moves(s.next.low), moves(s.next.high)
	slides = (lowMoves || s.next.low.IsSteady(position)) && (highMoves || s.next.high.IsSteady(position))
	return lowMoves, highMoves, slides && s.hasOnlyPosition
}

// sample fills a level from the one inside it, or from the term if there is none.
func (s *solver) sample(level []*newton.Polynomial, degree int, inner []*newton.Summer) error {
	scope := &s.lister.scope
	for outside := range level {
		h := history{index: exact.Of(int64(outside))}
		if s.position == slotSum {
			h = history{sum: exact.Of(int64(outside))}
		}
		values := make([]uint64, degree+1)
		for position := range values {
			s.lister.enter(&h, exact.Of(int64(position)))
			var err error
			if len(inner) == 0 {
				values[position] = s.term.At(scope).Residue(s.m)
			} else {
				values[position], err = inner[min(position, len(inner)-1)].Over(s.meter, s.next.at(scope))
			}
			if err != nil {
				return err
			}
			if err := s.meter.Spend(evaluationSteps); err != nil {
				return err
			}
		}
		var err error
		if level[outside], err = s.basis.Interpolate(s.meter, exact.Of(0), values); err != nil {
			return err
		}
	}
	return nil
}
