package sums

import (
	"errors"

	"github.com/summa/summa/internal/oracle/exact"
	"github.com/summa/summa/internal/oracle/newton"
)

// errUnproved says that a pass cannot use polynomials. It is never the last word,
// because what stood in the way may lie at a state that the sum does not reach.
var errUnproved = errors.New("the levels are not shown to be polynomials")

const (
	// maxDegree is twice what the engines carry. Each level costs its square.
	maxDegree = 1 << 16
	// maxPlanarDegree is lower, since a planar level holds the square of its degree.
	maxPlanarDegree = 1 << 12
)

// isPlanar reports whether a state amounts to its position and the position at the
// level outside, as i with prev does, and sum with i.
func (s *nest) isPlanar() bool {
	return !s.hasOnlyPosition && !s.usesProd && (s.position == slotI || !s.usesPrev)
}

// degreesByHeight bounds the degree in some names of the value of a state, for each
// height below the region's last n. The names include the state's.
//
// The sum of a polynomial of degree d has degree d+1 in its bounds, and putting in
// bounds of degree b multiplies that by b.
func (s *solver) degreesByHeight(r *region, varying exact.Names) ([]int32, error) {
	lastN := r.last.n
	limit := maxDegree
	if s.isPlanar() {
		limit = maxPlanarDegree
	}
	if lastN > maxLevels || !s.hasOnlyPosition && !s.isPlanar() {
		return nil, errUnproved
	}
	var degrees []int32
	degree := 0
	scope := &s.lister.scope
	for level := lastN; level >= 1; level-- {
		*scope = scopeAt(lastN, r.last.x, level)
		if level < lastN {
			own := s.next.degree(varying, scope)
			if s.isPlanar() && own > 1 {
				return nil, errUnproved
			}
			degree = s.degreeOfSum(degree, own, varying)
		}
		// Going inward, any level may be the innermost of some n.
		if level >= r.first.n {
			scope.Values[slotN] = exact.Of(level)
			degree = max(degree, s.term.Degree(varying, scope))
		}
		if degree > limit {
			return nil, errUnproved
		}
		degrees = append(degrees, int32(degree))
		if err := s.meter.Spend(evaluationSteps); err != nil {
			return nil, err
		}
	}
	return degrees, nil
}

// degreeOfSum bounds the degree of a sum, from those of its summand and its bounds.
func (s *nest) degreeOfSum(summand, bounds int, varying exact.Names) int {
	switch {
	case !s.hasState:
		return summand + bounds
	case s.isPlanar() || varying&nameX != 0:
		// Something varies besides the index that is summed away.
		bounds = max(bounds, 1)
	}
	return int(min(int64(summand+1)*int64(bounds), exact.NotPolynomial))
}

// A survey follows intervals that hold every state of each level, and proves that no
// range in them has a negative length.
//
// That is what lets polynomials stand for the sums. The sum of a polynomial from low
// to high is a polynomial in both ends only while high ≥ low-1. Past that, the sum
// stays 0 and the polynomial does not.
type survey struct {
	*solver
	box exact.Box
	// The box of a level holds at most so many states, in all and at the widest.
	states, widest float64
}

func (s *solver) newSurvey(p point, varying exact.Names) *survey {
	v := &survey{solver: s, box: exact.Box{Scope: scopeAt(p.n, p.x, 0), Varying: varying}}
	v.clear()
	return v
}

func (v *survey) clear() {
	for slot := slotI; slot <= slotSum; slot++ {
		v.box.Intervals[slot] = exact.Nothing
	}
}

// include adds the states of an outermost sum to the level at hand.
func (v *survey) include(_ point, first exact.Interval) error {
	in := &v.box.Intervals
	in[slotI] = in[slotI].Join(first)
	in[slotSum] = in[slotSum].Join(first)
	in[slotPrev] = in[slotPrev].Join(exact.Interval{})
	return nil
}

// run goes through the levels of the sum at n. It first calls arrive at each.
func (v *survey) run(n int64, arrive func(level int64) error) error {
	in := &v.box.Intervals
	for level := int64(1); level <= n; level++ {
		if err := arrive(level); err != nil {
			return err
		}
		if err := v.meter.Spend(analysisSteps); err != nil {
			return err
		}
		if in[slotI].IsEmpty() || in[slotSum].IsEmpty() {
			v.clear()
			continue
		}
		if level <= v.lastListed(n) {
			v.countStates()
		}
		if level == n {
			break
		}
		v.box.Values[slotJ] = exact.Of(level)
		if !v.hasNoNegativeLength(v.innerDistance) {
			return errUnproved
		}
		indices, positions := v.enclose(v.inner), v.enclose(v.next)
		in[slotPrev] = in[slotI]
		in[slotI] = indices
		in[slotSum] = positions
		if v.box.Err != nil {
			return errUnproved
		}
	}
	return nil
}

func (v *survey) countStates() {
	states := v.box.Intervals[v.position].Length().Float()
	if v.isPlanar() {
		states *= v.box.Intervals[slotPrev].Length().Float()
	}
	v.states += states
	v.widest = max(v.widest, states)
}

func (v *survey) hasNoNegativeLength(distance *exact.Expr) bool {
	return distance.Enclose(&v.box).Low.Compare(exact.Of(-1)) >= 0 && v.box.Err == nil
}

// enclose returns an interval that holds every range that some bounds give.
func (v *survey) enclose(b bounds) exact.Interval {
	return exact.Interval{Low: b.low.Enclose(&v.box).Low, High: b.high.Enclose(&v.box).High}
}

// A plan shows that a region's levels are polynomials, and what each route would cost.
type plan struct {
	degrees []int32 // by height

	listingSteps, outwardSteps, momentSteps float64
	fitsLists                               bool
}

// planPolynomials makes the plan of a region that a pass outward can serve.
func (s *solver) planPolynomials(r region) (*plan, error) {
	deepest := r.deepest()
	return s.plan(&deepest, &r)
}

// plan takes the terms of one region, and the outermost sums of another.
func (s *solver) plan(terms, roots *region) (*plan, error) {
	degrees, err := s.degreesByHeight(terms, stateNames)
	if err != nil {
		return nil, err
	}
	lastN := roots.last.n
	v := s.newSurvey(roots.last, stateNames)
	if err := v.run(lastN, func(level int64) error { return s.eachRoot(roots, lastN-level+1, v.include) }); err != nil {
		return nil, err
	}
	const visits = 3 // to find a state, to sum over its range, and to take its term
	p := &plan{degrees: degrees, listingSteps: visits * stateSteps * v.states, fitsLists: v.widest <= maxPlaces}
	if s.isPlanar() {
		p.listingSteps *= evaluationSteps
	}
	_, _, slides := s.sliding()
	// Each of a level's samples evaluates a polynomial at both ends of its range.
	for _, degree := range degrees {
		size := float64(degree + 1)
		p.momentSteps += 2*newton.RowSteps*size*size + analysisSteps
		p.outwardSteps += analysisSteps
		switch {
		case s.isPlanar():
			p.outwardSteps += 2 * size * size * (size + evaluationSteps)
		case slides:
			p.outwardSteps += newton.RowSteps * size
		default:
			p.outwardSteps += 2 * size * (size + evaluationSteps)
		}
	}
	return p, nil
}
