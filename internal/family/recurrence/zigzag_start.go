package recurrence

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/vector"
)

// This file finds the numbers from which a descent starts.

// start sets the scale, the growth and the terms for d.n.
func (d *descent) start(ctx context.Context) error {
	form := product.Of(product.Rising(1, d.n-1))
	factorial, err := form.Exact(ctx)
	if err != nil {
		return err
	}
	// The factorial is longer than the scale's whole part, and a limb has under 27 bits.
	const mostExtraBits = 27 * (scaleFraction + placesAtOnce + 1)
	precision := uint(factorial.BitLen()) + mostExtraBits + guardBits
	halfOfPi, err := halfPi(ctx, precision)
	if err != nil {
		return err
	}
	scale, err := raise(ctx, halfOfPi, d.n+1, precision)
	if err != nil {
		return err
	}
	scale.Quo(new(big.Float).SetInt(factorial.Lsh(factorial, 1)), scale)
	d.setFixed(&d.scale, scale, scaleFraction)
	d.places = d.neededPlaces()

	var factor decimal.Number
	d.setFixed(&factor, halfOfPi, d.places)
	d.setFixed(&d.growth, halfOfPi.Mul(halfOfPi, halfOfPi), d.places)
	return d.startTerms(ctx, &factor)
}

// setFixed sets z to x, with so many limbs after the point, rounded down.
func (d *descent) setFixed(z *decimal.Number, x *big.Float, places int) {
	shift := new(big.Int).Exp(big.NewInt(vector.Base), big.NewInt(int64(places)), nil)
	shifted := new(big.Float).SetPrec(x.Prec()).Mul(x, new(big.Float).SetInt(shift))
	whole, _ := shifted.Int(nil)
	z.SetBig(d.cpu, whole)
}

// startTerms finds 1/k^(n+1) by itself for a prime k, and for any other k from those of two factors.
// Either way it is short by under 3 places, since the factors' errors shrink with the product.
func (d *descent) startTerms(ctx context.Context, halfOfPi *decimal.Number) error {
	count := termCount(d.n)
	terms := make([]decimal.Number, count)
	d.terms = [2][]decimal.Term{make([]decimal.Term, count), make([]decimal.Term, count)}
	var other decimal.Number
	for i := range terms {
		if err := progress.Report(ctx, "starting a zigzag series", float64(i), float64(count)); err != nil {
			return err
		}
		k := uint64(2*i + 1)
		switch factor := leastOddFactor(k); {
		case k == 1:
			setPowerOfBase(&terms[i], d.places)
		case factor == k:
			d.setInversePower(&terms[i], k)
		default:
			d.mulAndDrop(&terms[i], &terms[factor/2], &terms[k/factor/2], d.places)
		}
		d.total.MulAdd(d.cpu, &terms[i], uint32(k), nil)
		d.mulAndDrop(&other, &d.total, halfOfPi, d.places)
		d.terms[0][i].Set(&terms[i])
		d.terms[1][i].Set(&other)
	}
	return nil
}

// leastOddFactor returns the least prime factor of an odd k above 1.
func leastOddFactor(k uint64) uint64 {
	for factor := uint64(3); factor*factor <= k; factor += 2 {
		if k%factor == 0 {
			return factor
		}
	}
	return k
}

func setPowerOfBase(z *decimal.Number, exponent int) { z.SetLimbs(append(make([]uint32, exponent), 1)) }

// setInversePower sets z to 1/k^(n+1), by squaring and dividing in floating point. Each squaring
// doubles the relative error, which so grows less than 8n-fold in all. The guard limbs absorb that.
func (d *descent) setInversePower(z *decimal.Number, k uint64) {
	const guardLimbs = 6
	s := d.n + 1
	zeroLimbs := int(float64(s) * math.Log(float64(k)) / math.Log(vector.Base))
	length := max(0, d.places-zeroLimbs) + guardLimbs
	var power, square decimal.Number
	places := length
	setPowerOfBase(&power, places)
	for bit := bits.Len64(s) - 1; bit >= 0; bit-- {
		dropped := 2*len(power.Limbs()) - length
		d.mulAndDrop(&square, &power, &power, dropped)
		places = 2*places - dropped
		if s>>bit&1 != 0 {
			power.Div(d.cpu, &d.divider, &square, k)
		} else {
			power, square = square, power
		}
	}
	power.DropLimbs(places - d.places)
	z.Set(&power)
}

// mulAndDrop sets z to a·b/Base^dropped, short by less than 2. It leaves out the limbs of each
// factor that could add no more than 1/Base. z is neither factor.
func (d *descent) mulAndDrop(z, a, b *decimal.Number, dropped int) {
	length := len(a.Limbs()) + len(b.Limbs()) - dropped
	if length <= 0 {
		z.SetWord(0)
		return
	}
	factors := [2]*decimal.Number{a, b}
	for i, factor := range factors {
		if idle := len(factor.Limbs()) - length - 1; idle > 0 {
			factors[i] = &d.sums[i]
			factors[i].SetLimbs(factor.Limbs()[idle:])
			dropped -= idle
		}
	}
	var whole decimal.Number
	whole.Mul(d.cpu, factors[0], factors[1])
	z.SetLimbs(whole.Limbs()[min(dropped, len(whole.Limbs())):])
}
