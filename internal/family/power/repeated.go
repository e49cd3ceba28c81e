package power

import (
	"context"
	"math/bits"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/meter"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/modular"
	"github.com/summa/summa/internal/progress"
)

// An Adder makes each power of x from the one before it, by additions alone. The simple
// scheme adds that entry to itself x-1 times. The doubling scheme follows x's binary
// digits: it doubles for each, and adds the entry for a 1.
type Adder struct {
	Config   engine.Config
	Doubling bool

	chain      []link // multiplies by x
	entry, sum decimal.Number
	meter      meter.Meter
}

// A link doubles the sum, if asked to, and then adds the entry some times.
type link struct {
	double bool
	adds   uint64
}

// Additions returns what one value of an Adder costs.
func Additions(n, x uint64, doubling bool) float64 {
	switch {
	case x <= 1:
		return 0
	case doubling:
		return float64(n) * float64(bits.Len64(x)+bits.OnesCount64(x)-2)
	}
	return float64(n) * float64(x-1)
}

// Append appends x^n, which must fit the batch's kind.
func (a *Adder) Append(ctx context.Context, out *batch.Batch, n uint64, x int64) error {
	base, negative := product.Magnitude(x), isNegative(n, x)
	switch {
	case n == 0:
		out.AppendWord(1)
		return nil
	case base <= 1: // There is nothing to add.
		appendWord(out, a.Config.Mod, base, negative)
		return nil
	}
	a.setChain(base)
	if a.Config.Mod != 0 || out.Kind == batch.Int64 || fitsWord(n, base) {
		magnitude, err := a.raiseWord(ctx, out, n)
		appendWord(out, a.Config.Mod, magnitude, negative)
		return err
	}
	err := a.raiseSum(ctx, out, n)
	appendNumber(out, &a.sum, negative)
	return err
}

func (a *Adder) setChain(x uint64) {
	a.chain = a.chain[:0]
	if !a.Doubling {
		a.chain = append(a.chain, link{adds: x - 1})
		return
	}
	for bit := bits.Len64(x) - 2; bit >= 0; bit-- {
		a.chain = append(a.chain, link{double: true, adds: x >> bit & 1})
	}
}

func report(ctx context.Context, exponent, n uint64) error {
	return progress.Report(ctx, "adding up a power", float64(exponent), float64(n))
}

// raiseWord runs the chain n times on a word or a residue, and tallies the additions.
func (a *Adder) raiseWord(ctx context.Context, out *batch.Batch, n uint64) (uint64, error) {
	mod := modular.Modulus(a.Config.Mod) // Adding modulo 0 just adds.
	sum := uint64(1)
	var additions int64
	for exponent := range n {
		entry := sum
		for _, link := range a.chain {
			if link.double {
				sum = mod.Add(sum, sum)
				additions++
			}
			for i := range link.adds {
				sum = mod.Add(sum, entry)
				additions++
				if (i+1)%stepsAtOnce == 0 {
					if err := report(ctx, exponent, n); err != nil {
						return 0, err
					}
				}
			}
		}
		if a.meter.Due(int64(len(a.chain)) + int64(a.chain[0].adds)) {
			if err := report(ctx, exponent, n); err != nil {
				return 0, err
			}
		}
	}
	out.Additions += additions
	return sum, nil
}

// raiseSum runs the chain n times in limbs, and leaves the power in a.sum.
func (a *Adder) raiseSum(ctx context.Context, out *batch.Batch, n uint64) error {
	const callSteps = 10
	var err error
	a.sum.SetWord(1)
	for exponent := uint64(0); exponent < n && err == nil; exponent++ {
		add := func(addend *decimal.Number) {
			a.sum.Add(a.Config.CPU, &a.sum, addend)
			out.Additions++
			if a.meter.Due(callSteps + int64(len(addend.Limbs()))) {
				err = report(ctx, exponent, n)
			}
		}
		a.entry.Set(&a.sum)
		for _, link := range a.chain {
			if link.double {
				add(&a.sum)
			}
			for i := uint64(0); i < link.adds && err == nil; i++ {
				add(&a.entry)
			}
		}
	}
	return err
}
