package family

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
)

// THIS FILE IS FROZEN. It is the estimate of digits by which split 1 cuts a family's table
// into parts. Folders that are partly written resume by it, so what it gives for a table
// must never change, not even to mend it. That is why it repeats formulas that the rest of
// the package is free to improve, and uses none of that code. A new family adds a function.

// A split1Log10 estimates the logarithm of the greatest magnitude in a box.
type split1Log10 func(box split1Box) float64

// A split1Box holds the greatest magnitude on each axis, and what two families need besides.
type split1Box struct {
	high            [grid.MaxAxes]uint64
	secondLow       uint64
	firstIsNegative bool
}

// Split1 implements engine.Table.
func (t *table) Split1(context.Context) (engine.FrozenDigits, error) {
	const (
		mostDigits = 10_000_000
		// No logarithm lands near 0.618, so every processor rounds the sum alike.
		rounding = 1.382
	)
	log10 := func(first, count int64) float64 {
		low, high := t.grid.Box(first, count)
		if t.config.Mod != 0 && slices.Min(low[:]) < 0 {
			return mostDigits // The residue of a negative value is about as long as the modulus.
		}
		box := split1Box{secondLow: uint64(max(0, low[1])), firstIsNegative: low[0] < 0}
		for axis := range high {
			box.high[axis] = uint64(max(-low[axis], high[axis]))
		}
		return max(0, t.family.split1(box))
	}
	ceiling := float64(mostDigits)
	if t.grid.Rows() > 0 {
		ceiling = min(ceiling, log10(0, t.grid.Rows()))
	}
	if t.config.Mod != 0 {
		ceiling = min(ceiling, math.Log10(float64(t.config.Mod)))
	}
	return func(first, count int64) int64 { return int64(min(log10(first, count), ceiling) + rounding) }, nil
}

func split1Power(b split1Box) float64 {
	n, x := b.high[0], b.high[1]
	return split1Form{a: split1Terms{split1Word(x), 0, n}}.log10()
}

func split1Long(b split1Box) float64 {
	a, d, n, x := b.high[0], b.high[1], b.high[2], b.high[3]
	return split1Form{a: split1Terms{split1Linear(d, x, a), 0, 1}, b: split1Terms{split1Word(x + 1), 0, n}}.log10()
}

func split1Factorial(b split1Box) float64 {
	return split1Form{a: split1Terms{split1Word(1), 1, b.high[0]}}.log10()
}

func split1FactorialPair(b split1Box) float64 {
	n := b.high[0]
	return split1Form{a: split1Terms{split1Word(1), 1, n}, b: split1Terms{split1Word(2), 1, n}}.log10()
}

func split1Multifactorial(b split1Box) float64 {
	return split1Form{a: split1Terms{split1Word(1), b.high[0], b.high[1]}}.log10()
}

func split1Rising(b split1Box) float64 {
	return split1Form{a: split1Terms{split1Word(b.high[0]), 1, b.high[1]}}.log10()
}

func split1Falling(b split1Box) float64 {
	if b.firstIsNegative {
		return split1Rising(b)
	}
	x := b.high[0]
	n := max(b.secondLow, min(b.high[1], x))
	return split1Form{a: split1Terms{split1Word(max(x+1, n) - n), 1, n}}.log10()
}

func split1Binomial(b split1Box) float64 {
	if b.firstIsNegative {
		return split1Multiset(b)
	}
	n := b.high[0]
	return split1Form{top: split1Word(n), choose: max(b.secondLow, min(b.high[1], n/2))}.log10()
}

func split1Multiset(b split1Box) float64 {
	n, k := b.high[0], b.high[1]
	if k == 0 {
		return 0
	}
	return split1Form{top: split1Word(n + k - 1), choose: k}.log10()
}

func split1Catalan(b split1Box) float64 { return split1Fuss(2, 1, b.high[0]) }

func split1CatalanDifference(b split1Box) float64 {
	if b.high[0] == 0 {
		return 0
	}
	return split1Fuss(2, 3, b.high[0]-1)
}

