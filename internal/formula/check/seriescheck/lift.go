package seriescheck

import (
	"math/big"

	"github.com/summa/summa/internal/oracle"
)

// A lift finds whole rows from their residues modulo random primes. It serves a table
// modulo an M in which some division has no inverse.
type lift struct {
	expand  func(prime *oracle.Modulus) []uint64
	rows    []big.Int // each the least in absolute value that has the residues so far
	agreed  []int     // how many primes in a row have left it unchanged
	product *big.Int
	primes  int
	// settledAt is the count of primes at which a row was last confirmed.
	settledAt int
}

// confirmations is how many further primes of 63 bits must agree with a row.
const confirmations = 2

func newLift(count int64, expand func(*oracle.Modulus) []uint64) *lift {
	return &lift{expand: expand, rows: make([]big.Int, count), agreed: make([]int, count), product: big.NewInt(1)}
}

// row returns nil if a row is far longer than any other, and so may be a fraction.
func (l *lift) row(m *meter, n int64) *big.Int {
	const leastPrimes, patience = 64, 4
	for l.agreed[n] < confirmations {
		if l.primes > leastPrimes+patience*l.settledAt {
			return nil
		}
		l.addPrime(m)
	}
	return &l.rows[n]
}

func (l *lift) addPrime(m *meter) {
	prime := oracle.New(nil, 0).Modulus
	inverse, ok := prime.Inverse(prime.OfBig(l.product))
	if !ok {
		return
	}
	residues := l.expand(prime)
	// A stop in the middle of the update would leave the rows at odds with the product.
	m.spend(len(l.rows) * (1 + l.primes))
	l.primes++
	var step big.Int
	for n := range l.rows {
		if l.agreed[n] >= confirmations {
			continue
		}
		digit := prime.Mul(prime.Sub(residues[n], prime.OfBig(&l.rows[n])), inverse)
		if digit == 0 {
			l.agreed[n]++
			l.settledAt = l.primes
			continue
		}
		l.agreed[n] = 0
		step.SetUint64(digit)
		if digit > prime.Value()/2 {
			step.SetInt64(int64(digit) - int64(prime.Value()))
		}
		l.rows[n].Add(&l.rows[n], step.Mul(&step, l.product))
	}
	l.product.Mul(l.product, step.SetUint64(prime.Value()))
}
