package sums

import (
	"errors"

	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle/exact"
	"github.com/summa/summa/internal/oracle/newton"
)

// A curve is the value at one n as a polynomial in x.
type curve struct {
	n          int64
	sampled    exact.Interval // the x whose values fixed it
	polynomial *newton.Polynomial
}

// curves keeps the last few, because a long run of x lies across many tiles.
type curves [keptTiles]*curve

// mayFollowCurves reports whether it is worth looking for polynomials in x: the region
// has long runs, and every x in them would otherwise take a pass of its own.
func (s *solver) mayFollowCurves(r region) bool {
	const longRun = 32
	if !s.uses(nameX) || !s.hasState && !(s.inner.uses(nameX) && s.inner.uses(nameJ)) {
		return false
	}
	if r.passes(sharing{}) < longRun*r.passes(sharing{allX: true}) {
		return false
	}
	_, err := s.proveCurve(r.deepest(), exact.Interval{Low: exact.Of(r.last.x), High: exact.Of(r.last.x)})
	return err == nil
}

// alongX serves points of one n. Where the bounds and the term are polynomials in the
// state and x together, so is every level, and the whole sum is a polynomial in x.
func (s *solver) alongX(r region) error {
	c, err := s.findCurve(r)
	if errors.Is(err, errUnproved) {
		return s.solve(r)
	}
	if err != nil {
		return err
	}
	for i := range r.last.x - r.first.x + 1 {
		p := point{r.last.n, r.first.x + i}
		if *s.tile.at(p), err = c.polynomial.At(s.meter, exact.Of(p.x)); err != nil {
			return err
		}
		if err := s.meter.Spend(evaluationSteps); err != nil {
			return err
		}
	}
	return nil
}

// findCurve returns a curve that holds for all of a region, unless its degree is so
// high that there is nothing to gain.
func (s *solver) findCurve(r region) (*curve, error) {
	xs := exact.Interval{Low: exact.Of(r.first.x), High: exact.Of(r.last.x)}
	kept := &s.curves[r.last.n%keptTiles]
	if c := *kept; c != nil && c.n == r.last.n {
		if _, err := s.proveCurve(r, xs.Join(c.sampled)); !errors.Is(err, errUnproved) {
			return c, err
		}
	}
	degree, err := s.proveCurve(r, xs)
	if err != nil {
		return nil, err
	}
	if int64(degree) > r.last.x-r.first.x {
		return nil, errUnproved
	}
	last := point{r.last.n, r.first.x + int64(degree)}
	samples := region{r.first, last, grid.Range{First: r.first.x, Last: last.x}}
	if err := s.solve(samples); err != nil {
		return nil, err
	}
	values := make([]uint64, degree+1)
	for i := range values {
		values[i] = *s.tile.at(point{r.last.n, r.first.x + int64(i)})
	}
	polynomial, err := s.basis.Interpolate(s.meter, xs.Low, values)
	if err != nil {
		return nil, err
	}
	*kept = &curve{r.last.n, exact.Interval{Low: xs.Low, High: exact.Of(last.x)}, polynomial}
	return *kept, nil
}

// proveCurve shows that the value at a region's one n is a polynomial throughout an
// interval of x, and bounds its degree.
func (s *solver) proveCurve(r region, xs exact.Interval) (degree int, err error) {
	varying := stateNames | nameX
	degrees, err := s.degreesByHeight(&r, varying)
	if err != nil {
		return 0, err
	}
	v := s.newSurvey(r.last, varying)
	v.box.Intervals[slotX] = xs
	degree = s.degreeOfSum(int(degrees[len(degrees)-1]), s.first.degree(varying, &v.box.Scope), varying)
	if degree > maxDegree || !v.hasNoNegativeLength(s.firstDistance) {
		return 0, errUnproved
	}
	err = v.run(r.last.n, func(level int64) error {
		if level > 1 {
			return nil
		}
		return v.include(r.last, v.enclose(s.first))
	})
	return degree, err
}
