package recurrence

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/remyoudompheng/bigfft"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/engine"
)

// Fibonacci fills rows of F(n) = F(n-1) + F(n-2), F(0) = 0, F(1) = 1, where row
// 0 is n = Offset.
type Fibonacci struct {
	Config engine.Config
	Offset int64

	n             int64 // of current, if next is not 0
	current, next decimal.Number
}

// Fill implements engine.Filler.
func (f *Fibonacci) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	n, cpu := f.Offset+first, f.Config.CPU
	if mod := f.Config.Mod; mod != 0 {
		a, b := fibonacciPair(n, new(big.Int).SetUint64(mod))
		current, next := a.Uint64(), b.Uint64()
		values := out.GrowWords(int(count))
		for i := range values {
			sum := current + next
			values[i], current, next = current, next, min(sum, sum-mod)
		}
		return ctx.Err()
	}
	// An addition is ten times quicker than the passes that stepsPerJump counts.
	if f.next.IsZero() || n < f.n || n-f.n > 10*stepsPerJump(len(f.next.Limbs())) {
		a, b := fibonacciPair(n, nil)
		f.current.SetBig(cpu, a)
		f.next.SetBig(cpu, b)
		f.n = n
	}
	for ; f.n-n < count; f.n++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if f.n >= n {
			out.AppendNumber(&f.current)
		}
		f.current.Add(cpu, &f.current, &f.next)
		f.current, f.next = f.next, f.current
	}
	return nil
}

// fibonacciPair returns F(n) and F(n+1), reduced by a modulus that is not nil,
// from F(2k) = F(k)·(2F(k+1) - F(k)) and F(2k+1) = F(k)² + F(k+1)².
func fibonacciPair(n int64, modulus *big.Int) (a, b *big.Int) {
	a, b = big.NewInt(0), big.NewInt(1)
	for bit := bits.Len64(uint64(n)) - 1; bit >= 0; bit-- {
		lucas := new(big.Int).Lsh(b, 1)
		even, odd := bigfft.Mul(a, lucas.Sub(lucas, a)), bigfft.Mul(a, a)
		a, b = even, odd.Add(odd, bigfft.Mul(b, b))
		if n>>bit&1 != 0 {
			a, b = b, a.Add(a, b)
		}
		if modulus != nil {
			a.Mod(a, modulus)
			b.Mod(b, modulus)
		}
	}
	return a, b
}
