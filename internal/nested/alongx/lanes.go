package alongx

import (
	"context"
	"math/big"

	lanepolynomial "github.com/summa/summa/internal/family/polynomial"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/solve"
	"github.com/summa/summa/internal/vector"
)

// lanes runs a polynomial on the difference lanes, which add in decimal and need no conversion.
// They take only a polynomial none of whose differences is negative. Unless it falls for ever, a
// polynomial is like that from some x on, and every residue is.
//
// Its offsets count from the first sample.
type lanes struct {
	stepper   lanepolynomial.Stepper
	isStarted bool
	risesFrom int64 // an offset from which no difference is negative, once started
	nextTry   int64 // before then, the offset at which to look again
	triedFor  int64 // the n that nextTry is for
}

// Append puts a long run of rows on the lanes, where they apply.
func (p *pass) Append(ctx context.Context, out *batch.Batch, row solve.Row, count int64) (int64, error) {
	if err := p.fit(ctx, row.N); err != nil {
		return 0, err
	}
	values, offset := &p.classes[0], row.X-p.samples.Low
	if len(p.classes) > 1 || count < vector.Lanes {
		return 0, nil
	}
	if l := &p.lanes; !l.isStarted || offset < l.risesFrom {
		if started, err := p.startLanes(ctx, row, offset); !started {
			return 0, err
		}
	}
	// The values rise, so the last is the greatest.
	var greatest big.Int
	values.Horner(&greatest, expr.Word(offset+count-1))
	if out.Kind == batch.Int64 && !greatest.IsInt64() || out.Kind == batch.Decimal && greatest.BitLen() > 127 {
		return 0, nil // the lanes would wrap, where the batch must see the overflow
	}
	return count, p.lanes.stepper.Fill(ctx, out, uint64(offset), uint64(count), greatest.IsInt64())
}

// startLanes starts the lanes at an offset, if the polynomial rises from there and the rest of
// the run repays seeding them.
func (p *pass) startLanes(ctx context.Context, row solve.Row, offset int64) (started bool, err error) {
	l, values := &p.lanes, &p.classes[0]
	degree := len(values.C) - 1
	// Each lane is seeded with a value for each coefficient, at about twice the cost of a row.
	seedingRows := int64(2 * vector.Lanes * len(values.C))
	lastOffset := p.XAt(row.N).High - p.samples.Low
	if lastOffset-offset < seedingRows || l.triedFor == row.N && offset < l.nextTry {
		return false, nil
	}
	l.triedFor = row.N
	l.nextTry = offset + min(lastOffset-offset, max(seedingRows, offset/8))

	risesFrom := int64(0)
	if !values.Rises() {
		here, err := values.Shifted(ctx, expr.Word(offset))
		if err != nil || !here.Rises() {
			return false, err
		}
		risesFrom = offset
	}
	var greatest big.Int
	values.Horner(&greatest, expr.Word(lastOffset))
	digits := expr.Digits(float64(greatest.BitLen()))
	if digits > engine.MaxDigits || lanepolynomial.Memory(uint64(degree), digits) > float64(p.Memory-p.Bytes()) {
		return false, nil
	}

	l.stepper.CPU = p.CPU
	l.stepper.Mod = p.Mod
	l.stepper.Start(lanepolynomial.Polynomial{
		Schedule: vector.Schedule{Degree: degree},
		Least:    uint64(risesFrom),
		At:       func(z *big.Int, t uint64, _ *big.Int) { values.Horner(z, expr.FromBig(new(big.Int).SetUint64(t))) },
	}, uint64(lastOffset))
	l.isStarted = true
	l.risesFrom = risesFrom
	return true, nil
}
