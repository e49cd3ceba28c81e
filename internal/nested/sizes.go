package nested

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/nested/meter"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
)

// Intervals bound a sum's values surely, but can be wrong by any factor: they allow 2^n for a sum
// whose value is n+1. So sizes are estimated from a sample. For a few values of x, the sum is
// computed at ever greater n until a small budget of work runs out. The growth so far is carried on
// to the n that are left, within what intervals allow. Rows in between are interpolated.
//
// The sample takes no account of the scheme, the memory limit or the clock, so the estimate, and
// with it the cutting of pages, is the same for every run of a table.

const (
	// The budget grows with the table, so that it stays small beside the table's own work.
	leastSampleWork  = meter.Millisecond / 2
	sampleWorkPerRow = 1000
	mostSampleWork   = 40 * meter.Millisecond
	// planningWork is that of choosing engines, for each level that is probed.
	planningWork = 3000
	sampleMemory = 2 << 20

	// sampledColumns is about how many values of x are sampled.
	sampledColumns = 6
	// quickOutline is the steps that intervals get at a point that was not computed.
	quickOutline = 256
	// The estimate is raised by this factor, since interpolation tends to fall a little short.
	sizeMargin = 1.03125
)

// sizes holds the logarithm of the value at the crossings of some n and some x.
type sizes struct {
	ns, xs []int64     // ascending
	bits   [][]float64 // by x, and then by n
}

func estimateSizes(ctx context.Context, job solve.Job, rows *grid.Grid) *sizes {
	if job.Mod != 0 || rows.Rows() == 0 {
		residueBits := expr.Word(int64(job.Mod) - 1).Log2Below()
		return &sizes{ns: []int64{0}, xs: []int64{0}, bits: [][]float64{{residueBits}}}
	}
	// Each n is half of the next. Those below the table's own show how the values grow.
	lastN := rows.Point(rows.Rows() - 1)[0]
	s := &sizes{ns: ladder(model.Between(0, lastN), 1)}
	xOctaves := bits.Len64(uint64(job.X.High)) - bits.Len64(uint64(job.X.Low))
	s.xs = ladder(job.X, 1+xOctaves/sampledColumns)

	job.MayYield = true
	job.Memory = sampleMemory
	budget := min(leastSampleWork+sampleWorkPerRow*min(rows.Rows(), mostSampleWork), mostSampleWork)
	for _, x := range s.xs {
		job.Meter = &meter.Meter{Budget: budget / int64(len(s.xs))}
		s.bits = append(s.bits, sampleColumn(ctx, job, s.ns, x))
	}
	s.allowForTerm(job.Sum)
	return s
}

// ladder returns the ends of a span, and between them its top shifted right by ever more steps.
func ladder(span model.Span, step int) []int64 {
	var rungs []int64
	for rung := span.High; rung > span.Low; rung >>= step {
		rungs = append(rungs, rung)
	}
	rungs = append(rungs, span.Low)
	slices.Reverse(rungs)
	return rungs
}

// sampleColumn estimates the logarithm of the value at one x, for each n of a ladder.
func sampleColumn(ctx context.Context, job solve.Job, ns []int64, x int64) []float64 {
	// A trend is trusted only once this n has been computed.
	const trendFrom = 8
	var column []float64
	hasTrend := false
	for _, n := range ns {
		bits, err := measure(ctx, job, n, x)
		if err == nil {
			column = append(column, bits)
			hasTrend = n >= trendFrom
			continue
		}
		outline := job.Outline(model.Only(n), model.Only(x), quickOutline)
		switch {
		case hasTrend:
			bits = extrapolate(column)
		case !math.IsInf(outline.MostBits, 1):
			bits = outline.MostBits
		case len(column) > 0:
			bits = 2 * column[len(column)-1]
		}
		column = append(column, min(max(bits, outline.LeastBits), outline.MostBits, expr.MaxBits))
	}
	return column
}

