package program

import (
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/summa/summa/internal/formula/exact"
)

const (
	// primeBits leaves room to add 255 products in a double word.
	primeBits = 60
	// confirmations is how many further primes must agree with a row. The primes are
	// drawn at random from about 2^53, and a wrong value within the limit on digits
	// agrees with the right one modulo fewer than 2^20 of them. So a wrong value
	// passes with a probability below 2^-66.
	confirmations = 2
)

// A Lift finds a program's rows from their residues modulo many primes, by the
// Chinese remainder theorem. No bound on the rows is needed. It adds primes until
// the row that is wanted stops changing, which checks that row against new primes.
type Lift struct {
	program       *Program
	budget        *exact.Budget
	isExponential bool

	first   int
	rows    []liftedRow // from row first on
	product big.Int     // of the primes so far
	primes  int
	// suspectAt is the count of primes at which a row that still changes is next
	// tested for being a fraction.
	suspectAt int
}

type liftedRow struct {
	value  big.Int // the least in absolute value that has the residues so far
	agreed int     // how many primes in a row have left it unchanged
}

// Lift returns a lift for the rows from first on. It expects them to need about so many primes.
func (p *Program) Lift(budget *exact.Budget, first int, isExponential bool, primes int) *Lift {
	const rowBytes = 40
	budget.Hold(rowBytes * int64(p.count-first))
	l := &Lift{program: p, budget: budget, isExponential: isExponential, first: first}
	l.rows = make([]liftedRow, p.count-first)
	l.product.SetInt64(1)
	l.trust(primes)
	return l
}

// trust notes that a row was an integer that took so many primes.
func (l *Lift) trust(primes int) { l.suspectAt = max(l.suspectAt, 2*primes+4) }

// Primes returns how many primes have been used.
func (l *Lift) Primes() int { return l.primes }

// Row returns row n, which may be a fraction. It reports false if the row needs
// more than maxPrimes primes.
func (l *Lift) Row(n, maxPrimes int) (row exact.Value, ok bool) {
	r := &l.rows[n-l.first]
	for r.agreed < confirmations {
		if l.primes >= maxPrimes {
			return exact.Value{}, false
		}
		if l.primes >= l.suspectAt {
			if fraction, found := l.fraction(&r.value); found {
				return fraction, true
			}
			l.suspectAt *= 2
		}
		l.addPrime()
	}
	l.trust(r.value.BitLen()/primeBits + confirmations)
	return exact.FromBig(&r.value), true
}

func randomPrime() uint64 {
	var candidate big.Int
	for {
		word := rand.Uint64()>>(64-primeBits) | 1<<(primeBits-1) | 1
		if candidate.SetUint64(word).ProbablyPrime(0) { // This is exact below 2^64.
			return word
		}
	}
}

// addPrime runs the program modulo one more prime, and corrects each row that is
// not yet confirmed by a multiple of the earlier primes' product.
func (l *Lift) addPrime() {
	prime := randomPrime()
	field := newResidues(prime, l.budget)
	product := field.fromInteger(&l.product)
	if product == 0 {
		return // It has been drawn before.
	}
	wanted, ok := l.program.Residues(l.budget, prime, l.isExponential)
	if !ok {
		return // It divides a denominator.
	}
	inverse := field.inverse(product)
	var multiple, correction big.Int
	for i := range l.rows {
		r := &l.rows[i]
		if r.agreed >= confirmations {
			continue
		}
		digit := field.mul(field.sub(wanted[l.first+i], field.fromInteger(&r.value)), inverse)
		if digit == 0 {
			r.agreed++
			continue
		}
		r.agreed = 0
		multiple.SetInt64(int64(digit))
		if digit > prime/2 {
			multiple.SetInt64(int64(digit) - int64(prime))
		}
		before := cap(r.value.Bits())
		r.value.Add(&r.value, correction.Mul(&l.product, &multiple))
		l.budget.Hold(int64(cap(r.value.Bits())-before) * bits.UintSize / 8)
	}
	l.product.Mul(&l.product, multiple.SetUint64(prime))
	l.primes++
}

// fraction looks for a fraction that has the residues of a value, and that is too
// short for chance. Euclid's algorithm on the product and the value passes through
// every such fraction, just before a very large quotient.
func (l *Lift) fraction(value *big.Int) (exact.Value, bool) {
	const spareBits = confirmations * primeBits
	previous, num := new(big.Int).Set(&l.product), new(big.Int).Mod(value, &l.product)
	previousDen, den := big.NewInt(0), big.NewInt(1)
	var quotient, step big.Int
	for num.Sign() != 0 {
		if num.BitLen()+den.BitLen()+spareBits < l.product.BitLen() {
			fraction := l.budget.Reduce(l.budget.Div(exact.FromBig(num), exact.FromBig(den)))
			return fraction, !fraction.IsInt()
		}
		l.budget.Spend(int64(l.primes))
		quotient.QuoRem(previous, num, previous)
		previousDen.Sub(previousDen, step.Mul(&quotient, den))
		previous, num = num, previous
		previousDen, den = den, previousDen
	}
	return exact.Value{}, false
}
