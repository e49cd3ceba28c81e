package recurrence

import (
	"context"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/ntt"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/vector"
)

// SeriesZigzag lists exact zigzag numbers up to E(Last), from Dirichlet's series. With χ(k) = ±1
// as k is 1 or 3 modulo 4,
//
//	E(n) = 2·n!·(2/π)^(n+1)·L(n+1), where L(s) sums χ(k)^s / k^s over the odd k.
//
// Only the terms up to about n/4 matter, and most of those to few digits. A term of L(s-2) is k²
// times that of L(s), so a block of rows is made from its last row down, at one pass over each
// term. That is about a thirteenth of the passes that Zigzag's climb takes.
type SeriesZigzag struct {
	Config engine.Config
	Last   int64

	climber Zigzag // for the rows before firstSeriesRow
	first   int64
	block   []decimal.Number // E(first) and those after it
}

const (
	// firstSeriesRow is where the series overtakes the climb.
	firstSeriesRow = 400
	// LastSeriesRow is the last for which the error bound of a descent holds.
	LastSeriesRow = 10_000_000 - 1
)

// Append appends count values from E(n) on.
func (z *SeriesZigzag) Append(ctx context.Context, out *batch.Batch, n, count int64) error {
	end := n + count
	if n < firstSeriesRow {
		z.climber.Config = z.Config
		if err := z.climber.Append(ctx, out, n, min(end, firstSeriesRow)-n); err != nil {
			return err
		}
		n = firstSeriesRow
	}
	for ; n < end; n++ {
		if n < z.first || n >= z.first+int64(len(z.block)) {
			if err := z.fillBlock(ctx, n); err != nil {
				return err
			}
		}
		out.AppendNumber(&z.block[n-z.first])
	}
	return nil
}

