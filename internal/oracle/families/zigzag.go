package families

import (
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/exact"
	"github.com/summa/summa/internal/oracle/newton"
	"github.com/summa/summa/internal/oracle/residue"
)

// lastZigzag is past every value that a table can hold. The value at n is about
// (2n/πe)^n, which from here on has more than 5n digits.
const lastZigzag = engine.MaxDigits / 5

// zigzag has two ways to a row. Climbing Entringer's triangle takes n²/2 steps, and
// passes every row on the way. Euler's sum takes about n·log n steps for each row. It
// is used until it has cost as much as the climb would.
func zigzag(m *residue.Modulus) Cursor {
	row := []uint64{1} // of the triangle; its last entry is the value at len(row)-1
	var summed float64 // the steps of Euler's sums since the last climb
	basis := newton.NewBasis(m)
	return stepwise(func(meter *effort.Meter, p *grid.Point) (uint64, error) {
		n := p[0]
		if m.IsRandom() && n > lastZigzag {
			return 0, ErrTooLong
		}
		from := int64(len(row) - 1)
		if n < from {
			from = 0
		}
		climb := float64(n-from) * (float64(n) + float64(from)) / 2
		sum := float64(n) * eulerTermSteps(n)
		// The sum divides by 2, and holds a word for each term.
		if m.Value()%2 == 1 && n <= lastZigzag && (summed+sum < climb || climb > effort.Limit) {
			summed += sum
			return zigzagBySum(m, meter, basis, uint64(n))
		}
		if err := meter.Expect(climb); err != nil {
			return 0, err
		}
		summed = 0
		if from == 0 {
			row = append(row[:0], 1)
		}
		for int64(len(row)-1) < n {
			row = nextEntringerRow(m, row)
			if err := meter.Spend(len(row)); err != nil {
				return 0, err
			}
		}
		return row[n], nil
	})
}

// nextEntringerRow replaces a row by its running sums from its far end, after a 0.
func nextEntringerRow(m *residue.Modulus, row []uint64) []uint64 {
	row = append(row, 0)
	slices.Reverse(row)
	var total uint64
	for k, entry := range row {
		total = m.Add(total, entry)
		row[k] = total
	}
	return row
}

// eulerTermSteps is the cost of one term, which is mostly that of its power. Each bit of
// the exponent takes up to two multiplications, that wait for one another.
func eulerTermSteps(n int64) float64 {
	const stepsPerBit = 8
	return float64(stepsPerBit * bits.Len64(uint64(n)))
}

// zigzagBySum uses Euler's polynomials E_n, whose generating function is
// 2e^(xt)/(e^t+1). Expanding that in powers of e^t-1 gives
//
//	2^n·E_n(x) = Σ (-1)^j·(x+j)^n·T(j) over j = 0..n,  where T(j) = Σ C(n+1,i) over i > j.
//
// The zigzag number is (-1)^⌊n/2⌋ times that, at x = 1 for an odd n and x = 1/2 for an
// even one. The modulus must be odd.
func zigzagBySum(m *residue.Modulus, meter *effort.Meter, basis *newton.Basis, n uint64) (uint64, error) {
	termSteps := eulerTermSteps(int64(n))
	if err := meter.Expect(float64(n) * termSteps); err != nil {
		return 0, err
	}
	x := uint64(1)
	if n%2 == 0 {
		x = m.Divide(1, 2)
	}
	choose := basis.Row(exact.Of(int64(n+1)), int(n+2))
	var tail, total uint64
	for j := int(n); j >= 0; j-- {
		tail = m.Add(tail, choose[j+1])
		term := m.Mul(m.Pow(x+uint64(j), n), tail)
		total = m.Add(total, m.Alternate(term, uint64(j)))
		if err := meter.Spend(int(termSteps)); err != nil {
			return 0, err
		}
	}
	return m.Alternate(total, n/2), nil
}
