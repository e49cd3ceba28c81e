package check

import (
	"math/big"

	"github.com/summa/summa/internal/formula/syntax"
)

func (w *walker[T]) call(node *syntax.Node) func() T {
	switch node.Function {
	case syntax.Floor, syntax.Ceiling:
		return w.rounding(node)
	case syntax.Abs, syntax.Min, syntax.Max, syntax.GCD, syntax.LCM:
		return w.folded(node)
	case syntax.Binomial, syntax.Catalan:
		if !w.divides() {
			return w.undivided(node)
		}
	case syntax.Motzkin:
		if !w.divides() {
			return w.exactly(node)
		}
	}
	first, second := w.exact.of(node.Args[0]), w.exact.of(node.Args[len(node.Args)-1])
	switch node.Function {
	case syntax.Binomial:
		binomial := w.binomial()
		return func() T { return binomial(first(), second()) }
	case syntax.Stirling1, syntax.Stirling2:
		stirling := w.stirling(node.Function == syntax.Stirling1)
		return func() T { return stirling(first().index(), second().index()) }
	}
	sequence := w.sequence(node.Function)
	return func() T { return sequence(first().index()) }
}

func (w *walker[T]) rounding(node *syntax.Node) func() T {
	r, operand := w.rationals, node.Args[0]
	top, bottom := w.exact.of(operand), func() number { return number{word: 1} }
	if operand.Op == syntax.Divide {
		top, bottom = w.exact.of(operand.Args[0]), w.exact.of(operand.Args[1])
	}
	return func() T {
		x, y := top(), bottom()
		floor := r.floorOf(x, y)
		if node.Function == syntax.Ceiling && r.compare(r.mul(floor, y), x) != 0 {
			floor = r.add(floor, number{word: 1})
		}
		return w.ofNumber(floor)
	}
}

// folded evaluates min, max, gcd and lcm, and abs as the greater of x and -x.
func (w *walker[T]) folded(node *syntax.Node) func() T {
	r := w.rationals
	var operands []func() number
	for _, arg := range node.Args {
		operands = append(operands, w.exact.of(arg))
	}
	return func() T {
		result := operands[0]()
		if node.Function == syntax.Abs {
			result = r.fold(syntax.Max, result, r.neg(result))
		}
		for _, operand := range operands[1:] {
			result = r.fold(node.Function, result, operand())
		}
		return w.ofNumber(result)
	}
}

func (r rationals) fold(function syntax.Function, x, y number) number {
	switch function {
	case syntax.Min, syntax.Max:
		if (r.compare(x, y) > 0) == (function == syntax.Max) {
			return x
		}
		return y
	case syntax.LCM:
		if shared := r.fold(syntax.GCD, x, y); shared.sign() != 0 {
			multiple := r.mul(x, r.div(y, shared))
			return r.fold(syntax.Max, multiple, r.neg(multiple))
		}
		return number{}
	}
	if x.num == nil && y.num == nil {
		a, b := max(x.word, -x.word), max(y.word, -y.word)
		for a > 0 {
			a, b = b%a, a
		}
		return number{word: b}
	}
	r.expect(float64(x.length()) * float64(y.length()))
	return whole(new(big.Int).GCD(nil, nil, x.integer(), y.integer()))
}

// binomial returns the function binomial(n,k), in an arithmetic that divides.
func (w *walker[T]) binomial() func(n, k number) T {
	r, natural, fractional := w.rationals, w.naturalBinomial(), w.fractionalBinomial()
	return func(n, k number) T {
		if k.den != nil || k.sign() < 0 && n.sign() < 0 {
			fail("a binomial is not defined")
		}
		sign := w.ofWord(1)
		if n.den == nil && n.sign() < 0 {
			n, sign = r.add(k, r.neg(r.add(n, number{word: 1}))), w.pow(w.ofWord(-1), k)
		}
		if rest := r.add(n, r.neg(k)); n.den == nil && r.compare(rest, k) < 0 {
			k = rest
		}
		switch {
		case k.sign() < 0:
			return w.ofWord(0)
		case n.num == nil:
			return w.mul(sign, natural(n.word, k.word))
		}
		return w.mul(sign, fractional(r.settle(n), k.index()))
	}
}

// fractionalBinomial returns binomial(n,k) for k ≥ 0, and an n that is a fraction or is wide.
// Where n = p/q is a short fraction, a residue comes from the last one if that is near.
// No factor of the ratio between them is 0, since n is no integer.
func (w *walker[T]) fractionalBinomial() func(n number, k int64) T {
	// With parts of shortBits, and a k of no more, p - k·q fits a word.
	const nearby, shortBits = 8, 30
	var lastP, lastQ, lastK int64
	var last T
	scale := func(x T, up, down int64) T { return w.div(w.mul(x, w.ofWord(up)), w.ofWord(down)) }
	return func(n number, k int64) T {
		if w.isExact() || n.den == nil || max(n.num.BitLen(), n.den.BitLen()) > shortBits || k>>shortBits != 0 {
			return w.fallingOverFactorial(n, k)
		}
		p, q := n.num.Int64(), n.den.Int64()
		atP, atK, value := lastP, lastK, last
		if q != lastQ || (p-atP)%q != 0 || max((p-atP)/q, (atP-p)/q, k-atK, atK-k) > nearby {
			atP, atK, value = p, k, w.fallingOverFactorial(n, k)
		}
		for ; atP < p; atP += q {
			value = scale(value, atP+q, atP+q-atK*q)
		}
		for ; atP > p; atP -= q {
			value = scale(value, atP-atK*q, atP)
		}
		for ; atK < k; atK++ {
			value = scale(value, p-atK*q, (atK+1)*q)
		}
		for ; atK > k; atK-- {
			value = scale(value, atK*q, p-(atK-1)*q)
		}
		lastP, lastQ, lastK, last = p, q, k, value
		return value
	}
}

