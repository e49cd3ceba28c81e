package sums

import (
	"errors"
	"math"

	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/exact"
	"github.com/summa/summa/internal/oracle/newton"
)

// A solver fills one tile, on one goroutine.
type solver struct {
	*nest
	meter  *effort.Meter
	tile   *tile
	basis  *newton.Basis
	curves *curves
	lister lister
	// rootScope is for the outermost bounds, which are evaluated between levels.
	rootScope exact.Scope
	// widestLevel is the most states whose values a pass outward has held at once.
	widestLevel int
}

func newSolver(s *nest, meter *effort.Meter, t *tile, kept *curves) *solver {
	return &solver{
		nest:   s,
		meter:  meter,
		tile:   t,
		basis:  newton.NewBasis(s.m),
		curves: kept,
		lister: newLister(s, meter),
	}
}

// Rough costs in steps. Routes differ by powers of n, so these need not be close.
const (
	evaluationSteps = 16  // one expression, at one state
	stateSteps      = 3   // one state of a level, in a run of them
	levelSteps      = 30  // a level, besides its states
	analysisSteps   = 500 // the degrees and intervals of a level
)

// fill works out the tile.
func (s *solver) fill() error {
	r := s.tile.region
	// At n = 0 there is no sum, and the term sees x as i.
	low, count := r.run(0)
	scope := scopeAt(0, 0, 0)
	for i := range count {
		scope.Values[slotX] = exact.Of(low + i)
		scope.Values[slotI] = exact.Of(low + i)
		*s.tile.at(point{0, low + i}) = s.term.At(&scope).Residue(s.m)
		if err := s.spend(&scope, evaluationSteps); err != nil {
			return err
		}
	}
	if r.last.n == 0 {
		return nil
	}
	if r.first.n == 0 {
		r.first.n = 1
		r.first.x, _ = xRange(&r.x, 1)
	}
	if !s.mayFollowCurves(r) {
		return s.solve(r)
	}
	return s.eachPiece(r, sharing{allX: true}, s.alongX)
}

// spend counts some steps, and returns the error of a scope if it has one.
func (s *solver) spend(scope *exact.Scope, steps int) error {
	if scope.Err != nil {
		return scope.Err
	}
	return s.meter.Spend(steps)
}

func (s *solver) eachPiece(r region, shares sharing, pass func(region) error) error {
	for piece := range r.pieces(shares) {
		if err := pass(piece); err != nil {
			return err
		}
	}
	return nil
}

// eachRoot goes through the roots of the sums. It gives each of a region's points at one
// n to a function, with the range of its outermost sum. It skips those whose range is
// empty, since their value is 0.
func (s *solver) eachRoot(r *region, n int64, do func(p point, first exact.Interval) error) error {
	low, count := r.run(n)
	if count == 0 {
		return nil
	}
	scope := &s.rootScope
	*scope = scopeAt(n, low, 0)
	for i := range count {
		scope.Values[slotX] = exact.Of(low + i)
		first := s.first.at(scope)
		if err := s.spend(scope, evaluationSteps); err != nil {
			return err
		}
		if first.IsEmpty() {
			continue
		}
		if err := do(point{n, low + i}, first); err != nil {
			return err
		}
	}
	return nil
}

// inwardSharing is what a pass inward serves. Each of its levels is the innermost of
// some n, unless the bounds depend on n.
func (s *nest) inwardSharing() sharing {
	return sharing{
		allN: !s.first.uses(nameN) && !s.inner.uses(nameN),
		allX: !s.first.uses(nameX) && !s.uses(nameX),
	}
}

// outwardSharing is what a pass outward serves. Its last level serves any outermost
// range, and each level is the outermost of some n if levels count from the inside.
func (s *nest) outwardSharing() sharing {
	return sharing{allN: countsFromInside(s.inner.low, s.inner.high, s.term), allX: !s.uses(nameX)}
}

// solve works out a region in which n ≥ 1, by the route that looks quickest at its
// last point.
func (s *solver) solve(r region) error {
	if !s.hasState {
		return s.solveProduct(r)
	}
	inward, outward := s.inwardSharing(), s.outwardSharing()
	inwardPasses, outwardPasses := r.passes(inward), r.passes(outward)
	plan, err := s.planPolynomials(r.lastOnly())
	if errors.Is(err, errUnproved) {
		return s.list(r)
	}
	if err != nil {
		return err
	}
	listing := min(inwardPasses, outwardPasses) * plan.listingSteps
	byPolynomials := outwardPasses * plan.outwardSteps
	byMoments := math.Inf(1)
	if s.hasOnlyPosition {
		byMoments = inwardPasses * plan.momentSteps
	}
	switch {
	case listing <= min(byPolynomials, byMoments) && plan.fitsLists:
		return s.list(r)
	case byMoments < byPolynomials:
		return s.eachPiece(r, inward, s.orListed(s.moments))
	}
	return s.eachPiece(r, outward, s.orListed(s.polynomials))
}

// orListed makes a pass that lists the states wherever another has no proof.
func (s *solver) orListed(pass func(region) error) func(region) error {
	return func(r region) error {
		err := pass(r)
		if errors.Is(err, errUnproved) {
			return s.list(r)
		}
		return err
	}
}

// list works out a region by listing the states that it reaches.
func (s *solver) list(r region) error {
	if err := s.refuseHopeless(r.last); err != nil {
		return err
	}
	// Going inward keeps only two levels, and can take a wide one a piece at a time.
	inward, outward := s.inwardSharing(), s.outwardSharing()
	if r.passes(inward) <= r.passes(outward) || r.last.n > maxLevels {
		return s.eachPiece(r, inward, s.inward)
	}
	return s.eachPiece(r, outward, func(piece region) error {
		err := s.outward(piece)
		if errors.Is(err, errTooWide) {
			return s.eachPiece(piece, inward, s.inward)
		}
		return err
	})
}
