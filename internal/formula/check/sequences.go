package check

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/summa/summa/internal/formula/syntax"
)

// A sequence keeps so many of its first values, for sums that come back to them.
const (
	keptResidues = 1 << 21
	keptNumbers  = 1 << 12
)

// sequence returns a named function of one integer.
func (w *walker[T]) sequence(function syntax.Function) func(n int64) T {
	natural := w.naturalSequence(function)
	return func(n int64) T {
		switch {
		case n >= 0:
			return natural(n)
		case function == syntax.DoubleFactorial && n == -1:
			return w.ofWord(1)
		case function == syntax.Lucas:
			return w.mul(w.ofWord(1+2*(n%2)), natural(-n))
		case function != syntax.Fibonacci && function != syntax.Pell:
			fail("%v has a negative argument", function)
		}
		return w.mul(w.ofWord(-1-2*(n%2)), natural(-n))
	}
}

func (w *walker[T]) naturalSequence(function syntax.Function) func(n int64) T {
	times := func(n int64, x T) T { return w.mul(x, w.ofWord(n)) }
	switch function {
	case syntax.Factorial:
		return w.factorial()
	case syntax.DoubleFactorial:
		return w.secondOrder(1, 1, func(n int64, _, older T) T { return times(n, older) }, nil)
	case syntax.Derangements:
		return w.derangements()
	case syntax.Fibonacci:
		return w.constantOrder(0, 1, 1)
	case syntax.Lucas:
		return w.constantOrder(2, 1, 1)
	case syntax.Pell:
		return w.constantOrder(0, 1, 2)
	case syntax.Catalan:
		binomial := w.naturalBinomial()
		return func(n int64) T {
			checkBits(float64(n))
			return w.div(binomial(2*n, n), w.ofWord(n+1))
		}
	case syntax.Motzkin:
		return w.secondOrder(1, 1, func(n int64, last, older T) T {
			return w.div(w.add(times(2*n+1, last), times(3*(n-1), older)), w.ofWord(n+2))
		}, nil)
	case syntax.Superfactorial:
		factorial := w.factorial()
		return w.secondOrder(1, 1, func(n int64, last, _ T) T { return w.mul(last, factorial(n)) }, nil)
	case syntax.Partitions:
		return w.fullHistory(w.nextPartitions)
	case syntax.Bell:
		return w.bell()
	case syntax.Zigzag:
		return w.zigzag()
	}
	return func(int64) (none T) {
		fail("%v of a number is not rational", function)
		return none
	}
}

// secondOrder returns a sequence that takes each term from the two before. If leap is
// not nil, it gives the terms at n-1 and n directly, or reports that it will not.
func (w *walker[T]) secondOrder(
	first, second int64, next func(n int64, last, older T) T, leap func(n int64) (older, last T, ok bool),
) func(n int64) T {
	const nearby = 256
	kept, most := []T{w.ofWord(first), w.ofWord(second)}, int64(keptResidues)
	if w.isExact() {
		most = keptNumbers
	}
	at, older, last := int64(1), kept[0], kept[1]
	return func(n int64) T {
		known := int64(len(kept))
		if n < known {
			return kept[n]
		}
		if n < at || n < most {
			at, older, last = known-1, kept[known-2], kept[known-1]
		}
		if leap != nil && n >= most && n-at > nearby {
			if before, value, ok := leap(n); ok {
				at, older, last = n, before, value
			}
		}
		w.expect(float64(n - at))
		for at < n {
			w.spend(1)
			older, last = last, next(at+1, last, older)
			at++
			if at == int64(len(kept)) && at < most {
				w.keep(w.bytes(last))
				kept = append(kept, last)
			}
		}
		return last
	}
}

// ownModulus returns the table's M, or 0 if this walker does not work modulo it.
func (w *walker[T]) ownModulus() int64 {
	if m, ok := any(w.arithmetic).(*modular); ok && !m.divides() {
		return int64(m.modulus.Value())
	}
	return 0
}

func (w *walker[T]) factorial() func(n int64) T {
	next := func(n int64, last, _ T) T { return w.mul(last, w.ofWord(n)) }
	return w.secondOrder(1, 1, next, func(n int64) (older, last T, ok bool) {
		if m := w.ownModulus(); m != 0 {
			return w.ofWord(0), w.ofWord(0), n > m
		}
		checkBits(float64(n) * float64(bits.Len64(uint64(n))-3)) // n! exceeds (n/e)^n.
		if !w.isExact() {
			return older, last, false
		}
		older = w.ofNumber(whole(new(big.Int).MulRange(1, n-1)))
		return older, next(n, older, older), true
	})
}