// fallingOverFactorial returns n(n-1)···(n-k+1)/k!. For n = p/q, that is the product of
// the integers p - i·q over that of the integers (i+1)·q.
func (w *walker[T]) fallingOverFactorial(n number, k int64) T {
	checkBits(float64(k))
	p, q := w.ofNumber(n), w.ofWord(1)
	if n.den != nil {
		p, q = w.ofNumber(whole(n.num)), w.ofNumber(whole(n.den))
	}
	return w.div(w.progression(p, w.neg(q), 0, k), w.progression(q, q, 0, k))
}

// progression returns the product of first + i·step, for i from low to below high. It
// multiplies halves, so that exact factors are of like length.
func (w *walker[T]) progression(first, step T, low, high int64) T {
	switch high - low {
	case 0:
		return w.ofWord(1)
	case 1:
		w.spend(1)
		return w.add(first, w.mul(step, w.ofWord(low)))
	}
	middle := (low + high) / 2
	return w.mul(w.progression(first, step, low, middle), w.progression(first, step, middle, high))
}

func (w *walker[T]) factorialOf(n int64) T {
	if w.factorials == nil {
		w.factorials = w.sequence(syntax.Factorial)
	}
	return w.factorials(n)
}

// naturalBinomial returns binomial(n,k) for 0 ≤ k ≤ n/2. A residue comes from a table of
// factorials, and an exact value from its neighbour where that was the last one.
func (w *walker[T]) naturalBinomial() func(n, k int64) T {
	const fewFactors, nearby = 4, 32
	var lastN, lastK int64
	last := w.ofWord(1)
	scale := func(x T, up, down int64) T { return w.div(w.mul(x, w.ofWord(up)), w.ofWord(down)) }
	return func(n, k int64) T {
		switch {
		case k <= fewFactors || !w.isExact() && n >= keptResidues:
			return w.fallingOverFactorial(number{word: n}, k)
		case !w.isExact():
			return w.div(w.factorialOf(n), w.mul(w.factorialOf(k), w.factorialOf(n-k)))
		}
		atN, atK, value := lastN, lastK, last
		if max(n-atN, atN-n, k-atK, atK-k) > nearby {
			checkBits(float64(k))
			w.expect(float64(k) * float64(k) / 256)
			top, bottom := new(big.Int).MulRange(n-k+1, n), new(big.Int).MulRange(1, k)
			atN, atK, value = n, k, w.ofNumber(w.rationals.over(top, bottom))
		}
		for ; atN < n; atN++ {
			value = scale(value, atN+1, atN+1-atK)
		}
		for ; atK < k; atK++ {
			value = scale(value, atN-atK, atK+1)
		}
		for ; atK > k; atK-- {
			value = scale(value, atK, atN-atK+1)
		}
		for ; atN > n; atN-- {
			value = scale(value, atN-atK, atN)
		}
		lastN, lastK, last = n, k, value
		return value
	}
}

// stirling returns Stirling's numbers of one kind. Entry d of column k is the number at
// (k+d, k), and no column is longer than the one before it.
func (w *walker[T]) stirling(isFirstKind bool) func(n, k int64) T {
	var columns [][]T
	return func(n, k int64) T {
		switch {
		case n < 0:
			fail("a Stirling number has a negative first argument")
		case k == n, k == 1 && n > 1 && !isFirstKind:
			return w.ofWord(1)
		case k <= 0 || k > n:
			return w.ofWord(0)
		}
		w.expect(float64(k) * float64(n-k))
		for int64(len(columns)) <= k {
			w.keep(64)
			columns = append(columns, []T{w.ofWord(1)})
		}
		first := k
		for first > 0 && int64(len(columns[first-1])) <= n-k {
			first--
		}
		for j := first; j <= k; j++ {
			for d := int64(len(columns[j])); d <= n-k; d++ {
				w.spend(1)
				weight, value := j, w.ofWord(0)
				if isFirstKind {
					weight = 1 - j - d
				}
				if j > 0 {
					value = w.add(columns[j-1][d], w.mul(columns[j][d-1], w.ofWord(weight)))
				}
				w.keep(w.bytes(value))
				columns[j] = append(columns[j], value)
			}
		}
		return columns[k][n-k]
	}
}
