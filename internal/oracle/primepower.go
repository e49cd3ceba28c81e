package oracle

import "math/bits"

// factorials finds quotients with any number of factors, where the modulus is
// made of small prime powers. It rests on the period of n!'s factors that are
// coprime to a prime, as in Granville's extension of Lucas's theorem.
type factorials struct {
	m *Modulus
	// setup is the size of the tables, or 0 where they would be too large.
	setup uint64
	parts []powerTable
}

type powerTable struct {
	*Modulus          // one prime power
	prime    uint64   // its prime
	weight   uint64   // 1 modulo it, and 0 modulo the others
	coprime  []uint32 // the product of the integers up to each that prime does not divide
}

func newFactorials(m *Modulus) *factorials {
	const largest = 1 << 26
	f := &factorials{m: m}
	for _, p := range m.primes {
		if f.setup += p.value(); f.setup > largest {
			return &factorials{}
		}
	}
	return f
}

func (p primePower) value() uint64 {
	value := uint64(1)
	for range p.exponent {
		value *= p.prime
	}
	return value
}

// isQuicker compares this way with multiplying so many factors.
func (f *factorials) isQuicker(q *quotient, factors uint64) bool {
	const lookups = 1000
	return factors > lookups && f.setup > 0 && q.base == [2]uint64{} && (f.parts != nil || factors > f.setup)
}

func (f *factorials) value(q *quotient) (residue uint64) {
	if f.parts == nil {
		for _, p := range f.m.primes {
			f.parts = append(f.parts, newPowerTable(f.m, p))
		}
	}
	for _, t := range f.parts {
		top, topPrimes := t.factorial(q.first + q.length - 1)
		rest, restPrimes := t.factorial(q.first - 1)
		divisor, divisorPrimes := t.factorial(q.divisor)
		scale, primes := q.scale, topPrimes-restPrimes-divisorPrimes
		for ; scale%t.prime == 0; primes++ {
			scale /= t.prime
		}
		part := t.Mul(t.Mul(top, scale), t.Mul(t.inverse(t.Mul(rest, divisor)), t.Pow(t.prime, primes)))
		residue = f.m.Add(residue, f.m.Mul(t.weight, part))
	}
	return residue
}

func newPowerTable(whole *Modulus, p primePower) powerTable {
	t := powerTable{Modulus: divisor(p.value()), prime: p.prime, coprime: make([]uint32, p.value())}
	others := whole.m / t.m
	t.weight = whole.reduceWide(bits.Mul64(others, t.inverse(t.reduce(others))))
	product := uint64(1)
	for i := range t.m {
		if i%t.prime != 0 {
			product = t.Mul(product, i)
		}
		t.coprime[i] = uint32(product)
	}
	return t
}

// factorial splits n! into a unit and a number of primes.
func (t powerTable) factorial(n uint64) (unit, primes uint64) {
	for unit = 1; n > 0; primes += n {
		unit = t.Mul(unit, uint64(t.coprime[n%t.m]))
		if n/t.m%2 == 1 { // a whole period's product is 1 or -1
			unit = t.Mul(unit, uint64(t.coprime[t.m-1]))
		}
		n /= t.prime
	}
	return unit, primes
}
