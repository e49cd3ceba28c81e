// Package polynomial lists the values of an integer polynomial by additions alone.
//
// The forward difference of p is p(x+1) - p(x), a polynomial of one degree less. So
// after as many differences as the degree, a constant is left. Keep p(x) and each of
// its differences in a register. Adding each register to the one above it then moves
// them all from x to x+1. Moessner's process is another schedule of additions over as
// many registers, for x^n alone.
//
// One step depends on the last, so a vector cannot take several at once. Instead its
// lanes hold consecutive values of x, and each strides by the number of lanes, with
// differences taken over that stride. Every step then yields the next rows in order.
//
// Additions are right modulo anything, so registers may wrap around as long as the
// values fit. That serves words, double words and residues, of either sign. Wide values
// are in limbs, where every limb costs, so each register is only as long as it needs
// to be for a stretch of x; stretch.go explains how signs are then kept.
package polynomial

import (
	"context"
	"math"
	"math/big"

	"github.com/summa/summa/internal/family/meter"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/vector"
)

// A Function is a polynomial with integer values, of any signs.
type Function struct {
	// The schedule's Degree may be more than the true one. Moessner's needs x^Degree.
	vector.Schedule
	// At sets z to the value at x, or to anything that equals it modulo a modulus that
	// is not nil. Seeding asks for points on either side of the rows that are wanted, but
	// for none below Origin unless such a row is wanted.
	At func(ctx context.Context, z *big.Int, x int64, modulus *big.Int) error
	// Origin is where the additions start from: its value is the starting state itself.
	Origin int64
	// Natural promises that neither the value at Origin nor any forward difference there
	// is negative. It is optional, and saves finding that out.
	Natural bool
}

// A seeder sets registers from samples of a Function.
type seeder struct {
	Function
	meter meter.Meter
}

// tick counts some steps of seeding, and reports on them when that is due.
func (s *seeder) tick(ctx context.Context, steps, done int) error {
	if !s.meter.Due(int64(steps)) {
		return nil
	}
	return progress.Report(ctx, "seeding the differences", float64(done), float64(s.Degree))
}

// seed sets the registers of the function's schedule for the point x+offset and a
// stride, reduced by a modulus that is not nil. The point need not fit a word.
func (s *seeder) seed(ctx context.Context, registers []big.Int, x, offset, stride int64, modulus *big.Int) error {
	if s.Moessner {
		return s.monomials(ctx, registers, x, offset, stride, modulus)
	}
	return s.differences(ctx, registers, x, offset, stride, modulus)
}

// differences is seed for forward differences. The last register is the value, and each
// other is the difference of the one after it.
func (s *seeder) differences(
	ctx context.Context, registers []big.Int, x, offset, stride int64, modulus *big.Int,
) error {
	top := s.Degree
	// Samples must fit words. Near either end, take them some strides further in, and
	// then step the registers out again.
	var shift int64
	if reach := offset + int64(top)*stride; reach > 0 && x > math.MaxInt64-reach {
		shift = -(reach - (math.MaxInt64 - x) + stride - 1) / stride
	} else if offset < 0 && x < -math.MaxInt64-offset {
		shift = (-offset - (x + math.MaxInt64) + stride - 1) / stride
	}

	longest := 0
	for order := range registers {
		sample := &registers[top-order]
		if err := s.At(ctx, sample, x+(offset+(shift+int64(order))*stride), modulus); err != nil {
			return err
		}
		longest = max(longest, len(sample.Bits()))
		if modulus != nil {
			sample.Mod(sample, modulus)
		}
		if err := s.tick(ctx, bigCallSteps*(top+longest), order); err != nil {
			return err
		}
	}
	for order := 1; order <= top; order++ {
		for i := 0; i <= top-order; i++ {
			subtract(&registers[i], &registers[i+1], modulus)
		}
		if err := s.tick(ctx, (top-order)*(bigCallSteps+longest), order); err != nil {
			return err
		}
	}

	for ; shift < 0; shift++ {
		for i := top; i > 0; i-- {
			add(&registers[i], &registers[i-1], modulus)
		}
		if err := s.tick(ctx, top*(bigCallSteps+longest), top); err != nil {
			return err
		}
	}
	for ; shift > 0; shift-- {
		for i := 1; i <= top; i++ {
			subtract(&registers[i], &registers[i-1], modulus)
		}
	}
	return nil
}

func add(z, addend, modulus *big.Int) {
	z.Add(z, addend)
	if modulus != nil && z.Cmp(modulus) >= 0 {
		z.Sub(z, modulus)
	}
}

func subtract(z, subtrahend, modulus *big.Int) {
	z.Sub(z, subtrahend)
	if modulus != nil && z.Sign() < 0 {
		z.Add(z, modulus)
	}
}

// monomials is seed for Moessner's process. At the point y, register k is
// C(n,k)·y^k·stride^(n-k). With a stride of 1 these are the entries that the process
// strikes from block y, and they are its whole state.
func (s *seeder) monomials(ctx context.Context, registers []big.Int, x, offset, stride int64, modulus *big.Int) error {
	n := s.Degree
	multiply := func(z, factor *big.Int) {
		z.Mul(z, factor)
		if modulus != nil {
			z.Mod(z, modulus)
		}
	}
	var word big.Int
	y := big.NewInt(x)
	y.Add(y, word.SetInt64(offset))
	choose, power := big.NewInt(1), big.NewInt(1)
	for k := range n + 1 {
		multiply(registers[k].Set(power), choose)
		multiply(power, y)
		choose.Mul(choose, word.SetInt64(int64(n-k)))
		choose.Quo(choose, word.SetInt64(int64(k+1)))
		if err := s.tick(ctx, (bigCallSteps+len(choose.Bits()))*(bigCallSteps+len(power.Bits())), k); err != nil {
			return err
		}
	}
	power.SetInt64(1)
	for k := range n + 1 {
		multiply(&registers[n-k], power)
		multiply(power, word.SetInt64(stride))
		if err := s.tick(ctx, len(registers[n-k].Bits())*(bigCallSteps+len(power.Bits())), k); err != nil {
			return err
		}
	}
	return nil
}
