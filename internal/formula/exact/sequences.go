package exact

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/formula/syntax"
)

// A sequence gives a named function of one natural number, and may keep state.
type sequence func(b *Budget, n int64) Value

// newSequence returns the function, with state of its own.
func newSequence(function syntax.Function) sequence {
	switch function {
	case syntax.Factorial:
		return (&factorialStepper{stride: 1}).at
	case syntax.DoubleFactorial:
		return (&factorialStepper{stride: 2}).at
	case syntax.Fibonacci:
		return (&lucasStepper{p: 1, next: one}).at
	case syntax.Pell:
		return (&lucasStepper{p: 2, next: one}).at
	case syntax.Lucas:
		return (&lucasStepper{p: 1, next: one}).companion
	case syntax.Catalan:
		return catalan()
	case syntax.Motzkin:
		return walked(motzkinStep, func(n float64) float64 { return 1.5*n - 20 })
	case syntax.Derangements:
		return walked(derangementStep, func(n float64) float64 { return factorialBits(n) - 2 })
	case syntax.Superfactorial:
		return superfactorial()
	case syntax.Partitions:
		return new(partitionTable).at
	case syntax.Bell:
		return (&sumTriangle{}).at
	}
	return (&sumTriangle{isZigzag: true}).at
}

// A lucasStepper gives U(n), where U(0) = 0, U(1) = 1 and U(n+1) = p·U(n) + U(n-1).
// That is Fibonacci's sequence for p = 1, and Pell's for p = 2.
type lucasStepper struct {
	p, n       int64
	here, next Value
}

func (s *lucasStepper) at(b *Budget, n int64) Value {
	const nearby = 32 // Doubling costs about as much as this many additions, or more.
	growth := (float64(s.p) + math.Sqrt(float64(s.p*s.p+4))) / 2
	b.foreseeBits(float64(n-2) * math.Log2(growth))
	p, at := Int(s.p), s.n
	here, next := s.here, s.next
	if max(n-at, at-n) > nearby {
		here, next = Value{}, one
		for bit := bits.Len64(uint64(n)) - 1; bit >= 0; bit-- {
			// U(2m) = U(m)·(2U(m+1) - p·U(m)), and U(2m+1) = U(m)² + U(m+1)².
			even := b.Mul(here, b.Sub(b.Add(next, next), b.Mul(p, here)))
			here, next = even, b.Add(b.Mul(here, here), b.Mul(next, next))
			if n>>bit&1 == 1 {
				here, next = next, b.Add(b.Mul(p, next), here)
			}
		}
		at = n
	}
	for ; at < n; at++ {
		here, next = next, b.Add(b.Mul(p, next), here)
	}
	for ; at > n; at-- {
		here, next = b.Sub(next, b.Mul(p, here)), here
	}
	*s = lucasStepper{p: s.p, n: n, here: here, next: next}
	return here
}

// companion gives Lucas(n) = 2·Fibonacci(n+1) - Fibonacci(n).
func (s *lucasStepper) companion(b *Budget, n int64) Value {
	here := s.at(b, n)
	return b.Sub(b.Add(s.next, s.next), here)
}

func catalan() sequence {
	var central binomialStepper
	return func(b *Budget, n int64) Value {
		b.foreseeBits(float64(n))
		return b.Div(central.natural(b, 2*n, n), Int(n+1))
	}
}

// walked returns the sequence that starts at 1, and takes each term from the two
// before. leastBits bounds the length of a term from below.
func walked(step func(b *Budget, n int64, last, older Value) Value, leastBits func(n float64) float64) sequence {
	at, last, older := int64(0), one, Value{}
	return func(b *Budget, n int64) Value {
		if n == at-1 {
			return older
		}
		if n < at {
			at, last, older = 0, one, Value{}
		}
		b.foreseeBits(leastBits(float64(n)))
		b.Foresee(float64(n-at) * leastBits(float64(n)) / 64)
		for ; at < n; at++ {
			last, older = step(b, at+1, last, older), last
		}
		return last
	}
}

// motzkinStep follows (n+2)·M(n) = (2n+1)·M(n-1) + (3n-3)·M(n-2).
func motzkinStep(b *Budget, n int64, last, older Value) Value {
	return b.Div(b.Add(b.Mul(Int(2*n+1), last), b.Mul(Int(3*n-3), older)), Int(n+2))
}