func split1FussCatalan(b split1Box) float64 { return split1Fuss(b.high[0], b.high[1], b.high[2]) }

func split1Fuss(p, r, n uint64) float64 {
	if n == 0 {
		return 0
	}
	factor := split1Terms{split1Word(r), 0, 1}
	return split1Form{a: factor, top: split1Linear(p, n, r-1), choose: n - 1, divisor: n}.log10()
}

func split1Polygonal(b split1Box) float64 {
	s, n := b.high[0], b.high[1]
	return split1Half(n, split1Linear(s-2, max(n, 1)-1, 2))
}

func split1SecondPolygonal(c uint64) split1Log10 {
	return func(b split1Box) float64 { return split1Half(b.high[0], split1Linear(c, b.high[0], 1)) }
}

func split1Half(n uint64, factor split1Number) float64 {
	return split1Form{a: split1Terms{split1Word(n), 0, 1}, b: split1Terms{factor, 0, 1}, divisor: 2}.log10()
}

func split1Fibonacci(b split1Box) float64 {
	return float64(b.high[0])*math.Log10(math.Phi) - math.Log10(5)/2
}

func split1Superfactorial(b split1Box) float64 {
	z := float64(b.high[0]) + 1
	return ((z*z/2-1.0/12)*math.Log(z) - 0.75*z*z + z/2*math.Log(2*math.Pi) - 0.1654211437) / math.Ln10
}

func split1Zigzag(b split1Box) float64 {
	n := float64(b.high[0])
	lnFactorial, _ := math.Lgamma(n + 1)
	return (math.Ln2 + (n+1)*math.Log(2/math.Pi) + lnFactorial) / math.Ln10
}

// A split1Number is a double word.
type split1Number struct{ high, low uint64 }

func split1Word(v uint64) split1Number { return split1Number{0, v} }

// split1Linear returns a·b + c.
func split1Linear(a, b, c uint64) split1Number {
	high, low := bits.Mul64(a, b)
	low, carry := bits.Add64(low, c, 0)
	return split1Number{high + carry, low}
}

// split1Terms is the product of count terms: first, first+step, and so on.
type split1Terms struct {
	first       split1Number
	step, count uint64
}

func (p split1Terms) isZero() bool { return p.count > 0 && p.first == split1Number{} }

func (p split1Terms) ln() float64 {
	if p.count == 0 {
		return 0
	}
	first := math.Ldexp(float64(p.first.high), 64) + float64(p.first.low)
	step, count := float64(p.step), float64(p.count)
	if p.step == 0 {
		return count * math.Log(first)
	}
	start := first / step
	if start > 1000 { // by Stirling's series
		return count*(math.Log(first)-1) + (start+count-0.5)*math.Log1p(count/start) - count/(12*start*(start+count))
	}
	above, _ := math.Lgamma(start + count)
	below, _ := math.Lgamma(start)
	return count*math.Log(step) + above - below
}

// A split1Form is a·b·C(top, choose)/divisor. The zero value of each part stands for 1.
type split1Form struct {
	a, b            split1Terms
	top             split1Number
	choose, divisor uint64
}

func (f split1Form) log10() float64 {
	if f.a.isZero() || f.b.isZero() || f.top.high == 0 && f.choose > f.top.low {
		return 0
	}
	k := f.choose
	if f.top.high == 0 {
		k = min(k, f.top.low-k)
	}
	// The binomial is the k terms from top-k+1, over k!.
	low, borrow := bits.Sub64(f.top.low, k, 0)
	low, carry := bits.Add64(low, 1, 0)
	window := split1Terms{split1Number{f.top.high - borrow + carry, low}, 1, k}
	ln := f.a.ln() + f.b.ln() + window.ln() - split1Terms{split1Word(1), 1, k}.ln()
	return (ln - math.Log(float64(max(1, f.divisor)))) / math.Ln10
}