// fillBlock makes the rows from first to at most twice that, which keeps the cost of starting a
// descent small beside that of its rows. Workers share the block, if each gets enough of it.
func (z *SeriesZigzag) fillBlock(ctx context.Context, first int64) error {
	const startsPerRow = 8 // Starting at row n costs less than n/8 rows do.
	last := max(first, z.Last)
	for last/2 > first {
		last /= 2
	}
	z.block = nil
	block := make([]decimal.Number, last-first+1)
	rows := int64(len(block))
	shares := max(1, min(int64(z.Config.Workers), rows*startsPerRow/last))
	group, ctx := errgroup.WithContext(ctx)
	for share := range shares {
		from, to := rows*share/shares, rows*(share+1)/shares
		group.Go(func() error { return descend(ctx, z.Config.CPU, first+from, block[from:to]) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	z.first, z.block = first, block
	return nil
}

// A descent holds what gives E(n) and E(n-1), in fixed point:
//
//	E(n) = scale·n·L(n+1) and E(n-1) = scale·(π/2)·L(n), where scale = 2·(n-1)!·(2/π)^(n+1).
//
// Rounding gives the exact value, for 100 ≤ n < 10^7, by this bound. Let a unit be the scale's
// last place, which is 10^-32, and weigh the error of a term by the scale that multiplies it.
//
//   - A step divides the scale's error by over 3,000, and adds under 2 units. So it stays below
//     3 units, and costs a row under 4n.
//   - The terms have a limb more than the scale, so their last place weighs under 10^-8 units.
//     A term starts less than 8k places off, and a step cuts off under three more. A step also
//     multiplies the weighed error by (kπ/2)²/((n-1)(n-2)), which is below 1 for every k that is
//     kept. So fewer than n terms, each under 9n places off, times n, cost under 9n³/10^8 units.
//   - As n! ≤ e·√n·(n/e)^n, the term of k gives less than (2n/(πek))^n to a row, and 2/(πe) < 0.235.
//     So those past lastTerm(n) give less than 10^-30 together.
//
// In all that is below 10^-17. Each row is also checked to lie within 10^-16 of a whole number.
type descent struct {
	cpu    vector.CPU
	n      uint64
	scale  decimal.Number    // with scaleFraction limbs after the point
	places int               // the limbs after the point of everything below
	terms  [2][]decimal.Term // 1/k^(n+1) and (π/2)/k^n, for k = 1, 3, 5 and so on
	growth decimal.Number    // (π/2)²

	// The scale takes part in three products at each step, and the growth seldom changes.
	scaleSpectrum, growthSpectrum, sumSpectrum ntt.Spectrum
	size                                       int // of growthSpectrum, or 0 if that is out of date

	// Scratch space.
	tallies [2]decimal.Tally
	sums    [2]decimal.Number
	total   decimal.Number
	limbs   []uint32
	divider vector.Divider
}

const (
	scaleFraction = 4
	// placesAtOnce is how many places are dropped together, since that copies every term. It is even.
	placesAtOnce = 8
)

// lastTerm returns the greatest k whose term is kept at row n.
func lastTerm(n uint64) uint64 { return n/4 + 30 }

func termCount(n uint64) int { return int(lastTerm(n)+1) / 2 }

// neededPlaces returns a number of places that is more than the scale has limbs.
func (d *descent) neededPlaces() int { return (len(d.scale.Limbs())/placesAtOnce + 1) * placesAtOnce }

// descend sets values to the zigzag numbers from E(first) on.
func descend(ctx context.Context, cpu vector.CPU, first int64, values []decimal.Number) error {
	d := descent{cpu: cpu, n: uint64(first) + uint64(len(values)) - 1}
	if err := d.start(ctx); err != nil {
		return err
	}
	for row := len(values) - 1; row >= 0; row -= 2 {
		err := progress.Report(ctx, "summing zigzag numbers", float64(len(values)-row), float64(len(values)))
		if err != nil {
			return err
		}
		d.transform()
		for back := range min(2, row+1) {
			if err := d.setRow(&values[row-back], back); err != nil {
				return err
			}
		}
		d.step()
	}
	return nil
}

// transform brings the spectra up to date.
func (d *descent) transform() {
	const wholeLimbs = 1 // of a sum or of the growth
	size := ntt.Size(len(d.scale.Limbs()) + d.places + wholeLimbs)
	if size != d.size {
		d.size = size
		d.growthSpectrum.Set(d.cpu, d.growth.Limbs(), size)
	}
	d.scaleSpectrum.Set(d.cpu, d.scale.Limbs(), size)
}

// product multiplies the scale by a number with d.places, from their spectra, and spoils the first
// of those. The result has the scale's places, is short by under 2 units, and may have leading zeros.
func (d *descent) product(spoilt, other *ntt.Spectrum) []uint32 {
	const guardLimbs = 4 // AddProduct may be wrong in its lowest three.
	length := guardLimbs + len(d.scale.Limbs()) + 2
	d.limbs = slices.Grow(d.limbs[:0], length)[:length]
	clear(d.limbs)
	spoilt.AddProduct(d.limbs, other, d.places-guardLimbs)
	return d.limbs[guardLimbs:]
}

// sumTerms sums the terms of E(n-back) that have each sign, and leaves them ready for two rows down.
func (d *descent) sumTerms(back int, positive, negative *decimal.Number) {
	alternates := (d.n - uint64(back) + 1) % 2
	// The shortest terms are added first, so that the sums stay short for as long as they can.
	for i := len(d.terms[back]) - 1; i >= 0; i-- {
		k := uint64(2*i + 1)
		term, tally := &d.terms[back][i], &d.tallies[uint64(i)&alternates]
		if k*k <= vector.MaxLooseFactor {
			tally.AddAndScale(d.cpu, term, uint32(k*k))
		} else {
			tally.AddAndScale(d.cpu, term, uint32(k))
			tally.Scale(d.cpu, term, uint32(k))
		}
	}
	d.tallies[0].MoveTo(d.cpu, positive)
	d.tallies[1].MoveTo(d.cpu, negative)
}

// setRow sets value to E(n-back), where back is 0 or 1. It may be called once for each.
func (d *descent) setRow(value *decimal.Number, back int) error {
	positive, negative := &d.sums[0], &d.sums[1]
	d.sumTerms(back, positive, negative)
	sum := positive
	if !negative.IsZero() {
		sum = &d.total
		sum.Sub(d.cpu, positive, negative)
	}
	if back == 0 {
		sum.MulAdd(d.cpu, sum, uint32(d.n), nil)
	}
	d.sumSpectrum.Set(d.cpu, sum.Limbs(), d.size)
	limbs := d.product(&d.sumSpectrum, &d.scaleSpectrum)

	value.SetLimbs(limbs[scaleFraction:])
	switch [2]uint32(limbs[scaleFraction-2:]) {
	case [2]uint32{0, 0}:
	case [2]uint32{vector.Base - 1, vector.Base - 1}:
		d.total.SetWord(1)
		value.Add(d.cpu, value, &d.total)
	default:
		return errNotWhole
	}
	return nil
}

// step lowers n by 2.
func (d *descent) step() {
	d.total.SetLimbs(d.product(&d.scaleSpectrum, &d.growthSpectrum))
	d.scale.Div(d.cpu, &d.divider, &d.total, (d.n-1)*(d.n-2))
	d.n -= 2

	dropped := d.places - d.neededPlaces()
	if dropped > 0 {
		d.places -= dropped
		d.growth.DropLimbs(dropped)
		d.size = 0
	}
	for back := range d.terms {
		d.terms[back] = d.terms[back][:termCount(d.n)]
		for i := 0; dropped > 0 && i < len(d.terms[back]); i++ {
			d.terms[back][i].DropLimbs(dropped)
		}
	}
}
