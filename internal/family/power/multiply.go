// Package power holds the schemes for x^n, with 0^0 = 1, that compute each value by
// itself. Moessner's and the difference scheme are in package polynomial.
//
// Multiplier squares and multiplies along the binary digits of n, and is the fast one.
// The others follow the paper, and only add. Adder multiplies by x through a chain of
// additions, n times over. NestedSums counts to x^n in ones. Those two compute |x|^n,
// and then give it its sign, which is minus only for an odd power of a negative x.
package power

import (
	"context"
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/meter"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/modular"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/vector"
)

// Past idleDigits, fewer than busyLanes values are quicker one by one than in lanes.
const (
	idleDigits = 2000
	busyLanes  = 4
)

// log10 estimates the logarithm of x^n.
func log10(n, x uint64) float64 { return float64(n) * math.Log10(float64(max(x, 1))) }

// fitsWord reports whether x^n is sure to be below 2^63.
func fitsWord(n, x uint64) bool {
	isPlainlySmall := x <= 1 || n < 64 && int(n)*bits.Len64(x) < 64 // saves taking a logarithm
	return isPlainlySmall || log10(n, x) < product.WordLog10
}

func isNegative(n uint64, x int64) bool { return x < 0 && n%2 == 1 }

// appendWord appends a magnitude or its negative, as a residue if mod is not 0.
func appendWord(out *batch.Batch, mod, magnitude uint64, negative bool) {
	switch {
	case !negative:
		out.AppendWord(magnitude)
	case mod != 0:
		out.AppendWord(modular.Modulus(mod).Neg(magnitude))
	default:
		out.AppendWord(-magnitude)
	}
}

func appendNumber(out *batch.Batch, magnitude *decimal.Number, negative bool) {
	if negative {
		out.AppendNegated(magnitude)
	} else {
		out.AppendNumber(magnitude)
	}
}

// A Multiplier squares and multiplies: on residues, in words, in double words, or in
// limbs with a different x in each lane.
type Multiplier struct {
	Config engine.Config

	raiser decimal.Raiser
	meter  meter.Meter
}

// Append appends x^n for count values from x on, which must fit the batch's kind.
func (m *Multiplier) Append(ctx context.Context, out *batch.Batch, n uint64, x int64, count int) error {
	if x < 0 && x+int64(count) > 0 {
		// Each kernel takes bases of one sign.
		if err := m.Append(ctx, out, n, x, int(-x)); err != nil {
			return err
		}
		x, count = 0, count+int(x)
	}
	greatest := max(product.Magnitude(x), product.Magnitude(x+int64(count-1)))
	switch {
	case m.Config.Mod != 0:
		raiseResidues(out.GrowWords(count), modular.Modulus(m.Config.Mod), n, x)
	case out.Kind == batch.Int64 || fitsWord(n, greatest):
		raiseWords(out.GrowWords(count), n, x)
	case out.Kind == batch.Decimal:
		values := out.GrowDecimals(count)
		raiseDoubleWords(values, n, x)
		if isNegative(n, x) {
			negateDoubleWords(values)
		}
	default:
		return m.appendLimbs(ctx, out, n, x, count, log10(n, greatest))
	}
	return nil
}

func raiseResidues(values []uint64, mod modular.Modulus, n uint64, x int64) {
	for i := range values {
		values[i] = mod.Pow(product.Magnitude(x+int64(i)), n)
		if isNegative(n, x) {
			values[i] = mod.Neg(values[i])
		}
	}
}

// raiseWords works modulo 2^64, which gives two's complement for either sign.
// Every power must fit an int64.
func raiseWords(values []uint64, n uint64, x int64) {
	if n >= 64 {
		// Only the powers of -1, 0 and 1 fit, and those depend only on whether n is odd.
		n = 2 - n%2
	}
	if n == 0 {
		for i := range values {
			values[i] = 1
		}
		return
	}
	for i := range values {
		values[i] = uint64(x) + uint64(i)
	}
	// One pass for each bit of n keeps branches out of the inner loops.
	for bit := bits.Len64(n) - 2; bit >= 0; bit-- {
		if n>>bit&1 == 0 {
			for i, power := range values {
				values[i] = power * power
			}
			continue
		}
		for i, power := range values {
			values[i] = power * power * (uint64(x) + uint64(i))
		}
	}
}

// raiseDoubleWords fills a Decimal batch's bytes with the magnitudes, for n ≥ 1.
func raiseDoubleWords(values []byte, n uint64, x int64) {
	secondBit := uint64(1) << (bits.Len64(n) - 1) >> 1
	for ; len(values) >= batch.DecimalBytes; values = values[batch.DecimalBytes:] {
		base := product.Magnitude(x)
		high, low := uint64(0), base
		for bit := secondBit; bit != 0; bit >>= 1 {
			// What is squared is below 2^64, since its square fits.
			high, low = bits.Mul64(low, low)
			if n&bit != 0 {
				carry, lowProduct := bits.Mul64(low, base)
				high, low = high*base+carry, lowProduct
			}
		}
		binary.BigEndian.PutUint64(values, high)
		binary.BigEndian.PutUint64(values[8:], low)
		x++
	}
}

// negateDoubleWords negates each of a Decimal batch's values, in two's complement.
func negateDoubleWords(values []byte) {
	for ; len(values) >= batch.DecimalBytes; values = values[batch.DecimalBytes:] {
		low, borrow := bits.Sub64(0, binary.BigEndian.Uint64(values[8:]), 0)
		high, _ := bits.Sub64(0, binary.BigEndian.Uint64(values), borrow)
		binary.BigEndian.PutUint64(values, high)
		binary.BigEndian.PutUint64(values[8:], low)
	}
}

func (m *Multiplier) appendLimbs(
	ctx context.Context, out *batch.Batch, n uint64, x int64, count int, digits float64,
) error {
	for done := 0; done < count; {
		base, lanes := x+int64(done), min(count-done, vector.Lanes)
		switch {
		case digits > decimal.MaxLaneDigits || lanes < busyLanes && digits > idleDigits:
			lanes = 1
			if err := m.appendAlone(ctx, out, n, base); err != nil {
				return err
			}
		case isNegative(n, x):
			out.AppendNegatedLanes(m.raiser.Raise(m.Config.CPU, base, lanes, n), lanes)
		default:
			out.AppendLanes(m.raiser.Raise(m.Config.CPU, base, lanes, n), lanes)
		}
		done += lanes
		if m.meter.Due(int64(digits) * vector.Lanes) {
			if err := progress.Report(ctx, "raising to a power", float64(done), float64(count)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (m *Multiplier) appendAlone(ctx context.Context, out *batch.Batch, n uint64, x int64) error {
	form := product.Of(product.Power(product.Magnitude(x), n))
	var magnitude decimal.Number
	if err := form.Magnitude(ctx, m.Config.CPU, &magnitude); err != nil {
		return err
	}
	appendNumber(out, &magnitude, isNegative(n, x))
	return nil
}
