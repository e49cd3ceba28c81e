package sums

import (
	"errors"

	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle/exact"
	"github.com/summa/summa/internal/oracle/newton"
)

// A form says that the value at one n is, on each class of x modulo the period, a
// polynomial of at most the degree.
type form struct {
	period int64
	degree int
}

// maxSamples is four times what the engines take.
const maxSamples = 1 << 17

// samples is how many consecutive values fix those polynomials.
func (f form) samples() int64 { return f.period * int64(f.degree+1) }

// A curve is the value at one n as a function of x.
type curve struct {
	n       int64
	sampled exact.Interval // the x whose values fixed it
	// classes[r] is the value at x = r + t·period, as a polynomial in t.
	classes []*newton.Polynomial
}

// curves keeps the last few, because a long run of x lies across many tiles.
type curves [keptTiles]*curve

func between(low, high int64) exact.Interval {
	return exact.Interval{Low: exact.Of(low), High: exact.Of(high)}
}

// mayFollowCurves reports whether it is worth looking for a curve at each n of a region.
func (s *solver) mayFollowCurves(r region) bool {
	if !s.hasState && (!s.inner.uses(nameX) || !s.inner.uses(nameJ)) {
		return false // A product is as quick as a curve.
	}
	ns := r.passes(sharing{allX: true})
	if s.uses(nameX) {
		// Every x would otherwise take a pass of its own.
		const longRun = 32
		if r.passes(sharing{}) < longRun*ns {
			return false
		}
		_, err := s.proveForm(r.last.n, between(r.last.x, r.last.x))
		return err == nil
	}
	// Listing the states would take work in proportion to x, for all n or for each.
	if !s.inwardSharing().allN && !s.outwardSharing().allN {
		ns = 1
	}
	if float64(r.last.x) <= ns*float64(r.last.n) {
		return false
	}
	if _, err := s.planPolynomials(r.lastOnly()); err == nil {
		return false
	}
	f, err := s.proveForm(r.last.n, between(r.last.x, r.last.x))
	return err == nil && 2*ns*float64(f.samples()) < float64(r.last.x)
}

// alongX serves points of one n, by a curve if there is one.
func (s *solver) alongX(r region) error {
	c, err := s.findCurve(r)
	if errors.Is(err, errUnproved) {
		return s.solve(r)
	}
	if err != nil {
		return err
	}
	period := int64(len(c.classes))
	for i := range r.last.x - r.first.x + 1 {
		p := point{r.last.n, r.first.x + i}
		if *s.tile.at(p), err = c.classes[p.x%period].At(s.meter, exact.Of(p.x/period)); err != nil {
			return err
		}
		if err := s.meter.Spend(evaluationSteps); err != nil {
			return err
		}
	}
	return nil
}

// findCurve returns a curve that holds for all of a region, unless its samples would
// reach further than the region does.
func (s *solver) findCurve(r region) (*curve, error) {
	n := r.last.n
	kept := &s.curves[n%keptTiles]
	if c := *kept; c != nil && c.n == n {
		if _, err := s.proveForm(n, c.sampled.Join(between(r.first.x, r.last.x))); !errors.Is(err, errUnproved) {
			return c, err
		}
	}
	// Samples that are listed are cheapest at the least x from which the proof holds.
	var origin int64
	if s.uses(nameX) {
		origin = r.first.x
	}
	f, err := s.proveForm(n, between(origin, r.last.x))
	for errors.Is(err, errUnproved) && origin < r.first.x {
		origin += min(origin+1, r.first.x-origin)
		f, err = s.proveForm(n, between(origin, r.last.x))
	}
	if err != nil {
		return nil, err
	}
	if f.samples()-1 > r.last.x-origin {
		return nil, errUnproved
	}
	c, err := s.sampleCurve(point{n, origin}, f)
	if err == nil {
		*kept = c
	}
	return c, err
}

// sampleCurve works out the values from a point on that fix a curve of some form.
func (s *solver) sampleCurve(first point, f form) (*curve, error) {
	last := point{first.n, first.x + f.samples() - 1}
	samples := newTile(region{first, last, grid.Range{First: first.x, Last: last.x}})
	if err := newSolver(s.nest, s.meter, samples, nil).solve(samples.region); err != nil {
		return nil, err
	}
	c := &curve{n: first.n, sampled: between(first.x, last.x), classes: make([]*newton.Polynomial, f.period)}
	for i := range f.period {
		values := make([]uint64, f.degree+1)
		for t := range values {
			values[t] = samples.values[i+int64(t)*f.period]
		}
		x := first.x + i
		var err error
		if c.classes[x%f.period], err = s.basis.Interpolate(s.meter, exact.Of(x/f.period), values); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// proveForm finds the form of the value at one n, throughout an interval of x.
func (s *solver) proveForm(n int64, xs exact.Interval) (form, error) {
	if s.uses(nameX) {
		return s.provePolynomialInX(n, xs)
	}
	return s.provePeriodic(n, xs)
}

// provePolynomialInX serves bounds and a term that are polynomials in the state and x
// together. So is every level then, and the whole sum is a polynomial in x.
func (s *solver) provePolynomialInX(n int64, xs exact.Interval) (form, error) {
	varying := stateNames | nameX
	at := point{n: n}
	degrees, err := s.degreesByHeight(&region{first: at, last: at}, varying)
	if err != nil {
		return form{}, err
	}
	v := s.newSurvey(at, varying)
	v.box.Intervals[slotX] = xs
	degree := s.degreeOfSum(int(degrees[n-1]), s.first.degree(varying, &v.box.Scope), varying)
	if degree > maxDegree || !v.hasNoNegativeLength(s.firstDistance) {
		return form{}, errUnproved
	}
	err = v.run(n, func(level int64) error {
		if level > 1 {
			return nil
		}
		return v.include(at, v.enclose(s.first))
	})
	return form{1, degree}, err
}
