package polynomial

import (
	"context"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/vector"
)

// The kernels in limbs only add natural numbers. A negative register is held in ten's
// complement, with the carry out of its top dropped. A short register is added to a
// longer one through padding, which must be nines if it is negative and zeros if not.
// So registers can differ in length only while none of them changes its sign.
//
// Such a stretch of x is called steady, and its two ends prove it. The last difference
// is constant. A difference of constant sign makes the one before it monotone, and that
// one then keeps its sign if it has the same at both ends. A difference over a longer
// stride is a sum of those over a stride of 1, so it has their sign too.
//
// Differences have finitely many roots, so nearly every stretch is steady. Around those
// roots all registers get one length and no padding, and each value shows its own sign.

// shortestStretch is the fewest rows that repay seeding all the lanes again.
const shortestStretch = 4096

// A stretch is the rows that one seeding serves, and what is known of their signs.
type stretch struct {
	first, last int64
	stride      int64

	steady bool
	// The rest holds only for a steady stretch.
	natural  bool // no value or difference is negative
	negative bool // every value is below 0
	falling  bool // the values never increase; otherwise they never decrease
}

// prove finds whether the stretch is steady. If not, it looks for a shorter one that is.
func (s *Stepper) prove(ctx context.Context) error {
	t := &s.stretch
	if s.Moessner {
		return nil // Its registers are not differences, so the proof does not cover them.
	}
	if err := s.differences(ctx, s.seeds, t.first, -t.stride, 1, nil); err != nil {
		return err
	}
	if !slices.ContainsFunc(s.seeds, func(seed big.Int) bool { return seed.Sign() < 0 }) {
		t.steady, t.natural = true, true // Sums of natural numbers stay natural.
		return nil
	}
	t.negative = s.seeds[s.Degree].Sign() < 0
	for {
		// The last lane's differences rest on values this far past the last row.
		reach := t.stride * int64(s.Degree+1)
		if err := s.differences(ctx, s.farSeeds, t.last, reach, 1, nil); err != nil {
			return err
		}
		t.steady = s.signsAgree()
		if t.steady || t.last-t.first < shortestStretch {
			break
		}
		t.last = t.first + (t.last-t.first)/2
	}
	if s.Degree > 0 {
		t.falling = s.seeds[s.Degree-1].Sign()+s.farSeeds[s.Degree-1].Sign() < 0
	}
	return nil
}

// signsAgree reports whether each register needs the same padding at both ends. Negative
// values are stepped as their magnitudes, which turns every sign around.
func (s *Stepper) signsAgree() bool {
	needsNines := -1
	if s.stretch.negative {
		needsNines = 1
	}
	for i := range s.seeds {
		if (s.seeds[i].Sign() == needsNines) != (s.farSeeds[i].Sign() == needsNines) {
			return false
		}
	}
	return s.stretch.negative == (s.farSeeds[s.Degree].Sign() < 0)
}

// seedLimbs sizes the registers for the stretch, and seeds each lane one step before its first row.
func (s *Stepper) seedLimbs(ctx context.Context) error {
	t := &s.stretch
	widths, err := s.widths(ctx)
	if err != nil {
		return err
	}
	s.limbs.Reset(s.Schedule, widths)
	for lane := range t.stride {
		if err := s.seed(ctx, s.seeds, t.first, lane-t.stride, t.stride, nil); err != nil {
			return err
		}
		for i := range s.seeds {
			if err := s.number.Convert(ctx, s.CPU, &s.seeds[i]); err != nil {
				return err
			}
			limbs := s.number.Limbs()
			// A register is followed by padding, up to the length of the next.
			register := s.limbs.Register(i)[:len(s.limbs.Register(min(i+1, s.Degree)))]
			limbs = limbs[:min(len(limbs), len(register))] // Only registers that wrap can lose any.
			if sign := s.seeds[i].Sign(); sign != 0 && (sign < 0) != (t.steady && t.negative) {
				limbs = append(slices.Clone(limbs), make([]uint32, len(register)-len(limbs))...)
				decimal.Complement(limbs)
			}
			for j, limb := range limbs {
				register[j][lane] = limb
			}
			if err := s.tick(ctx, len(limbs)*(bigCallSteps+len(limbs)), i); err != nil {
				return err
			}
		}
	}
	return nil
}

// widths returns how many limbs each register needs throughout the stretch.
func (s *Stepper) widths(ctx context.Context) ([]int, error) {
	t := &s.stretch
	widths := make([]int, len(s.seeds))
	if !t.steady {
		width, err := s.commonWidth(ctx)
		for i := range widths {
			widths[i] = width
		}
		return widths, err
	}
	// Each register is monotone, so it is longest at one end or the other.
	measure := func(x, offset int64) error {
		if err := s.seed(ctx, s.seeds, x, offset, t.stride, nil); err != nil {
			return err
		}
		for i := range s.seeds {
			widths[i] = max(widths[i], limbsFor(&s.seeds[i]))
		}
		return nil
	}
	if err := measure(t.last, t.stride); err != nil || t.natural {
		return widths, err
	}
	return widths, measure(t.first, -t.stride)
}

// commonWidth returns a length that holds every value with its sign; the rest may wrap. By
// Newton's formula, the value j places on is the sum of C(j,k) times difference k.
func (s *Stepper) commonWidth(ctx context.Context) (int, error) {
	t := &s.stretch
	if err := s.differences(ctx, s.seeds, t.first, -t.stride, 1, nil); err != nil {
		return 0, err
	}
	places := big.NewInt(t.last - t.first + 2*t.stride)
	var bound, scratch big.Int
	for i := range s.seeds {
		// This is Horner's rule for the sum of places^k/k! times each magnitude, rounded up.
		bound.Mul(&bound, places)
		bound.Quo(&bound, scratch.SetInt64(int64(s.Degree-i+1)))
		bound.Add(&bound, scratch.Abs(&s.seeds[i]))
		bound.Add(&bound, scratch.SetInt64(1))
	}
	return limbsFor(&bound) + 1, nil
}

// limbsFor returns how many limbs hold a magnitude, or seldom one more.
func limbsFor(v *big.Int) int {
	const limbsPerBit = 0.30103 / digitsPerLimb // log10(2), rounded up
	return int(float64(v.BitLen())*limbsPerBit) + 1
}

// lookAhead returns how many rows from x on one seeding in limbs should serve. Registers
// are sized for the longest value, so x should change by only a small part of itself.
func lookAhead(x int64) int64 {
	const part = 4
	return (max(x, -x)/part + shortestStretch) / vector.Lanes * vector.Lanes
}
