// Package power holds the schemes for x^n, with 0^0 = 1, that compute one value
// at a time. Moessner's and the difference scheme are in package polynomial.
package power

import (
	"context"
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/modular"
	"github.com/summa/summa/internal/vector"
)

// MaxLaneDigits is the length past which 16 values at once take too much memory.
const MaxLaneDigits = 500_000

// Digits estimates the logarithm of x^n.
func Digits(n, x uint64) float64 { return float64(n) * math.Log10(float64(max(x, 1))) }

// fitsWord reports whether x^n is sure to be below 2^63.
func fitsWord(n, x uint64) bool { return Digits(n, x) < 18.96 }

// A Multiplier squares and multiplies: in words, in 128 bits, or in decimal
// limbs with a different x in each lane.
type Multiplier struct {
	Config engine.Config
	raiser decimal.Raiser
}

// Fill appends x^n for count values from x on.
func (m *Multiplier) Fill(ctx context.Context, filled *batch.Batch, n, x uint64, count int) error {
	last := x + uint64(count) - 1
	switch {
	case m.Config.Mod != 0:
		values, mod := filled.GrowWords(count), modular.Modulus(m.Config.Mod)
		for i := range values {
			values[i] = mod.Pow(x+uint64(i), n)
		}
	case filled.Kind == batch.Int64 || fitsWord(n, last):
		raiseWords(filled.GrowWords(count), n, x)
	case filled.Kind == batch.Decimal:
		raiseWide(filled.GrowWide(count), n, x)
	default:
		return m.fillLimbs(ctx, filled, n, x, count)
	}
	return ctx.Err()
}

func raiseWords(values []uint64, n, x uint64) {
	for i := range values {
		power, base := uint64(1), x+uint64(i)
		for rest := n; rest != 0; rest >>= 1 {
			if rest&1 != 0 {
				power *= base
			}
			base *= base
		}
		values[i] = power
	}
}

// raiseWide needs n ≥ 1.
func raiseWide(out []byte, n, x uint64) {
	for top := bits.Len64(n) - 2; len(out) >= 16; out, x = out[16:], x+1 {
		high, low := uint64(0), x
		for bit := top; bit >= 0; bit-- {
			// What is squared is below 2^64, since its square fits.
			if high, low = bits.Mul64(low, low); n>>bit&1 != 0 {
				carry, product := bits.Mul64(low, x)
				high, low = high*x+carry, product
			}
		}
		binary.BigEndian.PutUint64(out, high)
		binary.BigEndian.PutUint64(out[8:], low)
	}
}

func (m *Multiplier) fillLimbs(ctx context.Context, filled *batch.Batch, n, x uint64, count int) error {
	digits := Digits(n, x+uint64(count)-1)
	for count > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		lanes := min(count, vector.Lanes)
		// A few long values are quicker in binary than in mostly idle lanes.
		if digits > MaxLaneDigits || lanes < 4 && digits > 2000 {
			form := product.Of(product.Power(x, n))
			filled.AppendBig(form.Big())
			lanes = 1
		} else {
			filled.AppendLanes(m.raiser.Raise(m.Config.CPU, int64(x), lanes, n), lanes)
		}
		x, count = x+uint64(lanes), count-lanes
	}
	return nil
}
