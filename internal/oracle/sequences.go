package oracle

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/grid"
)

// sequences are the OEIS ids, each in the OEIS's own indexing.
var sequences = map[string]func(*Modulus) Cursor{
	"A000290": fixed(power, 2),
	"A000578": fixed(power, 3),
	"A000583": fixed(power, 4),
	"A000584": fixed(power, 5),
	"A001014": fixed(power, 6),
	"A001015": fixed(power, 7),
	"A001016": fixed(power, 8),
	"A008454": fixed(power, 10),
	"A010801": fixed(power, 13),
	"A000079": along(power, func(n int64) grid.Point { return grid.Point{n, 2} }),
	"A000244": along(power, func(n int64) grid.Point { return grid.Point{n, 3} }),
	"A000142": fixed(multifactorial, 1),
	"A001147": fixed(multifactorial, 2),
	"A007559": fixed(multifactorial, 3),
	"A007696": fixed(multifactorial, 4),
	"A000178": superfactorial,
	"A010790": adjacentFactorials,
	"A000108": convolution(2, 1, 0),
	"A000245": convolution(2, 3, 1),
	"A002057": convolution(2, 4, 0),
	"A000344": convolution(2, 5, 2),
	"A003517": convolution(2, 6, 2),
	"A001764": convolution(3, 1, 0),
	"A002293": convolution(4, 1, 0),
	"A002294": convolution(5, 1, 0),
	"A002295": convolution(6, 1, 0),
	"A002296": convolution(7, 1, 0),
	"A000045": fibonacci,
	"A000111": zigzag,
	"A000217": fixed(polygonal, 3),
	"A000326": fixed(polygonal, 5),
	"A000384": fixed(polygonal, 6),
	"A000566": fixed(polygonal, 7),
	"A005449": halfQuadratic(3),
	"A005475": halfQuadratic(5),
	"A000292": along(quotientOf(multiset), func(n int64) grid.Point { return grid.Point{n, 3} }),
	"A000332": along(quotientOf(binomial), func(n int64) grid.Point { return grid.Point{n, 4} }),
	"A007318": pascal,
	"A125714": stirling,
}

// nestedSequences are the ids that only a nested sum gives. They need their
// range, since a sum is worked out for many rows at once.
var nestedSequences = map[string]func(*Modulus, grid.Range) (func() Cursor, error){
	// Chains from i_0 = 1, with 1 ≤ i_j ≤ 2·i_(j-1).
	"A002449": shiftedSum(SumSpec{First: "1..2", Lower: "1", Upper: "2*i"}),
	// Chains from 1, 0, each at most the sum of the two before it.
	"A137273": shiftedSum(SumSpec{First: "0..0", Upper: "j == 1 ? 1 : prev+i"}),
	"A125860": antidiagonals,
}

// fixed is a family of two axes, with the first held at one value.
func fixed(family func(*Modulus) Cursor, first int64) func(*Modulus) Cursor {
	return along(family, func(n int64) grid.Point { return grid.Point{first, n} })
}

// convolution is Fuss-Catalan numbers that start at the index shift, after zeros.
func convolution(p, r, shift int64) func(*Modulus) Cursor {
	return quotientOf(func(m *Modulus, point *grid.Point) quotient {
		if point[0] < shift {
			return quotient{}
		}
		return fussCatalan(m, &grid.Point{p, r, point[0] - shift})
	})
}

// halfQuadratic is n(cn+1)/2, for an odd c.
func halfQuadratic(c uint64) func(*Modulus) Cursor {
	return func(m *Modulus) Cursor {
		return formula(func(p *grid.Point) uint64 {
			n := uint64(p[0])
			return m.Add(m.Mul(m.pairs(n), c), m.Mul(m.reduce(n), (c+1)/2))
		})
	}
}

// A triangle finds an index's place in rows of 1, 2, 3, ... entries, all from 0.
type triangle struct{ row, start int64 }

func (t *triangle) place(index int64) (row, column int64) {
	if index < t.start || index-t.start > t.row {
		root := new(big.Int).Lsh(big.NewInt(index), 3)
		t.row = (root.Sqrt(root.Add(root, big.NewInt(1))).Int64() - 1) / 2
		t.start = (t.row + 1) / 2 * (t.row | 1)
	}
	return t.row, index - t.start
}

func pascal(m *Modulus) Cursor {
	var t triangle
	return along(quotientOf(binomial), func(index int64) grid.Point {
		n, k := t.place(index)
		return grid.Point{n, k}
	})(m)
}

// stirling lists the coefficients of (x+1)(x+2)···(x+n) but the leading one, for n ≥ 1.
func stirling(m *Modulus) Cursor {
	var t triangle
	coefficients := []uint64{1}
	return stepper(func(ctx context.Context, p *grid.Point) (uint64, error) {
		row, column := t.place(p[0] - 1)
		if err := checkSteps(float64(row) * float64(row) / 2); err != nil {
			return 0, err
		}
		if int64(len(coefficients)) > row+2 {
			coefficients = append(coefficients[:0], 1)
		}
		for n := uint64(len(coefficients)); n < uint64(row+2); n++ {
			if err := ctx.Err(); err != nil {
				return 0, err
			}
			lower := uint64(0)
			for k, c := range coefficients {
				coefficients[k], lower = m.Add(m.Mul(c, n), lower), c
			}
			coefficients = append(coefficients, 1)
		}
		return coefficients[column], nil
	}).fill
}

// shiftedSum is a sequence whose term n is n-1 nested sums, and whose term 0 is 1.
func shiftedSum(spec SumSpec) func(*Modulus, grid.Range) (func() Cursor, error) {
	return func(m *Modulus, r grid.Range) (func() Cursor, error) {
		depth := func(n int64) int64 { return max(n, 1) - 1 }
		sum, err := newSumTable(m, spec, grid.Range{First: depth(r.First), Last: depth(r.Last)}, grid.Range{})
		sequence := along(sum.cursor, func(n int64) grid.Point { return grid.Point{depth(n)} })
		return func() Cursor { return sequence(m) }, err
	}
}

// antidiagonals flattens the array T(n,k) = T(n-1,k) + ... + T(n-1,2k).
func antidiagonals(m *Modulus, r grid.Range) (func() Cursor, error) {
	last, _ := new(triangle).place(r.Last)
	side := grid.Range{Last: last}
	sum, err := newSumTable(m, SumSpec{First: "x..2*x", Lower: "i", Upper: "2*i"}, side, side)
	return func() Cursor {
		var t triangle
		return along(sum.cursor, func(index int64) grid.Point {
			diagonal, k := t.place(index)
			return grid.Point{diagonal - k, k}
		})(m)
	}, err
}