// derangementStep follows D(n) = n·D(n-1) + (-1)^n.
func derangementStep(b *Budget, n int64, last, _ Value) Value {
	return b.Add(b.Mul(Int(n), last), Int(1-2*(n&1)))
}

func superfactorial() sequence {
	factorials := factorialStepper{stride: 1}
	at, last := int64(0), one
	return func(b *Budget, n int64) Value {
		// The last half of the factorials are each at least (n/2)!.
		b.foreseeBits(float64(n/2) * factorialBits(float64(n/2)))
		if n < at {
			at, last = 0, one
		}
		var product multiplier
		for i := at + 1; i <= n; i++ {
			product.times(b, factorials.at(b, i))
		}
		at, last = n, b.Mul(last, product.result(b))
		return last
	}
}

// A partitionTable grows by Euler's pentagonal theorem: p(n) is the sum, over k ≥ 1,
// of (-1)^(k+1)·(p(n - k(3k-1)/2) + p(n - k(3k+1)/2)).
type partitionTable struct{ values []*big.Int }

func (t *partitionTable) at(b *Budget, n int64) Value {
	// p(n) has about 3.7·√n bits, and is a sum of about 1.6·√n earlier values.
	words := math.Sqrt(float64(n)) / 20
	missing := max(0, float64(n)-float64(len(t.values)))
	b.Foresee(missing * math.Sqrt(float64(n)) * words / 2)
	b.ForeseeMemory(missing * words * 4)
	for m := len(t.values); int64(m) <= n; m++ {
		var sums [2]big.Int
		if m == 0 {
			sums[1].SetInt64(1)
		}
		for k := 1; k*(3*k-1)/2 <= m; k++ {
			sum, back := &sums[k&1], k*(3*k-1)/2
			sum.Add(sum, t.values[m-back])
			if back+k <= m {
				sum.Add(sum, t.values[m-back-k])
			}
			b.Spend(2 * int64(len(sum.Bits())))
		}
		value := new(big.Int).Sub(&sums[1], &sums[0])
		b.Hold(FromBig(value).Bytes())
		t.values = append(t.values, value)
	}
	return FromBig(t.values[n])
}

// A sumTriangle gives Bell's numbers or the zigzag numbers. In Aitken's triangle for
// the first and Seidel's for the second, each row is the running sums of the one
// before: from its last entry in Aitken's, and from 0 and backwards in Seidel's.
type sumTriangle struct {
	isZigzag bool
	row      []*big.Int
	held     int64 // the bytes of the row
	values   []Value
}

func (t *sumTriangle) at(b *Budget, n int64) Value {
	if n < int64(len(t.values)) {
		return t.values[n]
	}
	// Both numbers exceed (n/2)!, and the entries of a row are about as long.
	rowWords := float64(n) * factorialBits(float64(n/2)) / 64
	b.Foresee(float64(n-int64(len(t.values))) * rowWords / 2)
	b.ForeseeMemory(8*rowWords - float64(t.held))
	for int64(len(t.values)) <= n {
		value := one
		if len(t.row) > 0 {
			// All is paid for first, so that a failure leaves the row whole.
			words := int64(len(t.row)) * int64(len(t.row[len(t.row)-1].Bits())+1)
			b.Spend(words)
			b.Hold(8*words - t.held + t.values[len(t.values)-1].Bytes())
			t.held = 8 * words
			value = t.nextRow()
		} else {
			t.row = []*big.Int{big.NewInt(1)}
		}
		t.values = append(t.values, value)
	}
	return t.values[n]
}

func (t *sumTriangle) nextRow() Value {
	start := new(big.Int)
	if t.isZigzag {
		slices.Reverse(t.row)
	} else {
		start.Set(t.row[len(t.row)-1])
	}
	t.row = slices.Insert(t.row, 0, start)
	for i := 1; i < len(t.row); i++ {
		t.row[i].Add(t.row[i], t.row[i-1])
	}
	if t.isZigzag {
		return FromBig(new(big.Int).Set(t.row[len(t.row)-1]))
	}
	return FromBig(new(big.Int).Set(start))
}
