// Package product holds the closed form that most families share, and evaluates it
// at one point: as a size, exactly, or as a residue.
//
// A power, a factorial and a rising factorial are each the product of an arithmetic
// progression. A binomial C(n,k) is one too, from n-k+1 to n, divided by k!. A Form is
// a sign, two such products, a binomial and a divisor, which covers the Catalan and
// polygonal numbers as well.
//
// The size comes from the gamma function (this file). The exact value comes from a
// balanced tree of multiplications, in binary (exact.go) or in limbs (limbs.go). A residue
// takes one step for each term, unless the terms repeat, vanish or make up whole factorials
// (residue.go).
package product

import "math"

// WordLog10 is a logarithm below which a value is sure to be less than 2^63. It is
// log10(2^63), less a margin that is far more than the error of Form.Log10.
const WordLog10 = 63*math.Ln2/math.Ln10 - 1e-6

// A Progression is the product of Count terms: First, First+Step, and so on.
type Progression struct {
	First       DoubleWord
	Step, Count uint64
}

// Term returns the progression of one term.
func Term(v DoubleWord) Progression { return Progression{v, 0, 1} }

// Power returns the progression for x^n.
func Power(x, n uint64) Progression { return Progression{Word(x), 0, n} }

// Rising returns the progression for x(x+1)···(x+n-1).
func Rising(x, n uint64) Progression { return Progression{Word(x), 1, n} }

// Falling returns the progression for x(x-1)···(x-n+1), which starts at 0 if n > x.
func Falling(x, n uint64) Progression { return Rising(max(x+1, n)-n, n) }

// term returns First + i·Step.
func (p Progression) term(i uint64) DoubleWord {
	w := Linear(i, p.Step, p.First.Low)
	return DoubleWord{w.High + p.First.High, w.Low}
}

// fitsWords reports whether every term is below 2^64.
func (p Progression) fitsWords() bool { return p.Count == 0 || p.term(p.Count-1).High == 0 }

// A Form is ±Terms[0]·Terms[1]·C(Top, Choose)/Divisor, which must be an integer. The
// zero value of each part stands for 1.
type Form struct {
	Terms    [2]Progression
	Top      DoubleWord
	Choose   uint64
	Divisor  uint64
	Negative bool // It may be set for a value of 0.
}

// Of returns the Form of one progression.
func Of(p Progression) Form { return Form{Terms: [2]Progression{p}} }

// Zero returns a Form of 0.
func Zero() Form { return Of(Term(Word(0))) }

// IsZero reports whether the value is 0.
func (f *Form) IsZero() bool {
	for i := range f.Terms {
		if f.Terms[i].Count > 0 && f.Terms[i].First.IsZero() {
			return true
		}
	}
	return f.Top.Less(Word(f.Choose))
}

// Divides reports whether evaluating the form needs division.
func (f *Form) Divides() bool { return f.Choose > 0 || f.Divisor > 1 }

// window returns the k consecutive terms whose product, over k!, is C(Top, Choose). Of
// the two values of k that would do, it takes the smaller. The form must not be 0.
func (f *Form) window() Progression {
	k := f.Choose
	if f.Top.High == 0 {
		k = min(k, f.Top.Low-k)
	}
	return Progression{f.Top.Minus(k).Plus(1), 1, k}
}

// Log10 estimates the logarithm of the magnitude to about 12 digits, and is 0 for 0.
func (f *Form) Log10() float64 {
	if f.IsZero() {
		return 0
	}
	window := f.window()
	ln := f.Terms[0].ln() + f.Terms[1].ln() + window.ln() - Rising(1, window.Count).ln()
	if f.Divisor > 1 {
		ln -= math.Log(float64(f.Divisor))
	}
	return max(0, ln/math.Ln10)
}

// ln returns the natural logarithm of Step^Count·Γ(start+Count)/Γ(start), where
// start is First/Step.
func (p Progression) ln() float64 {
	if p.Count == 0 {
		return 0
	}
	first, step, count := p.First.float(), float64(p.Step), float64(p.Count)
	if p.Step == 0 {
		return count * math.Log(first)
	}
	// From here on, the first term that Stirling's series leaves out is below 10^-11.
	const stirlingFrom = 1000
	start := first / step
	if start > stirlingFrom {
		// This is the difference of two such series, arranged so that nothing cancels.
		leading := count*(math.Log(first)-1) + (start+count-0.5)*math.Log1p(count/start)
		return leading - count/(12*start*(start+count))
	}
	above, _ := math.Lgamma(start + count)
	below, _ := math.Lgamma(start)
	return count*math.Log(step) + above - below
}
