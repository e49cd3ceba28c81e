package alongx

import (
	"context"
	"math/big"

	differences "github.com/summa/summa/internal/family/polynomial"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/newton"
	"github.com/summa/summa/internal/nested/solve"
	"github.com/summa/summa/internal/vector"
)

// lanes runs the polynomial of one n on the difference lanes. They make a vector of rows with each
// step, and add in decimal, so wide values need no conversion. Their argument is x less the first
// sample's.
type lanes struct {
	n       int64 // that the rest is for
	isInUse bool
	stepper differences.Stepper
	// bound has the absolute values of the polynomial's coefficients. It never falls, and is never
	// below the absolute value of the polynomial.
	bound newton.Cursor
}

// Append puts a long run of rows on the lanes.
func (p *pass) Append(ctx context.Context, out *batch.Batch, row solve.Row, count int64) (int64, error) {
	if count < vector.Lanes {
		return 0, nil
	}
	if err := p.fit(ctx, row.N); err != nil {
		return 0, err
	}
	if p.lanes.n != row.N {
		p.startLanes(row.N)
	}
	if !p.lanes.isInUse {
		return 0, nil
	}
	offset := row.X - p.samples.Low
	var greatest big.Int
	p.lanes.bound.Horner(&greatest, expr.Word(offset+count-1))
	return count, p.lanes.stepper.Append(ctx, out, offset, count, greatest.IsInt64())
}

// startLanes gets the lanes ready for one n, if they apply, fit in memory, and would pay.
func (p *pass) startLanes(n int64) {
	l, values, run := &p.lanes, &p.classes[0], p.XAt(n)
	l.n = n
	l.isInUse = false
	// Each lane is seeded with a value for each coefficient, at about twice the cost of a row. Exact
	// values are seeded again whenever they outgrow their limbs, which is several times in a run.
	const exactSeedings = 8
	seedingRows := int64(2 * vector.Lanes * len(values.C))
	if p.Mod == 0 {
		seedingRows *= exactSeedings
	}
	if len(p.classes) > 1 || run.High-run.Low < seedingRows {
		return
	}

	l.bound = newton.Cursor{Polynomial: values.Clone()}
	for k := range l.bound.C {
		l.bound.C[k].Abs(&l.bound.C[k])
	}
	var greatest big.Int
	lastOffset, degree := run.High-p.samples.Low, len(values.C)-1
	l.bound.Horner(&greatest, expr.Word(lastOffset))
	// The lanes do not check the limit on digits.
	digits := expr.Digits(float64(greatest.BitLen()))
	if digits > engine.MaxDigits || differences.Memory(uint64(degree), digits) > float64(p.Memory-p.Bytes()) {
		return
	}

	l.stepper.CPU = p.CPU
	l.stepper.Mod = p.Mod
	l.stepper.Reset(differences.Function{
		Schedule: vector.Schedule{Degree: degree},
		Natural:  values.Rises(),
		At: func(ctx context.Context, z *big.Int, offset int64, _ *big.Int) error {
			values.Horner(z, expr.Word(offset))
			return values.Spend(ctx, len(values.C))
		},
	}, lastOffset)
	l.isInUse = true
}
