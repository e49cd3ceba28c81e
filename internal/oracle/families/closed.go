package families

import (
	"math/bits"

	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle/residue"
)

// powers returns a function that raises a residue to a power. It takes one step where
// only the exponent has changed, and by 1.
func powers(m *residue.Modulus) func(base, exponent uint64) uint64 {
	var lastBase, lastExponent uint64
	value := uint64(1)
	return func(base, exponent uint64) uint64 {
		if base == lastBase && exponent == lastExponent+1 {
			value = m.Mul(value, base)
		} else if base != lastBase || exponent != lastExponent {
			value = m.Pow(base, exponent)
		}
		lastBase, lastExponent = base, exponent
		return value
	}
}

// power is x^n.
func power(m *residue.Modulus) Cursor {
	raise := powers(m)
	return pointwise(func(p *grid.Point) uint64 {
		n, x := uint64(p[0]), p[1]
		if x < 0 {
			return m.Alternate(raise(magnitude(x), n), n)
		}
		return raise(uint64(x), n)
	})
}

// long is (a + dx)(x+1)^n.
func long(m *residue.Modulus) Cursor {
	raise := powers(m)
	return pointwise(func(p *grid.Point) uint64 {
		a, d, n, x := m.OfInt64(p[0]), m.OfInt64(p[1]), uint64(p[2]), m.OfInt64(p[3])
		return m.Mul(m.Add(a, m.Mul(d, x)), raise(m.Add(x, 1), n))
	})
}

// pairs returns n(n-1)/2. It halves the even factor first, as 2 may have no inverse.
func pairs(m *residue.Modulus, n int64) uint64 {
	if n%2 == 0 {
		return m.Mul(m.OfInt64(n/2), m.OfInt64(n-1))
	}
	return m.Mul(m.OfInt64(n), m.OfInt64((n-1)/2))
}

// polygonal is (s-2)·n(n-1)/2 + n.
func polygonal(m *residue.Modulus) Cursor {
	return pointwise(func(p *grid.Point) uint64 {
		s, n := uint64(p[0]), p[1]
		return m.Add(m.Mul(pairs(m, n), s-2), m.OfInt64(n))
	})
}

// halfQuadratic is n(cn+1)/2, for an odd c.
func halfQuadratic(c uint64) family {
	return func(m *residue.Modulus) Cursor {
		return pointwise(func(p *grid.Point) uint64 {
			n := p[0]
			return m.Add(m.Mul(pairs(m, n), c), m.Mul(m.OfInt64(n), (c+1)/2))
		})
	}
}

// fibonacci adds its way along consecutive n, and doubles its way to any other.
func fibonacci(m *residue.Modulus) Cursor {
	var at int64
	this, next := uint64(0), uint64(1)
	return pointwise(func(p *grid.Point) uint64 {
		n := p[0]
		switch {
		case n-1 == at:
			this, next = next, m.Add(this, next)
		case n >= 0:
			this, next = fibonacciPair(m, uint64(n))
		default:
			// F(-k) is F(k) for an odd k, and -F(k) for an even one.
			k := magnitude(n)
			before, atK := fibonacciPair(m, k-1)
			this, next = m.Alternate(atK, k+1), m.Alternate(before, k)
		}
		at = n
		return this
	})
}

// fibonacciPair returns F(n) and F(n+1), by F(2k) = F(k)·(2F(k+1) - F(k)) and
// F(2k+1) = F(k)² + F(k+1)².
func fibonacciPair(m *residue.Modulus, n uint64) (this, next uint64) {
	next = 1
	for bit := bits.Len64(n) - 1; bit >= 0; bit-- {
		even := m.Mul(this, m.Sub(m.Add(next, next), this))
		odd := m.Add(m.Mul(this, this), m.Mul(next, next))
		this, next = even, odd
		if n>>bit&1 != 0 {
			this, next = odd, m.Add(even, odd)
		}
	}
	return this, next
}
