package family

import (
	"math"
	"math/big"

	"github.com/summa/summa/internal/grid"
)

// This file gives each family by its textbook formula, in the plainest arithmetic.

func bigOf(v int64) *big.Int { return big.NewInt(v) }

// factorsOf multiplies first, first+step, and so on.
func factorsOf(first, step *big.Int, count int64) *big.Int {
	z, term := bigOf(1), new(big.Int).Set(first)
	for range count {
		z.Mul(z, term)
		term.Add(term, step)
	}
	return z
}

func plainFactorial(n int64) *big.Int { return new(big.Int).MulRange(1, n) }

func plainBinomial(n *big.Int, k int64) *big.Int {
	if rest := new(big.Int).Sub(n, bigOf(k)); n.Sign() >= 0 && rest.Sign() < 0 {
		return bigOf(0)
	} else if n.Sign() >= 0 && rest.Cmp(bigOf(k)) < 0 {
		k = rest.Int64()
	}
	z := factorsOf(n, bigOf(-1), k)
	return z.Quo(z, plainFactorial(k))
}

func mulPlus(a, b, c int64) *big.Int {
	return new(big.Int).Add(new(big.Int).Mul(bigOf(a), bigOf(b)), bigOf(c))
}

var plainZigzags = func() (numbers []*big.Int) {
	row := []*big.Int{bigOf(1)}
	for range 400 {
		numbers = append(numbers, row[len(row)-1])
		next := []*big.Int{bigOf(0)}
		for i := range row {
			next = append(next, new(big.Int).Add(next[i], row[len(row)-1-i]))
		}
		row = next
	}
	return numbers
}()

const anyValue = math.MaxInt64

// A textbook is a family, its formula, and the greatest magnitude that a test may take on each axis.
type textbook struct {
	family *Family
	most   []int64
	value  func(p grid.Point) *big.Int
}

var textbooks = map[string]textbook{
	"power": {Power, []int64{60, anyValue}, func(p grid.Point) *big.Int {
		return new(big.Int).Exp(bigOf(p[1]), bigOf(p[0]), nil)
	}},
	"long": {Long, []int64{anyValue, anyValue, 30, anyValue}, func(p grid.Point) *big.Int {
		z := mulPlus(p[3], 1, 1)
		return z.Exp(z, bigOf(p[2]), nil).Mul(z, mulPlus(p[1], p[3], p[0]))
	}},
	"factorial": {Factorial, []int64{900}, func(p grid.Point) *big.Int { return plainFactorial(p[0]) }},
	"factorial-pair": {FactorialPair, []int64{300}, func(p grid.Point) *big.Int {
		return new(big.Int).Mul(plainFactorial(p[0]), plainFactorial(p[0]+1))
	}},
	"multifactorial": {Multifactorial, []int64{anyValue, 60}, func(p grid.Point) *big.Int {
		return factorsOf(bigOf(1), bigOf(p[0]), p[1])
	}},
	"rising": {Rising, []int64{anyValue, 60}, func(p grid.Point) *big.Int {
		return factorsOf(bigOf(p[0]), bigOf(1), p[1])
	}},
	"falling": {Falling, []int64{anyValue, 60}, func(p grid.Point) *big.Int {
		return factorsOf(bigOf(p[0]), bigOf(-1), p[1])
	}},
	"superfactorial": {Superfactorial, []int64{60}, func(p grid.Point) *big.Int {
		z := bigOf(1)
		for k := range p[0] {
			z.Mul(z, plainFactorial(k+1))
		}
		return z
	}},
	"binomial": {Binomial, []int64{anyValue, 300}, func(p grid.Point) *big.Int {
		return plainBinomial(bigOf(p[0]), p[1])
	}},
	"multiset": {Multiset, []int64{anyValue, 80}, func(p grid.Point) *big.Int {
		z := factorsOf(bigOf(p[0]), bigOf(1), p[1])
		return z.Quo(z, plainFactorial(p[1]))
	}},
	"catalan": {Catalan, []int64{900}, func(p grid.Point) *big.Int { return plainCatalan(p[0]) }},
	"catalan-difference": {CatalanDifference, []int64{300}, func(p grid.Point) *big.Int {
		return new(big.Int).Sub(plainCatalan(p[0]+1), plainCatalan(p[0]))
	}},
	"fuss-catalan": {FussCatalan, []int64{anyValue, anyValue, 90}, func(p grid.Point) *big.Int {
		top := mulPlus(p[0], p[2], p[1])
		z := plainBinomial(top, p[2])
		return z.Mul(z, bigOf(p[1])).Quo(z, top)
	}},
	"fibonacci": {Fibonacci, []int64{1500}, func(p grid.Point) *big.Int {
		current, next := bigOf(0), bigOf(1)
		for range p[0] {
			current, next = next, current.Add(current, next)
		}
		for range -p[0] {
			current, next = next.Sub(next, current), current
		}
		return current
	}},
	"zigzag": {Zigzag, []int64{399}, func(p grid.Point) *big.Int { return plainZigzags[p[0]] }},
	"polygonal": {Polygonal, []int64{anyValue, anyValue}, func(p grid.Point) *big.Int {
		z := plainBinomial(bigOf(p[1]), 2)
		return z.Mul(z, bigOf(p[0]-2)).Add(z, bigOf(p[1]))
	}},
	"second-pentagonal": {SecondPolygonal(3, ""), []int64{anyValue}, func(p grid.Point) *big.Int {
		z := mulPlus(3, p[0], 1)
		return z.Mul(z, bigOf(p[0])).Rsh(z, 1)
	}},
}

func plainCatalan(n int64) *big.Int {
	z := new(big.Int).Binomial(2*n, n)
	return z.Quo(z, bigOf(n+1))
}