// derangements follow D(n) = (n-1)·(D(n-1) + D(n-2)). Modulo M, D(n+M) is (-1)^M·D(n).
func (w *walker[T]) derangements() func(n int64) T {
	walk := w.secondOrder(1, 0, func(n int64, last, older T) T {
		return w.mul(w.add(last, older), w.ofWord(n-1))
	}, nil)
	m := w.ownModulus()
	if m == 0 {
		return walk
	}
	return func(n int64) T { return w.mul(w.ofWord(1-2*(n/m&m&1)), walk(n%m)) }
}

// constantOrder returns the sequence with u(n) = p·u(n-1) + u(n-2). It leaps by raising
// x to a power modulo x² - p·x - 1: if x^n is a + b·x, then u(n) = a·u(0) + b·u(1).
func (w *walker[T]) constantOrder(first, second, p int64) func(n int64) T {
	next := func(_ int64, last, older T) T { return w.add(w.mul(last, w.ofWord(p)), older) }
	return w.secondOrder(first, second, next, func(n int64) (older, last T, ok bool) {
		a, b := w.ofWord(1), w.ofWord(0)
		for bit := bits.Len64(uint64(n-1)) - 1; bit >= 0; bit-- {
			cross, square := w.mul(a, b), w.mul(b, b)
			a, b = w.add(w.mul(a, a), square), next(0, square, w.add(cross, cross))
			if (n-1)>>bit&1 == 1 {
				a, b = b, next(0, b, a)
			}
		}
		term := func(a, b T) T { return w.add(w.mul(a, w.ofWord(first)), w.mul(b, w.ofWord(second))) }
		return term(a, b), term(b, next(0, b, a)), true
	})
}

// fullHistory returns a sequence that starts at 1, and takes each term from all before it.
func (w *walker[T]) fullHistory(next func(earlier []T) T) func(n int64) T {
	values := []T{w.ofWord(1)}
	return func(n int64) T {
		// Each term takes at least √n steps.
		w.expect(max(0, float64(n)-float64(len(values))) * math.Sqrt(float64(n)))
		for int64(len(values)) <= n {
			value := next(values)
			w.keep(w.bytes(value))
			values = append(values, value)
		}
		return values[n]
	}
}

// nextPartitions uses the pentagonal numbers 1, 2, 5, 7, 12, ..., with signs + + - -.
func (w *walker[T]) nextPartitions(earlier []T) T {
	total := w.ofWord(0)
	for i := 0; ; i++ {
		k := i/2 + 1
		pentagonal := k*(3*k-1)/2 + i%2*k
		if pentagonal > len(earlier) {
			w.spend(int64(i))
			return total
		}
		part := earlier[len(earlier)-pentagonal]
		if k%2 == 0 {
			part = w.neg(part)
		}
		total = w.add(total, part)
	}
}

// bell adds up each row of Stirling's second triangle.
func (w *walker[T]) bell() func(n int64) T {
	row := []T{w.ofWord(1)}
	return w.quadratic(func([]T) T {
		next, total := make([]T, len(row)+1), w.ofWord(0)
		next[0] = total
		for k := 1; k < len(next); k++ {
			next[k] = row[k-1]
			if k < len(row) {
				next[k] = w.add(next[k], w.mul(row[k], w.ofWord(int64(k))))
			}
			total = w.add(total, next[k])
		}
		row = next
		return total
	})
}

// zigzag differentiates tan x + sec x again and again. Derivative n is P(t) + Q(t)·sec x
// for t = tan x. P and Q have powers of opposite parity, so one row holds them both, and
// its constant is the number. Then t^j gives j·t^(j-1) + j·t^(j+1), or with sec x, one more t^(j+1).
func (w *walker[T]) zigzag() func(n int64) T {
	row := []T{w.ofWord(1), w.ofWord(1)}
	return w.quadratic(func(earlier []T) T {
		order := len(earlier) - 1 // of the derivative in row, whose Q has powers of the same parity
		next := make([]T, len(row)+1)
		for j := range next {
			next[j] = w.ofWord(0)
			if j+1 < len(row) {
				next[j] = w.mul(row[j+1], w.ofWord(int64(j+1)))
			}
			if j > 0 {
				next[j] = w.add(next[j], w.mul(row[j-1], w.ofWord(int64(j-1+(j+order)%2))))
			}
		}
		row = next
		return row[0]
	})
}

// quadratic is fullHistory for a sequence whose term n takes n steps.
func (w *walker[T]) quadratic(next func(earlier []T) T) func(n int64) T {
	sequence := w.fullHistory(func(earlier []T) T {
		w.spend(int64(len(earlier)))
		return next(earlier)
	})
	return func(n int64) T {
		w.expect(float64(n) * float64(n) / 2)
		return sequence(n)
	}
}