// measure computes the logarithm of the value at a point. It takes the n before as well, in case
// the terms cancel at every other n.
func measure(ctx context.Context, job solve.Job, n, x int64) (bits float64, err error) {
	if err := job.Meter.Spend(ctx, planningWork*min(n, solve.MostProbed)); err != nil {
		return 0, err
	}
	job = job.Over(model.Between(max(1, n-1), max(1, n)), model.Only(x))
	solver := solve.NewSolver(job, planAuto(ctx, job))
	for at := min(n, job.N.Low); at <= n; at++ {
		var value big.Int
		if err := solver.Value(ctx, &value, at, x); err != nil {
			return 0, err
		}
		bits = max(bits, model.Abs(expr.FromBig(&value)).Log2Above())
	}
	return bits, nil
}

// extrapolate returns the logarithm that follows three or more others when n doubles once more. Each
// doubling adds a steady multiple of what the one before added: 1 times for values that grow as a
// power of n, 2 times for c^n, and 4 times for c^(n^2).
func extrapolate(column []float64) float64 {
	const (
		steepest = 4
		// A logarithm is known only to 1/8, so a small gain says little. This much is added to
		// both gains, and a ratio below flat is taken for 1.
		damping, flat = 0.5, 1.2
	)
	recent := column[len(column)-3:]
	before, gain := max(0, recent[1]-recent[0]), max(0, recent[2]-recent[1])
	ratio := min((gain+damping)/(before+damping), steepest)
	if ratio < flat {
		ratio = 1
	}
	return recent[2] + float64(gain*ratio)
}

// allowForTerm raises the corners of each cell to the length of the longest flat term within it,
// where the samples have missed that.
func (s *sizes) allowForTerm(sum *model.Sum) {
	if !sum.FlatTerm() || !sum.Term.Root.Uses(model.SlotN, model.SlotX, model.SlotJ) {
		return
	}
	for i := range s.xs {
		for k := range s.ns {
			i0, k0 := max(0, i-1), max(0, k-1)
			n := expr.Between(s.ns[k0], s.ns[k])
			in := model.Box{model.SlotN: n, model.SlotJ: n, model.SlotX: expr.Between(s.xs[i0], s.xs[i])}
			terms, ok := sum.Term.Enclose(in[:])
			termBits := model.Abs(terms.Low).Max(model.Abs(terms.High)).Log2Above()
			if ok && termBits > max(s.bits[i][k], s.bits[i][k0], s.bits[i0][k], s.bits[i0][k0]) {
				s.bits[i][k] = termBits
			}
		}
	}
}

// digits estimates the digits of the longest value in a box.
func (s *sizes) digits(low, high grid.Point) int64 {
	bits := 0.0
	for _, x := range stops(s.xs, low[1], high[1]) {
		for _, n := range stops(s.ns, low[0], high[0]) {
			bits = max(bits, s.at(n, x))
		}
	}
	return int64(min(expr.Digits(float64(bits*sizeMargin)), engine.MaxDigits))
}

// stops returns low, high, and the rungs of a ladder between them. An interpolated value is
// greatest at one of those.
func stops(rungs []int64, low, high int64) []int64 {
	if low == high {
		return []int64{low}
	}
	from, _ := slices.BinarySearch(rungs, low)
	to, _ := slices.BinarySearch(rungs, high)
	return append([]int64{low, high}, rungs[from:to]...)
}

// at interpolates. A value's length tends to be linear in n, and in the logarithm of x.
func (s *sizes) at(n, x int64) float64 {
	k0, k1, alongN := locate(s.ns, n, func(n int64) float64 { return float64(n) })
	i0, i1, alongX := locate(s.xs, x, func(x int64) float64 { return expr.Word(x).Add(model.One).Log2Above() })
	atX := func(i int) float64 { return blend(s.bits[i][k0], s.bits[i][k1], alongN) }
	return blend(atX(i0), atX(i1), alongX)
}

// locate returns the rungs on either side of v, and how far v is from one to the other on a scale.
func locate(rungs []int64, v int64, scale func(int64) float64) (below, above int, fraction float64) {
	above, isRung := slices.BinarySearch(rungs, v)
	if isRung || above == 0 || above == len(rungs) {
		above = min(above, len(rungs)-1)
		return above, above, 0
	}
	low, high := scale(rungs[above-1]), scale(rungs[above])
	if low == high {
		return above, above, 0
	}
	return above - 1, above, (scale(v) - low) / (high - low)
}

// blend goes a fraction of the way from a to b. The conversion keeps a machine from fusing the
// multiplication with the addition.
func blend(a, b, fraction float64) float64 { return a + float64((b-a)*fraction) }
