package vector

import "math"

// AddLog10 replaces each value, which is at least 3/4 and finite, by log10(value) + digits-1.
// The result is the same to the last bit on every processor.
func (c CPU) AddLog10(values []float64, digits []int64) {
	const group = 8 // the assembly takes a multiple of this many values
	digits = digits[:len(values)]
	done := 0
	if routine := sets[c].addLog10; routine != nil && len(values) >= group {
		done = len(values) / group * group
		routine(&values[0], &digits[0], done)
	}
	addLog10(values[done:], digits[done:])
}

// addLog10 uses the method and the coefficients of fdlibm, as math.Log does. A value is
// 2^k·(1+f), with 1+f between √2/2 and √2. With s = f/(2+f), ln(1+f) is 2s + s·R(s²) for
// a series R, and that equals f - f²/2 + s·(f²/2 + R).
//
// math.Log itself will not do: some processors fuse its products and sums, and so round
// them differently. Here a conversion after each product forbids that.
func addLog10(values []float64, digits []int64) {
	const (
		fractionBits = 52
		// These sum to ln 2. The first ends in zeros, so that its product with k is exact.
		ln2High = 6.93147180369123816490e-01
		ln2Low  = 1.90821492927058770002e-10
		// R is nearest to the sum of rN·s^2N, over the range of s.
		r1 = 6.666666666666735130e-01
		r2 = 3.999999999940941908e-01
		r3 = 2.857142874366239149e-01
		r4 = 2.222219843214978396e-01
		r5 = 1.818357216161805012e-01
		r6 = 1.531383769920937332e-01
		r7 = 1.479819860511658591e-01
	)
	pastRoot := math.Float64bits(math.Sqrt2/2) + 1
	for i, value := range values {
		exponent := (math.Float64bits(value) - pastRoot) >> fractionBits
		f := math.Float64frombits(math.Float64bits(value)-exponent<<fractionBits) - 1
		k := float64(int64(exponent))
		s := f / (2 + f)
		s2 := s * s
		s4 := s2 * s2
		odd := r1 + float64(s4*(r3+float64(s4*(r5+float64(s4*r7)))))
		even := r2 + float64(s4*(r4+float64(s4*r6)))
		series := float64(s2*odd) + float64(s4*even)
		half := float64(0.5 * f * f)
		small := float64(s*(half+series)) + float64(k*ln2Low)
		ln := float64(k*ln2High) - (half - small - f)
		values[i] = float64(digits[i]-1) + ln/math.Ln10
	}
}
