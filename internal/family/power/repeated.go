package power

import (
	"context"
	"math/bits"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/modular"
)

// An Adder makes row n from row n-1 by multiplying by x with additions alone.
// The simple scheme adds the entry x-1 times. The doubling scheme follows x's
// binary digits: it doubles for each, and adds the entry for a 1.
type Adder struct {
	Config   engine.Config
	Doubling bool

	chain      []link
	entry, sum decimal.Number
}

// A link doubles the sum, if asked to, and then adds the entry some times.
type link struct {
	double bool
	adds   uint64
}

// Additions returns what one value costs.
func Additions(n, x uint64, doubling bool) float64 {
	switch {
	case x <= 1:
		return 0
	case doubling:
		return float64(n) * float64(bits.Len64(x)+bits.OnesCount64(x)-2)
	}
	return float64(n) * float64(x-1)
}

// Append appends x^n.
func (a *Adder) Append(ctx context.Context, out *batch.Batch, n, x uint64) error {
	if x <= 1 {
		// There is nothing to add: every row after the first holds x.
		out.AppendWord(max(x, 1-min(n, 1)))
		return nil
	}
	if a.chain = a.chain[:0]; a.Doubling {
		for bit := bits.Len64(x) - 2; bit >= 0; bit-- {
			a.chain = append(a.chain, link{true, x >> bit & 1})
		}
	} else {
		a.chain = append(a.chain, link{false, x - 1})
	}
	if a.Config.Mod != 0 || out.Kind == batch.Int64 || fitsWord(n, x) {
		return a.appendWord(ctx, out, n)
	}
	return a.appendLimbs(ctx, out, n)
}

func (a *Adder) appendWord(ctx context.Context, out *batch.Batch, n uint64) error {
	mod, entry, additions := modular.Modulus(a.Config.Mod), uint64(1), int64(0) // adding modulo 0 just adds
	for range n {
		sum := entry
		for _, link := range a.chain {
			if link.double {
				sum = mod.Add(sum, sum)
				additions++
			}
			for i := range link.adds {
				sum = mod.Add(sum, entry)
				if additions++; (i+1)%checkEvery == 0 && ctx.Err() != nil {
					return ctx.Err()
				}
			}
		}
		if entry = sum; ctx.Err() != nil {
			return ctx.Err()
		}
	}
	out.AppendWord(entry)
	out.Additions += additions
	return nil
}

func (a *Adder) appendLimbs(ctx context.Context, out *batch.Batch, n uint64) error {
	add := func(addend *decimal.Number) {
		a.sum.Add(a.Config.CPU, &a.sum, addend)
		out.Additions++
	}
	a.sum.SetWord(1)
	for range n {
		a.entry.Set(&a.sum)
		for _, link := range a.chain {
			if link.double {
				add(&a.sum)
			}
			for i := uint64(0); i < link.adds && ctx.Err() == nil; i++ {
				add(&a.entry)
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	out.AppendNumber(&a.sum)
	return nil
}
