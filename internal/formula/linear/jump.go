package linear

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/derive"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/relation"
)

// A jumper reaches far-off terms of a recurrence with constant coefficients that does not
// divide, by doubling.
//
// Let x stand for moving on by one index. The recurrence then says that its characteristic
// polynomial in x sends the sequence to 0. So moving on by N, which is x^N, is the same as
// the remainder of x^N by that polynomial, and that remainder combines only the first few
// terms. It is found by squaring, once for each bit of N.
type jumper struct {
	characteristic relation.Polynomial
	modulus        *big.Int // nil for exact terms
	// early holds terms from the index start on, enough for a window past each power of x.
	early  []*big.Int
	start  int64
	window int // how many terms the recurrence keeps
}

// maxLeastOrder is the greatest order that is worth trying to lower.
const maxLeastOrder = 64

func newJumper(r derive.Recurrence, modulus uint64) *jumper {
	j := &jumper{characteristic: r.Characteristic(), early: slices.Clone(r.First), start: r.From - int64(r.Order()),
		window: r.Order()}
	// Each difference, which is x-1, lowers the degree of the polynomial on the right side.
	for range r.Plus {
		j.characteristic = j.characteristic.Mul(relation.Of(-1, 1))
	}
	order := len(j.characteristic) - 1
	for len(j.early) < relation.TermsToProve(order)+j.window {
		next, _ := r.Next(j.start+int64(len(j.early)), j.early)
		j.early = append(j.early, next)
	}
	if modulus != 0 {
		j.modulus = new(big.Int).SetUint64(modulus)
	} else if order <= maxLeastOrder {
		// Without the roots that these first values leave out, the powers grow only as the terms do.
		least, ok := relation.Least(j.early, j.start, order)
		if ok && least.Times[0].Equal(relation.Of(1)) && least.From == j.start+int64(least.Order()) {
			j.characteristic = least.Characteristic()
		}
	}
	return j
}

// isQuicker reports whether jumping to n beats stepping over a gap before it.
//
// For terms of L words, a step costs about L for each term kept, and the jump about L^1.6
// for each pair of them, and for converting each. L is taken to be n/64.
func (j *jumper) isQuicker(gap, n int64) bool {
	const stepsPerProduct, leastGap = 16, 500
	order := float64(len(j.characteristic))
	if j.modulus != nil {
		return float64(gap) > stepsPerProduct*order*float64(bits.Len64(uint64(n-j.start)))
	}
	return float64(gap) > leastGap+stepsPerProduct*order*math.Pow(float64(uint64(n-j.start))/64, 0.6)
}

// termsBefore returns the window of terms that ends just before n.
func (j *jumper) termsBefore(ctx context.Context, n int64) ([]*big.Int, error) {
	distance := uint64(n-j.start) - uint64(j.window)
	power, x := relation.Of(1), relation.Of(0, 1)
	length := bits.Len64(distance)
	for bit := length - 1; bit >= 0; bit-- {
		if err := progress.Report(ctx, "jumping to the first row", float64(length-bit), float64(length+1)); err != nil {
			return nil, err
		}
		before := longestBits(power)
		power = power.Mul(power)
		if distance>>bit&1 == 1 {
			power = power.Mul(x)
		}
		power = j.reduced(power.Rem(j.characteristic))
		if isHopeless(before, longestBits(power), bit) {
			return nil, errTooLong(n)
		}
	}
	terms := make([]*big.Int, j.window)
	for i := range terms {
		terms[i] = new(big.Int)
		for k, factor := range power {
			terms[i].Add(terms[i], new(big.Int).Mul(factor, j.early[i+k]))
		}
	}
	return terms, nil
}

func (j *jumper) reduced(p relation.Polynomial) relation.Polynomial {
	if j.modulus != nil {
		for _, coefficient := range p {
			coefficient.Mod(coefficient, j.modulus)
		}
	}
	return relation.Trimmed(p)
}

func longestBits(p relation.Polynomial) (longest int) {
	for _, coefficient := range p {
		longest = max(longest, coefficient.BitLen())
	}
	return longest
}

// isHopeless reports whether the powers are sure to pass the limit on digits. Once they
// gain more bits in a squaring than any polynomial growth could, each squaring that is
// left doubles that gain.
func isHopeless(before, after, squaringsLeft int) bool {
	const exponentialGain = 1 << 14
	const slack = 1.01
	gain := after - before
	return gain > exponentialGain && math.Ldexp(float64(gain),
		squaringsLeft+1) > slack*engine.MaxDigits*math.Ln10/math.Ln2
}
