package oracle

import (
	"math/big"
	"slices"

	"github.com/summa/summa/internal/expr"
)

// notPolynomial is a degree past any that could be carried.
const notPolynomial = 1 << 20

// degree bounds a tree's total degree in the varying names. It evaluates in the
// scope what depends on none of them.
func degree(node *expr.Node, varying []int, at *scope) int {
	if !node.Uses(varying...) {
		return 0
	}
	of := func(arg int) int { return degree(node.Args[arg], varying, at) }
	switch {
	case node.Op == expr.Name:
		return 1
	case node.Op == expr.Neg:
		return of(0)
	case node.Op == expr.Add, node.Op == expr.Sub:
		return max(of(0), of(1))
	case node.Op == expr.Mul:
		return min(of(0)+of(1), notPolynomial)
	case node.Op == expr.Pow && !node.Args[1].Uses(varying...):
		exponent := greater(word(1), lesser(compile(node.Args[1])(at), word(notPolynomial)))
		return int(min(int64(of(0))*exponent.small, notPolynomial))
	case node.Op == expr.If && !node.Args[0].Uses(varying...):
		if compile(node.Args[0])(at).sign() != 0 {
			return of(1)
		}
		return of(2)
	}
	return notPolynomial
}

// differences replaces a polynomial's values at 0, 1, 2, ... by its forward
// differences at 0. Those are its coefficients over C(y,0), C(y,1), ..., a form
// that needs no division, and in which summing the polynomial is a shift.
func (m *Modulus) differences(values []uint64) {
	for order := 1; order < len(values); order++ {
		for k := len(values) - 1; k >= order; k-- {
			values[k] = m.Sub(values[k], values[k-1])
		}
	}
}

func (m *Modulus) dot(a, b []uint64) (total uint64) {
	for i, v := range a {
		total = m.Add(total, m.Mul(v, b[i]))
	}
	return total
}

// binomials finds C(y,0), C(y,1), ... for any integer y, and remembers them.
type binomials struct {
	*fraction
	known  map[integerKey][]uint64
	stored int
	units  []uint64
	spare  []uint64
}

func newBinomials(m *Modulus) *binomials {
	return &binomials{fraction: newFraction(m), known: map[integerKey][]uint64{}}
}

// row returns at least count of them, which last until the next call.
func (b *binomials) row(y integer, count int) []uint64 {
	const remembered, short, near = 1 << 23, 32, 1 << 10
	if y.large == nil && count < short && y.small > near { // cheap, and unlikely to come again
		b.spare = zeroed(b.spare, count)
		b.fillSmall(b.spare, y.small)
		return b.spare
	}
	key := y.key()
	row := b.known[key]
	if len(row) >= count {
		return row
	}
	if len(row) > 0 {
		count *= 2 // it is being asked for at ever higher degrees
	}
	row = make([]uint64, count)
	if y.large != nil {
		b.fillLarge(row, y.large)
	} else {
		b.fillSmall(row, y.small)
	}
	if b.stored += count + 16; b.stored > remembered {
		b.known, b.stored = map[integerKey][]uint64{}, 0
	}
	b.known[key] = row
	return row
}

func (b *binomials) fillSmall(row []uint64, y int64) {
	if y >= 0 && y < int64(len(row)) {
		row = row[:y+1] // the rest are 0
	}
	b.reset()
	b.units = slices.Grow(b.units[:0], len(row))[:len(row)]
	row[0], b.units[0] = 1, 1
	for k := uint64(1); k < uint64(len(row)); k++ {
		factor := uint64(y) - (k - 1)
		if y < 0 {
			factor = -factor
		}
		b.put(above, 0, factor)
		b.put(below, 0, k)
		if row[k], b.units[k] = b.parts(); y < 0 && k%2 == 1 {
			row[k] = b.m.Sub(0, row[k])
		}
	}
	b.m.divideAll(row, b.units)
}

// fillLarge works modulo M·K!, from which each k! up to K! can be divided out.
func (b *binomials) fillLarge(row []uint64, y *big.Int) {
	room := new(big.Int).MulRange(1, int64(len(row)))
	room.Mul(room, new(big.Int).SetUint64(b.m.m))
	factor, value := new(big.Int).Mod(y, room), big.NewInt(1)
	for k := range row {
		row[k] = b.m.reduceInteger(fromBig(value))
		next := big.NewInt(int64(k + 1))
		value.Mod(value.Mul(value, factor), room).Quo(value, next)
		room.Quo(room, next)
		factor.Sub(factor, big.NewInt(1))
	}
}
