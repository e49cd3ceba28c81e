package families

import (
	"math/big"

	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/exact"
	"github.com/summa/summa/internal/oracle/newton"
	"github.com/summa/summa/internal/oracle/residue"
	"github.com/summa/summa/internal/oracle/sums"
)

// sequences are the OEIS ids that the catalog does not draw from a family or a formula,
// each in the OEIS's own indexing.
var sequences = map[string]family{
	"A000245": convolution(2, 3, 1),
	"A005449": halfQuadratic(3),
	"A005475": halfQuadratic(5),
	"A010790": adjacentFactorials,
	"A125714": stirling,
	"A125860": antidiagonals,
}

// shiftedSums are the ids whose term n is n-1 nested sums, and whose term 0 is 1.
var shiftedSums = map[string]sums.Spec{
	// Chains from i_0 = 1, with 1 ≤ i_j ≤ 2·i_(j-1).
	"A002449": {First: "1..2", Lower: "1", Upper: "2*i"},
	// Chains from 1, 0, each at most the sum of the two before it.
	"A137273": {First: "0..0", Upper: "j == 1 ? 1 : prev+i"},
}

func shiftedSum(spec sums.Spec, m *residue.Modulus, indices grid.Range) (func() Cursor, error) {
	levels := func(index int64) int64 { return max(index, 1) - 1 }
	table, err := sums.New(m, spec, grid.Range{First: levels(indices.First), Last: levels(indices.Last)}, grid.Range{})
	if err != nil {
		return nil, err
	}
	return func() Cursor {
		return placed(table.Cursor(), func(index int64) grid.Point { return grid.Point{levels(index)} })
	}, nil
}

// A triangle finds an index's place in rows of 1, 2, 3, ... entries, all counted from 0.
type triangle struct{ row, start int64 }

func (t *triangle) place(index int64) (row, column int64) {
	if index < t.start || index-t.start > t.row {
		// Row r starts at r(r+1)/2, so the row is (√(8·index+1) - 1)/2, rounded down.
		root := new(big.Int).Lsh(big.NewInt(index), 3)
		root.Add(root, big.NewInt(1))
		t.row = (root.Sqrt(root).Int64() - 1) / 2
		t.start = int64(uint64(t.row) * uint64(t.row+1) / 2)
	}
	return t.row, index - t.start
}

// stirling lists the coefficients of (x+1)(x+2)···(x+n) but the leading one, for n ≥ 1.
func stirling(m *residue.Modulus) Cursor {
	var t triangle
	coefficients := []uint64{1}
	return stepwise(func(meter *effort.Meter, p *grid.Point) (uint64, error) {
		row, column := t.place(p[0] - 1)
		n := row + 1
		if int64(len(coefficients)-1) > n {
			coefficients = append(coefficients[:0], 1)
		}
		from := int64(len(coefficients) - 1)
		if err := meter.Expect(float64(n-from) * float64(n+from) / 2); err != nil {
			return 0, err
		}
		for factor := from + 1; factor <= n; factor++ {
			var lower uint64
			for k, coefficient := range coefficients {
				coefficients[k] = m.Add(m.Mul(coefficient, uint64(factor)), lower)
				lower = coefficient
			}
			coefficients = append(coefficients, 1)
			if err := meter.Spend(len(coefficients)); err != nil {
				return 0, err
			}
		}
		return coefficients[column], nil
	})
}

// antidiagonals flattens the array T(n,k) = T(n-1,k) + ... + T(n-1,2k), with T(0,k) = 1.
// Its row n is a polynomial in k of degree n.
func antidiagonals(m *residue.Modulus) Cursor {
	var t triangle
	basis := newton.NewBasis(m)
	var rows []*newton.Summer
	at := func(meter *effort.Meter, n, k int64) (uint64, error) {
		if n == 0 {
			return 1, nil
		}
		return rows[n-1].Over(meter, exact.Interval{Low: exact.Of(k), High: exact.Of(2 * k)})
	}
	return stepwise(func(meter *effort.Meter, p *grid.Point) (uint64, error) {
		diagonal, k := t.place(p[0])
		n := diagonal - k
		// Row r takes a few times r² steps.
		known := float64(len(rows))
		if err := meter.Expect(max(0, float64(n)*float64(n)*float64(n)-known*known*known)); err != nil {
			return 0, err
		}
		for row := int64(len(rows)); row < n; row++ {
			values := make([]uint64, row+1)
			for column := range values {
				var err error
				if values[column], err = at(meter, row, int64(column)); err != nil {
					return 0, err
				}
			}
			polynomial, err := basis.Interpolate(meter, exact.Of(0), values)
			if err != nil {
				return 0, err
			}
			rows = append(rows, polynomial.Summer())
		}
		return at(meter, n, k)
	})
}
