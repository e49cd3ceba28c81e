package triangle

import (
	"math"

	"github.com/summa/summa/internal/formula/syntax"
)

// maxDegree is the greatest power of n or of k in a polynomial.
const maxDegree = 8

// A polynomial has the coefficient of k^i·n^j at [i][j]. Every one is exact, and far
// enough below 2^63 that sums and products of two can be checked in floating point.
type polynomial [maxDegree + 1][maxDegree + 1]int64

// wordLimit is a magnitude that is sure to fit an int64, even if it was estimated.
const wordLimit = 1 << 62

// polynomialOf expands a node, if it is a polynomial with small integer coefficients.
func polynomialOf(node *syntax.Node) (p polynomial, ok bool) {
	switch node.Op {
	case syntax.Number:
		p[0][0] = node.Value.Int64()
		return p, node.Value.IsInt64() && p[0][0] < wordLimit
	case syntax.Variable:
		if node.Slot == syntax.SlotN {
			p[0][1] = 1
		} else {
			p[1][0] = 1
		}
		return p, node.Slot <= syntax.SlotK
	case syntax.Negate:
		a, ok := polynomialOf(node.Args[0])
		return p, ok && p.addProduct(&a, &polynomial{{-1}})
	case syntax.Add, syntax.Subtract, syntax.Multiply, syntax.Power:
		a, ok := polynomialOf(node.Args[0])
		if !ok {
			return p, false
		}
		b, ok := polynomialOf(node.Args[1])
		if !ok {
			return p, false
		}
		return combine(node.Op, &a, &b)
	}
	return p, false
}

func combine(op syntax.Op, a, b *polynomial) (p polynomial, ok bool) {
	switch op {
	case syntax.Add:
		ok = a.addProduct(b, &polynomial{{1}})
		return *a, ok
	case syntax.Subtract:
		ok = a.addProduct(b, &polynomial{{-1}})
		return *a, ok
	case syntax.Multiply:
		ok = p.addProduct(a, b)
		return p, ok
	}
	exponent := b[0][0]
	if !b.isConstant() || exponent < 0 || exponent > maxDegree {
		return p, false
	}
	p[0][0] = 1
	for range exponent {
		if p, ok = combine(syntax.Multiply, &p, a); !ok {
			return p, false
		}
	}
	return p, true
}

// addProduct adds a·b, and reports whether the degrees and the coefficients stayed small.
func (p *polynomial) addProduct(a, b *polynomial) bool {
	for i := range a {
		for j, c := range &a[i] {
			if c != 0 && !p.addShifted(b, c, i, j) {
				return false
			}
		}
	}
	return true
}

// addShifted adds b·factor·k^byK·n^byN.
func (p *polynomial) addShifted(b *polynomial, factor int64, byK, byN int) bool {
	for i := range b {
		for j, c := range &b[i] {
			if c == 0 {
				continue
			}
			if max(i+byK, j+byN) > maxDegree {
				return false
			}
			sum := &p[i+byK][j+byN]
			if math.Abs(float64(*sum))+math.Abs(float64(c)*float64(factor)) >= wordLimit {
				return false
			}
			*sum += c * factor
		}
	}
	return true
}

func (p *polynomial) isConstant() bool { return *p == polynomial{{p[0][0]}} }

// degreeInK is 0 for the polynomial 0.
func (p *polynomial) degreeInK() int {
	degree := maxDegree
	for degree > 0 && p[degree] == [maxDegree + 1]int64{} {
		degree--
	}
	return degree
}

// fitsWords reports whether the value fits a word wherever |n| and |k| are within bounds.
func (p *polynomial) fitsWords(n, k float64) bool {
	var bound float64
	for i := range p {
		for j, c := range &p[i] {
			if c != 0 {
				bound += math.Abs(float64(c)) * math.Pow(k, float64(i)) * math.Pow(n, float64(j))
			}
		}
	}
	return bound < wordLimit
}

// A wordPolynomial is one whose values fit words. It is evaluated a row at a time.
type wordPolynomial struct {
	inN [][]int64 // the coefficient of each power of k, as a polynomial in n
	inK []int64   // the same at the current n
}

func newWordPolynomial(p *polynomial) wordPolynomial {
	var w wordPolynomial
	for i := range p.degreeInK() + 1 {
		inN := p[i][:]
		for len(inN) > 1 && inN[len(inN)-1] == 0 {
			inN = inN[:len(inN)-1]
		}
		w.inN = append(w.inN, inN)
	}
	w.inK = make([]int64, len(w.inN))
	return w
}

func (w *wordPolynomial) setN(n int64) {
	for i, inN := range w.inN {
		w.inK[i] = horner(inN, n)
	}
}

func (w *wordPolynomial) at(k int64) int64 { return horner(w.inK, k) }

func horner(coefficients []int64, x int64) (value int64) {
	for i := len(coefficients) - 1; i >= 0; i-- {
		value = value*x + coefficients[i]
	}
	return value
}
