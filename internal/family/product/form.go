// Package product holds the closed form that most families share, and evaluates
// it at one point: as a size, exactly, or as a residue.
package product

import (
	"math"
	"math/big"
	"math/bits"
)

// Wide is a natural number below 2^128: enough for any a·b + c over the axes.
type Wide struct{ High, Low uint64 }

// Word returns v as a Wide.
func Word(v uint64) Wide { return Wide{0, v} }

// Linear returns a·b + c.
func Linear(a, b, c uint64) Wide {
	high, low := bits.Mul64(a, b)
	return Wide{high, low}.Plus(c)
}

// Plus returns w + v.
func (w Wide) Plus(v uint64) Wide {
	low, carry := bits.Add64(w.Low, v, 0)
	return Wide{w.High + carry, low}
}

// Minus returns w - v, for v ≤ w.
func (w Wide) Minus(v uint64) Wide {
	low, borrow := bits.Sub64(w.Low, v, 0)
	return Wide{w.High - borrow, low}
}

// Big returns w as a new big.Int.
func (w Wide) Big() *big.Int {
	z := new(big.Int).SetUint64(w.Low)
	if w.High != 0 {
		high := new(big.Int).SetUint64(w.High)
		z.Add(z, high.Lsh(high, 64))
	}
	return z
}

// A Progression is the product of Count terms, First, First+Step, and so on.
type Progression struct {
	First       Wide
	Step, Count uint64
}

// Term returns the progression of one term.
func Term(v Wide) Progression { return Progression{v, 0, 1} }

// Power returns the progression for x^n.
func Power(x, n uint64) Progression { return Progression{Word(x), 0, n} }

// Rising returns the progression for x(x+1)···(x+n-1).
func Rising(x, n uint64) Progression { return Progression{Word(x), 1, n} }

// A Form is Terms[0]·Terms[1]·C(Top, Choose)/Divisor, a natural number. The
// zero value of each part stands for 1.
type Form struct {
	Terms   [2]Progression
	Top     Wide
	Choose  uint64
	Divisor uint64
}

// Of returns the Form of one or two progressions.
func Of(terms ...Progression) (f Form) {
	copy(f.Terms[:], terms)
	return f
}

// IsZero reports whether the value is 0.
func (f *Form) IsZero() bool {
	for _, p := range &f.Terms {
		if p.Count > 0 && p.First == (Wide{}) {
			return true
		}
	}
	return f.Top.High == 0 && f.Choose > f.Top.Low
}

// Divides reports whether evaluating the form needs division.
func (f *Form) Divides() bool { return f.Choose > 0 || f.Divisor > 1 }

// window returns the progression that C(Top, Choose) divides by Count!, taking
// the shorter of the two that would do.
func (f *Form) window() Progression {
	k := f.Choose
	if f.Top.High == 0 {
		k = min(k, f.Top.Low-k)
	}
	return Progression{f.Top.Minus(k).Plus(1), 1, k}
}

// Log10 estimates the value's logarithm to about 12 digits, and is 0 for 0.
func (f *Form) Log10() float64 {
	if f.IsZero() {
		return 0
	}
	window := f.window()
	ln := f.Terms[0].ln() + f.Terms[1].ln() + window.ln() - Rising(1, window.Count).ln()
	return max(0, (ln-math.Log(float64(max(1, f.Divisor))))/math.Ln10)
}

func (p Progression) ln() float64 {
	if p.Count == 0 {
		return 0
	}
	first, step, count := math.Ldexp(float64(p.First.High), 64)+float64(p.First.Low), float64(p.Step), float64(p.Count)
	if p.Step == 0 {
		return count * math.Log(first)
	}
	start := first / step
	if start > 1000 {
		// The difference of two Stirling series, arranged so that nothing cancels.
		return count*(math.Log(first)-1) + (start+count-0.5)*math.Log1p(count/start) - count/(12*start*(start+count))
	}
	above, _ := math.Lgamma(start + count)
	below, _ := math.Lgamma(start)
	return count*math.Log(step) + above - below
}
