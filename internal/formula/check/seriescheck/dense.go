package seriescheck

import "math"

// This file computes with the first coefficients of power series, as plain slices.

// A kernel is a series that others are convolved with, coefficient by coefficient.
type kernel[T any] struct {
	values []T
	places []int // where the values are not zero, if that is seldom
}

func (r ring[T]) kernel(values []T) kernel[T] {
	const sparseRatio = 8
	k := kernel[T]{values: values, places: []int{}}
	for i, value := range values {
		if !r.isZero(value) {
			k.places = append(k.places, i)
		}
	}
	if len(k.places) > sparseRatio && len(k.places)*sparseRatio > len(values) {
		k.places = nil
	}
	return k
}

// convolve returns coefficient n of the product of a kernel and y.
func (r ring[T]) convolve(k kernel[T], y []T, n int) (sum T) {
	if k.places == nil {
		count := min(n+1, len(k.values))
		return r.dot(k.values[:count], y[n+1-count:n+1])
	}
	r.spend(1 + len(k.places))
	for _, j := range k.places {
		if j > n {
			break
		}
		sum = r.add(sum, r.mul(k.values[j], y[n-j]))
	}
	return sum
}

// isQuick reports whether convolving one coefficient at a time beats transforms.
func (k kernel[T]) isQuick() bool {
	return len(k.values) < transformTerms ||
		k.places != nil && float64(len(k.places)) < 2*math.Sqrt(float64(len(k.values)))+transformTerms/8
}

// product returns the first count coefficients of a·b.
func (r ring[T]) product(a, b []T, count int) []T {
	a, b = a[:min(len(a), count)], b[:min(len(b), count)]
	if len(a) > len(b) {
		a, b = b, a
	}
	k := r.kernel(a)
	if other := r.kernel(b); k.places == nil && other.places != nil && len(other.places) < len(a) {
		k, a, b = other, b, a
	}
	result := make([]T, count)
	if !k.isQuick() {
		if product := r.transform(a, b); product != nil {
			copy(result, product)
			return result
		}
	}
	padded := make([]T, count)
	copy(padded, b)
	for n := range min(count, len(a)+len(b)-1) {
		result[n] = r.convolve(k, padded, n)
	}
	return result
}

// recur returns the y for which y[n] = next(n, the sum of b[j]·y[n-j] over j ≥ 1).
// For a long b it works by halves: once the first half of a stretch is known, one
// product gives its share in all the sums of the second.
func (r ring[T]) recur(b []T, count int, next func(n int, sum T) T) []T {
	y := make([]T, count)
	k := r.kernel(b)
	if k.isQuick() {
		for n := range y {
			y[n] = next(n, r.convolve(k, y, n))
		}
		return y
	}
	sums := make([]T, count)
	var solve func(low, high int)
	solve = func(low, high int) {
		if high-low <= 4*transformTerms {
			for n := low; n < high; n++ {
				y[n] = next(n, r.add(sums[n], r.convolve(kernel[T]{values: b}, y[low:], n-low)))
			}
			return
		}
		middle := (low + high) / 2
		solve(low, middle)
		share := r.product(y[low:middle], b, high-low)
		for n := middle; n < high; n++ {
			sums[n] = r.add(sums[n], share[n-low])
		}
		solve(middle, high)
	}
	solve(0, count)
	return y
}

func at[T any](values []T, n int) (value T) {
	if n < len(values) {
		value = values[n]
	}
	return value
}

// quotient returns a/b, where b[0] has an inverse.
func (r ring[T]) quotient(a, b []T, count int) []T {
	inverse := r.inverse(b[0])
	return r.recur(b, count, func(n int, sum T) T { return r.mul(r.add(at(a, n), r.neg(sum)), inverse) })
}

// weighted returns x·a'(x).
func (r ring[T]) weighted(a []T) []T {
	result := make([]T, len(a))
	for n, value := range a {
		result[n] = r.mul(value, r.ofInt(int64(n)))
	}
	return result
}

// exponential returns exp(u), given x·u'(x).
func (r ring[T]) exponential(rate []T, count int) []T {
	return r.recur(rate, count, func(n int, sum T) T {
		if n == 0 {
			return r.ofInt(1)
		}
		return r.over(sum, n)
	})
}

// waves returns sin(u) and cos(u), given x·u'(x), if sign is -1. If it is 1, they are sinh and cosh.
func (r ring[T]) waves(rate []T, count int, sign int64) (odd, even []T) {
	k := r.kernel(rate)
	odd, even = make([]T, count), make([]T, count)
	even[0] = r.ofInt(1)
	for n := 1; n < count; n++ {
		odd[n] = r.over(r.convolve(k, even, n), n)
		even[n] = r.mul(r.ofInt(sign), r.over(r.convolve(k, odd, n), n))
	}
	return odd, even
}

// unitPower returns (a/a[0])^exponent.
func (r ring[T]) unitPower(a []T, exponent T, count int) []T {
	k := r.kernel(a)
	if !k.isQuick() {
		rate := r.quotient(r.weighted(a), a, count)
		for n := range rate {
			rate[n] = r.mul(rate[n], exponent)
		}
		return r.exponential(rate, count)
	}
	// J. C. P. Miller's recurrence: n·a[0]·y[n] is the sum of ((exponent+1)·j - n)·a[j]·y[n-j].
	weighted, inverse := r.kernel(r.weighted(a)), r.inverse(a[0])
	higher := r.add(exponent, r.ofInt(1))
	y := make([]T, count)
	y[0] = r.ofInt(1)
	for n := 1; n < count; n++ {
		first := r.over(r.mul(higher, r.convolve(weighted, y, n)), n)
		y[n] = r.mul(r.add(first, r.neg(r.convolve(k, y, n))), inverse)
	}
	return y
}
