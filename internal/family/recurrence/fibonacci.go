package recurrence

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/meter"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/progress"
)

// Fibonacci lists F(n) = F(n-1) + F(n-2), with F(0) = 0 and F(1) = 1, for any integer n.
//
// Below 0 the same magnitudes return with alternating signs: F(-n) = (-1)^(n+1)·F(n). So
// magnitudes are subtracted up to n = 0, and added from there on.
type Fibonacci struct {
	Config engine.Config

	// The magnitudes of F(n) and F(n+1), unless both are 0.
	n             int64
	current, next decimal.Number

	spare decimal.Number
	meter meter.Meter
}

func fibonacciIsNegative(n int64) bool { return n < 0 && n%2 == 0 }

// Append appends count values from F(n) on.
func (f *Fibonacci) Append(ctx context.Context, out *batch.Batch, n, count int64) error {
	if f.Config.Mod != 0 {
		return f.appendResidues(ctx, out, n, count)
	}
	const additionsPerPass = 10 // The passes that passesPerJump counts are that much slower.
	reach := additionsPerPass * passesPerJump(len(f.next.Limbs()))
	isSet := !f.current.IsZero() || !f.next.IsZero()
	if !isSet || n < f.n || n-f.n > reach {
		if err := f.jump(ctx, n); err != nil {
			return err
		}
	}
	for f.n < n+count {
		switch {
		case f.n < n:
		case fibonacciIsNegative(f.n):
			out.AppendNegated(&f.current)
		default:
			out.AppendNumber(&f.current)
		}
		f.step()
		if f.meter.Due(int64(len(f.next.Limbs()))) {
			if err := progress.Report(ctx, "adding Fibonacci numbers", 0, 0); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *Fibonacci) step() {
	if f.n < -1 {
		f.spare.Sub(f.Config.CPU, &f.current, &f.next)
		f.current, f.spare = f.spare, f.current
	} else {
		f.current.Add(f.Config.CPU, &f.current, &f.next)
	}
	f.current, f.next = f.next, f.current
	f.n++
}

// jump starts from the leading bits of the index in binary, and doubles in limbs for the rest.
func (f *Fibonacci) jump(ctx context.Context, n int64) error {
	const binaryBits = 12 // F(2^12) has under a thousand digits, which convert quickly.
	k := n
	if n < 0 {
		k = -(n + 1)
	}
	doublings := max(0, bits.Len64(uint64(k))-binaryBits)
	current, next, err := fibonacciPair(ctx, k>>doublings, nil)
	f.current.SetBig(f.Config.CPU, current)
	f.next.SetBig(f.Config.CPU, next)
	for bit := doublings - 1; bit >= 0 && err == nil; bit-- {
		f.double(k>>bit&1 != 0)
		err = progress.Report(ctx, "doubling to a Fibonacci number", float64(k>>bit), float64(k))
	}
	if n < 0 {
		f.current, f.next = f.next, f.current
	}
	if err != nil {
		f.current.SetWord(0)
		f.next.SetWord(0)
	}
	f.n = n
	return err
}

// double moves the pair from an index k > 0 to 2k, or to 2k+1. It uses
// F(2k+1) = F(k)² + F(k+1)² and F(2k+2) = F(k+1)·(2F(k) + F(k+1)).
func (f *Fibonacci) double(plusOne bool) {
	cpu := f.Config.CPU
	var odd, even decimal.Number
	odd.Mul(cpu, &f.current, &f.current)
	even.Mul(cpu, &f.next, &f.next)
	odd.Add(cpu, &odd, &even)
	f.current.MulAdd(cpu, &f.current, 2, &f.next)
	even.Mul(cpu, &f.current, &f.next)
	if plusOne {
		f.current, f.next = odd, even
		return
	}
	f.current.Sub(cpu, &even, &odd)
	f.next = odd
}

func (f *Fibonacci) appendResidues(ctx context.Context, out *batch.Batch, n, count int64) error {
	mod := f.Config.Mod
	first, second, err := fibonacciPair(ctx, n, new(big.Int).SetUint64(mod))
	if err != nil {
		return err
	}
	current, next := first.Uint64(), second.Uint64()
	values := out.GrowWords(int(count))
	for i := range values {
		values[i] = current
		sum := current + next
		// If the sum is below mod, the difference wraps around to more than it.
		current, next = next, min(sum, sum-mod)
	}
	return nil
}

// fibonacciPair returns F(n) and F(n+1), reduced by a modulus that is not nil. It doubles
// the index, by F(2k) = F(k)·(2F(k+1) - F(k)) and F(2k+1) = F(k)² + F(k+1)².
func fibonacciPair(ctx context.Context, n int64, modulus *big.Int) (current, next *big.Int, err error) {
	reduce := func() {
		if modulus != nil {
			current.Mod(current, modulus)
			next.Mod(next, modulus)
		}
	}
	k := n
	if n < 0 {
		k = -(n + 1)
	}
	m := product.NewMultiplier(ctx)
	current, next = big.NewInt(0), big.NewInt(1)
	for bit := bits.Len64(uint64(k)) - 1; bit >= 0; bit-- {
		lucas := new(big.Int).Lsh(next, 1)
		lucas.Sub(lucas, current)
		even := m.Mul(lucas, current)
		odd := m.Mul(current, current)
		current, next = even, odd.Add(odd, m.Mul(next, next))
		if k>>bit&1 != 0 {
			current, next = next, current.Add(current, next)
		}
		reduce()
	}
	if n < 0 {
		current, next = next, current
		if fibonacciIsNegative(n) {
			current.Neg(current)
		} else {
			next.Neg(next)
		}
		reduce()
	}
	return current, next, m.Err()
}
