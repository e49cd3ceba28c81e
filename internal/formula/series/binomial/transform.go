package binomial

import (
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/vector"
)

// limbsPerStep is how many limbs are added in a step of a budget, which is about a nanosecond.
const limbsPerStep = 4

// A triangle is the binomial transform of a sequence u of natural numbers, at a positive
// rate. After u[n], entry j of its diagonal is the sum of binomial(n-j,k)·rate^(n-j-k)·u[j+k].
// So the last entry is u[n], and the first is row n of the transform.
type triangle struct {
	diagonal []decimal.Number // empty for as long as u is 0
	limbs    int64            // in all of it
}

// A transform gives the rows of e^(rate·x)·y, as those of y arrive.
//
// The kernels only add. So the positive rows go to one triangle and the negative ones to
// another, and a negative rate is made positive by putting -x for x, before and after.
type transform struct {
	cpu    vector.CPU
	budget *exact.Budget
	rate   int64

	positive, negative triangle
	// recent holds the latest rows, by their index modulo its length.
	recent [highestDegree + 1]decimal.Integer

	combination  decimal.Combination
	part, factor decimal.Integer
}

func (t *transform) row(n int64) *decimal.Integer { return &t.recent[n%int64(len(t.recent))] }

// isFlipped reports whether row n changes its sign on the way to the triangles and back.
func (t *transform) isFlipped(n int64) bool { return t.rate < 0 && n%2 == 1 }

// push takes row n of y.
func (t *transform) push(n int64, y *decimal.Integer) {
	row := t.row(n)
	if t.rate == 0 {
		row.Magnitude.Set(&y.Magnitude)
		row.IsNegative = y.IsNegative
		return
	}
	taker, other := &t.positive, &t.negative
	if y.IsNegative != t.isFlipped(n) {
		taker, other = other, taker
	}
	t.extend(taker, n, &y.Magnitude)
	t.extend(other, n, new(decimal.Number))
	t.setDifference(row, n, 1, func(z *decimal.Number, diagonal []decimal.Number) { z.Set(&diagonal[0]) })
}

// extend gives a triangle its input n.
func (t *transform) extend(tr *triangle, n int64, input *decimal.Number) {
	if len(tr.diagonal) == 0 && input.IsZero() {
		return
	}
	diagonal := append(tr.diagonal, make([]decimal.Number, int(n)+1-len(tr.diagonal))...)
	diagonal[n].Set(input)
	rate := uint32(max(t.rate, -t.rate))
	limbs := int64(0)
	for j := n - 1; j >= 0; j-- {
		entry := &diagonal[j]
		entry.MulAdd(t.cpu, entry, rate, &diagonal[j+1])
		limbs += int64(len(entry.Limbs()))
	}
	const limbBytes = 5 // This counts the quarter more that a Number keeps in reserve.
	t.budget.Spend(n + limbs/limbsPerStep)
	t.budget.Hold(limbBytes * (limbs - tr.limbs))
	*tr = triangle{diagonal, limbs}
}

// setAhead sets z to the transform's next row n, less row n of y, which has yet to come.
func (t *transform) setAhead(z *decimal.Integer, n int64) {
	t.budget.Spend((t.positive.limbs + t.negative.limbs) / limbsPerStep)
	t.setDifference(z, n, max(t.rate, -t.rate), func(sum *decimal.Number, diagonal []decimal.Number) {
		sum.SetWord(0)
		for j := range diagonal {
			sum.Add(t.cpu, sum, &diagonal[j])
		}
	})
}

// setDifference sets z to a multiple of what is read from the positive triangle, less
// what is read from the negative one, with the sign that it has in row n.
func (t *transform) setDifference(z *decimal.Integer, n, multiple int64, read func(*decimal.Number, []decimal.Number)) {
	if t.isFlipped(n) {
		multiple = -multiple
	}
	for _, tr := range []*triangle{&t.positive, &t.negative} {
		if len(tr.diagonal) > 0 {
			read(&t.part.Magnitude, tr.diagonal)
			t.factor.SetInt64(multiple)
			t.combination.Add(t.cpu, &t.part, &t.factor)
		}
		multiple = -multiple
	}
	t.combination.Take(t.cpu, z)
}
