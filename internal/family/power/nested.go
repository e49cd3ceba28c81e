package power

import (
	"context"
	"math"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/family/meter"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/progress"
)

// stepsAtOnce is how many of the cheapest steps run between two looks at the meter.
const stepsAtOnce = 1 << 16

// NestedSums computes x^n as n sums around the term 1, with nothing memoised, in x^n - 1
// additions. The outermost sum runs from 0 to x-1. Under index i of the j-th sum, the
// next runs to i + i/j. If Stolid is set, it runs to x-1 again.
type NestedSums struct {
	Mod    uint64
	Stolid bool

	meter meter.Meter
}

// NestedSteps returns what one value of NestedSums costs.
func NestedSteps(n, x uint64) float64 {
	if x == 1 {
		return float64(n) // Entering a sum is a step, though it adds nothing.
	}
	return max(0, math.Pow(float64(x), float64(n))-1)
}

// Append appends x^n, whose NestedSteps must be far below 2^63.
func (s *NestedSums) Append(ctx context.Context, out *batch.Batch, n uint64, x int64) error {
	c := counting{NestedSums: s, ctx: ctx, n: n, x: product.Magnitude(x)}
	var value uint64
	switch {
	case n == 0:
		value = 1
	case x != 0:
		value = c.sum(1, c.x-1)
	}
	if s.Mod != 0 {
		value %= s.Mod
	}
	appendWord(out, s.Mod, value, isNegative(n, x))
	out.Additions += c.additions
	return c.err
}

// A counting is the work on one value. Once err is set, its sums mean nothing.
type counting struct {
	*NestedSums
	ctx       context.Context
	n, x      uint64
	additions int64
	err       error
}

// proceed counts some steps, and reports whether the work should go on.
func (c *counting) proceed(steps uint64) bool {
	if c.meter.Due(int64(steps)) && c.err == nil {
		c.err = progress.Report(c.ctx, "counting in ones", float64(c.additions), NestedSteps(c.n, c.x))
	}
	return c.err == nil
}

// bound returns where the next sum ends, under index i of the j-th.
func (c *counting) bound(i, j uint64) uint64 {
	if c.Stolid {
		return c.x - 1
	}
	return i + i/j
}

// sum returns the j-th sum, from 0 to upper.
func (c *counting) sum(j, upper uint64) uint64 {
	// A sum of one term is that term. At x = 1 all are, and they may nest billions deep.
	for ; upper == 0 && j < c.n; j++ {
		upper = c.bound(0, j)
		if j%stepsAtOnce == 0 && !c.proceed(stepsAtOnce) {
			return 0
		}
	}
	if j == c.n {
		return c.innermost(upper)
	}
	total := c.sum(j+1, c.bound(0, j))
	for i := uint64(1); i <= upper && c.err == nil; i++ {
		total += c.sum(j+1, c.bound(i, j))
		c.additions++
	}
	return total
}

// innermost adds the term 1 for each index from 0 to upper.
func (c *counting) innermost(upper uint64) uint64 {
	total := uint64(1)
	for left := upper; left > 0; {
		terms := min(left, stepsAtOnce)
		for range terms {
			total++
		}
		c.additions += int64(terms)
		left -= terms
		if !c.proceed(terms) {
			break
		}
	}
	return total
}
