package polynomial

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/vector"
)

// A Polynomial is a Function in natural numbers: its value and its forward differences
// of every order are natural from Least on.
type Polynomial struct {
	vector.Schedule
	Least uint64
	// At sets z to the value at x, which it may reduce by a modulus that is not nil.
	At func(z *big.Int, x uint64, modulus *big.Int)
}

// Start is Reset for a Polynomial.
func (s *Stepper) Start(p Polynomial, last uint64) {
	at := func(_ context.Context, z *big.Int, x int64, modulus *big.Int) error {
		p.At(z, uint64(x), modulus)
		return nil
	}
	s.Reset(Function{Schedule: p.Schedule, At: at, Origin: int64(p.Least), Natural: true}, int64(last))
}

// Fill is Append for a Polynomial.
func (s *Stepper) Fill(ctx context.Context, out *batch.Batch, x, count uint64, fitWords bool) error {
	return s.Append(ctx, out, int64(x), int64(count), fitWords)
}
