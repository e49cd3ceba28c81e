package check

import "github.com/summa/summa/internal/oracle"

// A ratio is a residue, kept as a fraction so that a division needs no inverse. Modulo
// a table's own M, den is 1, or else 0 for a value whose residue was lost to a fraction.
type ratio struct{ num, den uint64 }

// modular is the arithmetic of residues.
type modular struct {
	*meter
	modulus *oracle.Modulus
}

func (m *modular) ofWord(v int64) ratio { return ratio{m.modulus.OfInt64(v), 1} }
func (m *modular) isLost(x ratio) bool  { return x.den == 0 }
func (m *modular) divides() bool        { return m.modulus.IsRandom() }
func (m *modular) bytes(ratio) int64    { return 16 }
func (m *modular) neg(x ratio) ratio    { return ratio{m.modulus.Sub(0, x.num), x.den} }

func (m *modular) ofNumber(x number) ratio {
	switch {
	case x.num == nil:
		return m.ofWord(x.word)
	case x.den == nil:
		return ratio{m.modulus.OfBig(x.num), 1}
	case m.divides():
		return ratio{m.modulus.OfBig(x.num), m.modulus.OfBig(x.den)}
	}
	return ratio{}
}

func (m *modular) add(x, y ratio) ratio {
	if x.den == y.den {
		return ratio{m.modulus.Add(x.num, y.num), x.den}
	}
	num := m.modulus.Add(m.modulus.Mul(x.num, y.den), m.modulus.Mul(y.num, x.den))
	return ratio{num, m.modulus.Mul(x.den, y.den)}
}

func (m *modular) mul(x, y ratio) ratio {
	num := m.modulus.Mul(x.num, y.num)
	if x.den == 1 || y.den == 1 {
		return ratio{num, x.den * y.den}
	}
	return ratio{num, m.modulus.Mul(x.den, y.den)}
}

// div is only for the random prime, which all but surely divides no divisor but 0.
func (m *modular) div(x, y ratio) ratio {
	if y.num == 0 {
		fail("it divides by zero")
	}
	return m.mul(x, ratio{y.den, y.num})
}

// pow returns x^n for an integer n ≥ 0.
func (m *modular) pow(x ratio, n number) ratio {
	switch {
	case m.isLost(x):
		return x
	case n.num == nil && x.den == 1:
		return ratio{m.modulus.Pow(x.num, uint64(n.word)), 1}
	case n.num == nil:
		return ratio{m.modulus.Pow(x.num, uint64(n.word)), m.modulus.Pow(x.den, uint64(n.word))}
	}
	power := ratio{1, 1}
	for bit := n.num.BitLen() - 1; bit >= 0; bit-- {
		m.spend(1)
		power = m.mul(power, power)
		if n.num.Bit(bit) == 1 {
			power = m.mul(power, x)
		}
	}
	return power
}

func (m *modular) settle(x ratio) ratio { return x }
