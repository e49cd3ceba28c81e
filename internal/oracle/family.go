package oracle

import (
	"context"
	"fmt"
	"math/bits"

	"github.com/summa/summa/internal/grid"
)

var families = map[string]func(*Modulus) Cursor{
	"power":          power,
	"long":           long,
	"factorial":      along(multifactorial, func(n int64) grid.Point { return grid.Point{1, n} }),
	"multifactorial": multifactorial,
	"rising":         quotientOf(rising),
	"falling":        quotientOf(falling),
	"superfactorial": superfactorial,
	"binomial":       quotientOf(binomial),
	"multiset":       quotientOf(multiset),
	"catalan":        along(quotientOf(fussCatalan), func(n int64) grid.Point { return grid.Point{2, 1, n} }),
	"fuss-catalan":   quotientOf(fussCatalan),
	"fibonacci":      fibonacci,
	"zigzag":         zigzag,
	"polygonal":      polygonal,
}

// Family returns the oracle of a family or an OEIS id, by its canonical name.
func Family(name string, ranges []grid.Range, mod uint64) (*Oracle, error) {
	domain, err := grid.New(ranges)
	if err != nil {
		return nil, err
	}
	o := New(domain, mod)
	if nested, ok := nestedSequences[name]; ok {
		o.Serial = true
		o.Cursor, err = nested(o.Modulus, ranges[0])
		return o, err
	}
	family, ok := families[name]
	if !ok {
		if family, ok = sequences[name]; !ok {
			return nil, fmt.Errorf("there is no independent check of %s", name)
		}
	}
	o.Cursor = func() Cursor { return family(o.Modulus) }
	return o, nil
}

// along makes a sequence of a family, by saying at which point each term lies.
func along(family func(*Modulus) Cursor, place func(n int64) grid.Point) func(*Modulus) Cursor {
	return func(m *Modulus) Cursor {
		inner := family(m)
		var placed []grid.Point
		return func(ctx context.Context, out []uint64, points []grid.Point) error {
			placed = placed[:0]
			for i := range points {
				placed = append(placed, place(points[i][0]))
			}
			return inner(ctx, out, placed)
		}
	}
}

// formula is a family that needs no state.
func formula(at func(p *grid.Point) uint64) Cursor {
	return func(_ context.Context, out []uint64, points []grid.Point) error {
		for i := range points {
			out[i] = at(&points[i])
		}
		return nil
	}
}

// powers returns a function for base^exponent that steps where the exponent counts up.
func powers(m *Modulus) func(base, exponent uint64) uint64 {
	lastBase, lastExponent, value := uint64(0), uint64(0), uint64(1)
	return func(base, exponent uint64) uint64 {
		if base == lastBase && exponent == lastExponent+1 {
			value = m.Mul(value, base)
		} else {
			value = m.Pow(base, exponent)
		}
		lastBase, lastExponent = base, exponent
		return value
	}
}

func power(m *Modulus) Cursor {
	pow := powers(m)
	return formula(func(p *grid.Point) uint64 { return pow(uint64(p[1]), uint64(p[0])) })
}

func long(m *Modulus) Cursor {
	pow := powers(m)
	return formula(func(p *grid.Point) uint64 {
		a, d, n, x := uint64(p[0]), uint64(p[1]), uint64(p[2]), uint64(p[3])
		return m.Mul(m.Add(m.reduce(a), m.Mul(m.reduce(d), x)), pow(x+1, n))
	})
}

// pairs returns n(n-1)/2, halving first because 2 may have no inverse.
func (m *Modulus) pairs(n uint64) uint64 { return m.Mul(m.reduce(n/2), (n-1)|1) }

func polygonal(m *Modulus) Cursor {
	return formula(func(p *grid.Point) uint64 {
		s, n := uint64(p[0]), uint64(p[1])
		return m.Add(m.Mul(m.pairs(n), s-2), m.reduce(n))
	})
}

func fibonacci(m *Modulus) Cursor {
	at, this, next := uint64(0), uint64(0), uint64(1)
	return formula(func(p *grid.Point) uint64 {
		n := uint64(p[0])
		if n == at+1 {
			at, this, next = n, next, m.Add(this, next)
			return this
		}
		at, this, next = n, 0, 1
		for bit := bits.Len64(n) - 1; bit >= 0; bit-- {
			this, next = m.Mul(this, m.Sub(m.Add(next, next), this)), m.Add(m.Mul(this, this), m.Mul(next, next))
			if n>>bit&1 != 0 {
				this, next = next, m.Add(this, next)
			}
		}
		return this
	})
}

// zigzag keeps one row of Entringer's numbers, whose last is the value.
func zigzag(m *Modulus) Cursor {
	row, spare := []uint64{1}, []uint64(nil)
	return stepper(func(ctx context.Context, p *grid.Point) (uint64, error) {
		n := p[0]
		if err := checkSteps(float64(n) * float64(n) / 2); err != nil {
			return 0, err
		}
		if n < int64(len(row)-1) {
			row = append(row[:0], 1)
		}
		for int64(len(row)-1) < n && ctx.Err() == nil {
			spare = append(spare[:0], 0)
			for k, total := len(row)-1, uint64(0); k >= 0; k-- {
				total = m.Add(total, row[k])
				spare = append(spare, total)
			}
			row, spare = spare, row
		}
		return row[len(row)-1], ctx.Err()
	}).fill
}
