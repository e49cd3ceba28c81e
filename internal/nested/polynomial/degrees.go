package polynomial

import (
	"slices"

	"github.com/summa/summa/internal/nested/model"
)

// Degrees are those of a sum's expressions, as polynomials in its state.
type Degrees struct{ Bounds, Term int }

// FindDegrees reports false unless each level could be a polynomial in the state, and in
// any further slots.
func FindDegrees(s *model.Sum, further ...int) (Degrees, bool) {
	variables := slices.Concat(s.State, further)
	low, okLow := s.Next.Low.Degree(variables...)
	high, okHigh := s.Next.High.Degree(variables...)
	term, okTerm := s.Term.Degree(variables...)
	ok := okLow && okHigh && okTerm
	if isPlanar(s) {
		return Degrees{1, term}, ok && max(low, high) <= 1
	}
	return Degrees{max(low, high), term}, ok && s.OneVariable()
}

// isPlanar reports whether the state amounts to two numbers: the variable, and the value
// that it had one level out. Those are i and prev, or sum and sum-i.
func isPlanar(s *model.Sum) bool {
	return len(s.State) == 2 && s.Carries(model.SlotI) && !s.Carries(model.SlotProd)
}

// most is the degree past which a level's polynomial is too slow to be of use. Bounds of a
// degree above 1 multiply the degree at each level, and the length of the coefficients with
// it, so they stop sooner.
func (d Degrees) most() int64 {
	if d.Bounds > 1 {
		return 1 << 11
	}
	return 1 << 15
}

// At returns the degree of a level that has so many sums inside it. Summing adds 1 to a
// degree, and putting in the bounds multiplies it by theirs. Past the highest degree that
// is of use, At returns some degree that is also past it.
func (d Degrees) At(depth int64) int64 {
	if d.Bounds <= 1 {
		return int64(d.Term) + min(depth, d.most()+1)*int64(d.Bounds)
	}
	degree := int64(d.Term)
	for ; depth > 0 && degree <= d.most(); depth-- {
		degree = (degree + 1) * int64(d.Bounds)
	}
	return degree
}
