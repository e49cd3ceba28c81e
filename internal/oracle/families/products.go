package families

import (
	"context"

	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/factorials"
	"github.com/summa/summa/internal/oracle/residue"
)

// A signedQuotient is a quotient of factorials, negated so many times.
type signedQuotient struct {
	factorials.Quotient
	negations uint64
}

// quotients is the family whose value at each point is a quotient of factorials.
func quotients(shape func(*residue.Modulus, *grid.Point) signedQuotient) family {
	return func(m *residue.Modulus) Cursor {
		slider := factorials.NewSlider(m)
		var units []uint64
		return func(ctx context.Context, out []uint64, points []grid.Point) error {
			meter := effort.Start(ctx, activity)
			units = units[:0]
			for i := range points {
				q := shape(m, &points[i])
				if err := checkFactors(m, q.Length); err != nil {
					return err
				}
				value, unit, err := slider.Parts(meter, &q.Quotient)
				if err != nil {
					return err
				}
				out[i] = m.Alternate(value, q.negations)
				units = append(units, unit)
			}
			m.DivideAll(out, units)
			return nil
		}
	}
}

// consecutive is the product of the count integers after start.
func consecutive(m *residue.Modulus, start, count uint64) factorials.Quotient {
	if m.DividesFactorial(count) {
		return factorials.Quotient{}
	}
	return factorials.Quotient{Scale: 1, Start: residue.Word(start), Length: count}
}

// rising is x(x+1)···(x+n-1).
func rising(m *residue.Modulus, p *grid.Point) signedQuotient {
	x, n := magnitude(p[0]), uint64(p[1])
	switch {
	case p[0] > 0:
		return signedQuotient{Quotient: consecutive(m, x-1, n)}
	case n > x:
		return signedQuotient{} // One of the factors is 0.
	}
	return signedQuotient{consecutive(m, x-n, n), n}
}

// falling is x(x-1)···(x-n+1), whose factors are the negatives of rising's from -x.
func falling(m *residue.Modulus, p *grid.Point) signedQuotient {
	q := rising(m, &grid.Point{-p[0], p[1]})
	q.negations += uint64(p[1])
	return q
}

// choose is C(n,k), with as few factors as its symmetry allows.
func choose(n, k uint64) factorials.Quotient {
	if k > n {
		return factorials.Quotient{}
	}
	k = min(k, n-k)
	return factorials.Quotient{Scale: 1, Start: residue.Word(n - k), Length: k, Divisor: k}
}

// binomial is C(n,k). For a negative n that is (-1)^k·C(k-n-1, k).
func binomial(_ *residue.Modulus, p *grid.Point) signedQuotient {
	n, k := magnitude(p[0]), uint64(p[1])
	if p[0] < 0 {
		return signedQuotient{choose(n+k-1, k), k}
	}
	return signedQuotient{Quotient: choose(n, k)}
}

// multiset is C(n+k-1, k), and 1 at k = 0.
func multiset(_ *residue.Modulus, p *grid.Point) signedQuotient {
	n, k := uint64(p[0]), uint64(p[1])
	return signedQuotient{Quotient: choose(max(n+k, 1)-1, k)}
}

// fussCatalan is r·C(pn+r, n)/(pn+r), which is r·((p-1)n+r+1)···(pn+r-1) / n!.
func fussCatalan(_ *residue.Modulus, point *grid.Point) signedQuotient {
	p, r, n := uint64(point[0]), uint64(point[1]), uint64(point[2])
	if p == 1 || n == 0 {
		return signedQuotient{Quotient: choose(n+r-1, n)}
	}
	start := residue.Times(p-1, n).Plus(r)
	return signedQuotient{Quotient: factorials.Quotient{Scale: r, Start: start, Length: n - 1, Divisor: n}}
}

// convolution is Fuss-Catalan numbers that start at the index shift, after zeros.
func convolution(p, r, shift int64) family {
	return quotients(func(m *residue.Modulus, point *grid.Point) signedQuotient {
		if point[0] < shift {
			return signedQuotient{}
		}
		return fussCatalan(m, &grid.Point{p, r, point[0] - shift})
	})
}

// multifactorial is 1·(k+1)·(2k+1)···((n-1)k+1).
func multifactorial(m *residue.Modulus) Cursor {
	products := factorials.NewMultifactorial(m)
	return stepwise(func(meter *effort.Meter, p *grid.Point) (uint64, error) {
		k, n := uint64(p[0]), uint64(p[1])
		if k == 0 {
			return 1, nil
		}
		if err := checkFactors(m, n); err != nil {
			return 0, err
		}
		return products.At(meter, k, n)
	})
}

// factorial is n!.
func factorial(m *residue.Modulus) Cursor {
	return placed(multifactorial(m), func(n int64) grid.Point { return grid.Point{1, n} })
}

// adjacentFactorials is n!·(n+1)!.
func adjacentFactorials(m *residue.Modulus) Cursor {
	inner := factorial(m)
	return func(ctx context.Context, out []uint64, points []grid.Point) error {
		if err := inner(ctx, out, points); err != nil {
			return err
		}
		for i := range points {
			out[i] = m.Mul(m.Mul(out[i], out[i]), uint64(points[i][0])+1)
		}
		return nil
	}
}

// superfactorial is 1!·2!···n!.
func superfactorial(m *residue.Modulus) Cursor {
	// A prime p divides every factorial from p! on, so p^e divides the product at p+e-1.
	var vanishesAt uint64
	for _, p := range m.Primes() {
		vanishesAt = max(vanishesAt, p.Prime+uint64(p.Exponent)-1)
	}
	var at uint64
	factorial, product := uint64(1), uint64(1)
	return stepwise(func(meter *effort.Meter, p *grid.Point) (uint64, error) {
		n := uint64(p[0])
		if err := checkFactors(m, n); err != nil || n >= vanishesAt {
			return 0, err
		}
		if n < at {
			at = 0
			factorial, product = 1, 1
		}
		const stepsPerFactor = 2
		if err := meter.Expect(stepsPerFactor * float64(n-at)); err != nil {
			return 0, err
		}
		for at < n {
			at++
			factorial = m.Mul(factorial, at)
			product = m.Mul(product, factorial)
			if err := meter.Spend(stepsPerFactor); err != nil {
				return 0, err
			}
		}
		return product, nil
	})
}
